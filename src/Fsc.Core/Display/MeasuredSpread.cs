namespace Fsc.Core;

/// <summary>Measured light, interpolated linearly. It fades to nothing one sample beyond the image.</summary>
/// <param name="Images">One image for all zones, or one for each, row by row. Each is centred on its zone.</param>
/// <param name="SamplesPerPitch">Samples of an image in one zone pitch.</param>
public sealed record MeasuredSpread(IReadOnlyList<MeasuredTable> Images, double SamplesPerPitch) : PointSpread
{
    /// <summary>One image for all zones, or one for each, row by row. Each is centred on its zone.</summary>
    public IReadOnlyList<MeasuredTable> Images
    {
        get;
        init => field = Given.NoNulls(value, nameof(Images));
    } = Given.NoNulls(Images);

    /// <summary>
    /// False where the values are the light itself at drive 1, with the display's white at 1, so that vignetting is
    /// kept.
    /// </summary>
    public bool Normalise { get; init; } = true;

    /// <inheritdoc/>
    public override bool IsNormalised => Normalise;

    /// <summary>Whether the other has the same images and settings.</summary>
    public bool Equals(MeasuredSpread? other) =>
        base.Equals(other)
        && (SamplesPerPitch, Normalise) == (other.SamplesPerPitch, other.Normalise)
        && Images.SequenceEqual(other.Images);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Images.Count, SamplesPerPitch);

    internal override void Validate(Backlight backlight)
    {
        base.Validate(backlight);
        Limits.Require("backlight.psf.samplesPerPitch", SamplesPerPitch, 0.5, 10_000);
        if (Images.Count != 1 && Images.Count != backlight.Zones)
        {
            throw new SettingsException(
                $"backlight.psf.images holds {Images.Count} images; "
                    + $"it needs one, or one for each of the {backlight.Zones} zones."
            );
        }
        if (Images.Any(image => PeakOf(image) is not (> 1e-12 and < 1e12)))
            throw new SettingsException("backlight.psf.images holds an image whose peak is not from 1e-12 to 1e12.");

        static double PeakOf(MeasuredTable image) => image.AllRows.Max(row => row.Max());
    }

    internal override string? Caution()
    {
        // A zone's corner is the place that is furthest from all centres.
        double[] halves = [-0.5, 0.5];
        int unlit = Enumerable
            .Range(0, Images.Count)
            .FirstOrDefault(zone => halves.All(x => halves.All(y => At(x, y, zone) == 0)), -1);
        return unlit < 0
            ? null
            : FormattableString.Invariant(
                $"The measured PSF gives no light at its zone's corners, so parts of the panel stay unlit. At {SamplesPerPitch} samplesPerPitch, its table is {Images[unlit].Columns / SamplesPerPitch:0.###} zones wide."
            );
    }

    private protected override double Shape(double x, double y, int zone)
    {
        MeasuredTable image = Images[Images.Count == 1 ? 0 : zone];
        double across = x * SamplesPerPitch + (image.Columns - 1) / 2.0;
        double down = y * SamplesPerPitch + (image.Rows - 1) / 2.0;
        int left = (int)Math.Floor(across);
        int top = (int)Math.Floor(down);
        return double.Lerp(
            double.Lerp(Value(top, left), Value(top, left + 1), across - left),
            double.Lerp(Value(top + 1, left), Value(top + 1, left + 1), across - left),
            down - top
        );

        // Noise takes a camera's dark values below zero.
        double Value(int row, int column) =>
            (uint)row < image.Rows && (uint)column < image.Columns ? Math.Max(0, image[row, column]) : 0;
    }
}
