namespace Fsc.Video;

/// <summary>How to read an input, where its own tags do not say or are wrong.</summary>
public sealed record InputOptions
{
    /// <summary>How HDR input is brought within a display's peak.</summary>
    public ToneMapping ToneMapping { get; init; }

    /// <summary>The luminance in cd/m² of the value 1 in OpenEXR and Radiance files, which sets their exposure.</summary>
    public double LinearWhite { get; init; } = new SceneLinearCurve().White;

    /// <summary>Gets each doubt about the input once, as a sentence, on any thread.</summary>
    public Action<string>? Warn { get; init; }

    internal SceneLinearCurve SceneLinear => new(LinearWhite) { ToneMapping = ToneMapping };
}
