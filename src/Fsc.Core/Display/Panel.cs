namespace Fsc.Core;

/// <summary>The colour filters over each pixel.</summary>
public enum ColourFilters
{
    /// <summary>None: one subpixel, and colour comes from the backlight, field by field.</summary>
    None,

    /// <summary>Red, green and blue subpixels.</summary>
    Rgb,

    /// <summary>Red, green, blue and white subpixels. A colour passes the mean of its own transmittance and the white one's.</summary>
    Rgbw,
}

/// <summary>The liquid-crystal layer. Its transmittance is leak + (1 − leak) × (code / top code)^gamma.</summary>
public sealed record Panel
{
    /// <summary>Pixels across, or null to take the input's size. The input is fitted inside, in proportion.</summary>
    public int? Width { get; init; }

    /// <summary>Pixels down, or null to take the input's size.</summary>
    public int? Height { get; init; }

    /// <summary>The diagonal in inches, or null where it is not known.</summary>
    public double? Diagonal { get; init; }

    /// <summary>The colour filters.</summary>
    public ColourFilters Filters { get; init; }

    /// <summary>The depth of an LC code, from 8 to 16.</summary>
    public int Bits { get; init; } = 8;

    /// <summary>The exponent from code to transmittance.</summary>
    public double Gamma { get; init; } = 2.2;

    /// <summary>Open over closed transmittance, or null for a panel that does not leak.</summary>
    public double? Contrast { get; init; }

    /// <summary>The share of light that passes at code 0.</summary>
    public double Leak => 1 / Contrast ?? 0;

    /// <summary>LC codes for each pixel and field: 1, 3 or 4.</summary>
    public int Subpixels => Filters switch { ColourFilters.None => 1, ColourFilters.Rgb => 3, _ => 4 };

    /// <summary>The code of a fully open subpixel.</summary>
    public int TopCode => (1 << Bits) - 1;

    /// <summary>The share of light that passes at a code.</summary>
    public double Transmittance(int code) => Leak + (1 - Leak) * Math.Pow((double)code / TopCode, Gamma);

    internal void Validate()
    {
        if (Width.HasValue != Height.HasValue)
            throw new SettingsException("panel.width and panel.height go together: give both or neither.");
        if (Width is int width && Height is int height)
            Limits.RequireSize("panel.width × panel.height", width, height);
        if (Diagonal is double inches)
            Limits.Require("panel.diagonal", inches, 0.1, 2000);
        Limits.Require("panel.bits", Bits, 8, 16);
        Limits.Require("panel.gamma", Gamma, 1, 4);
        if (Contrast is double contrast)
            Limits.Require("panel.contrast", contrast, 2, 1e9);
    }
}
