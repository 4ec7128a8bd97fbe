namespace Fsc.Video;

/// <summary>What a file says of its pictures, in FFmpeg's words. Null where it does not say.</summary>
internal sealed record MediaTags(int Width, int Height, string PixelFormat)
{
    public bool IsStill { get; init; }

    /// <summary>A live camera, which keeps to BT.601 at any size unless it says otherwise.</summary>
    public bool IsCamera { get; init; }

    /// <summary>What each part of the file says of its colours. The first that states a property decides it.</summary>
    public IReadOnlyList<ColourTags> Colours { get; init; } = [];

    public Stated<double>? PixelAspect { get; init; }

    /// <summary>A factor on that, for a picture that is cropped, or is a squeezed view.</summary>
    public double AspectFactor { get; init; } = 1;

    /// <summary>The part of the frame that is the picture.</summary>
    public PictureWindow Window { get; init; }

    /// <summary>Whether floats are signals from 0 to 1, as integers are, and not linear light.</summary>
    public bool HoldsSignals { get; init; }

    public Stated<bool>? Interlaced { get; init; }

    public Stated<Orientation>? Orientation { get; init; }

    /// <summary>Whether the colours have been multiplied by alpha already.</summary>
    public bool IsPremultiplied { get; init; }

    /// <summary>MaxCLL and the mastering display's peak, in cd/m².</summary>
    public IReadOnlyList<double> Peaks { get; init; } = [];

    /// <summary>The luminance in cd/m² of the linear value 1.</summary>
    public double? LinearWhite { get; init; }

    /// <summary>A number, or two with a colon or a slash between. Null unless it is above 0.</summary>
    public static double? Ratio(string? text)
    {
        // Far beyond any real rate, aspect or luminance. It also keeps out a division by zero.
        const double limit = 1e12;
        if (text is null)
            return null;
        string[] parts = text.Split(':', '/');
        double? value = OptionText.Number(parts[0]) / OptionText.Number(parts.ElementAtOrDefault(1) ?? "1");
        return value is > 0 and < limit ? value : null;
    }
}

/// <summary>A value, and the part of the file that states it.</summary>
internal readonly record struct Stated<T>(T Value, string Source);

internal static class Stated
{
    public static Stated<T>? By<T>(string source, T? value)
        where T : struct => value is T known ? new(known, source) : null;
}
