namespace Fsc.Core;

/// <summary>The size, storage and meaning of input frames.</summary>
/// <param name="Width">Pixels across.</param>
/// <param name="Height">Pixels down.</param>
/// <param name="Pixels">How the samples are stored.</param>
/// <param name="Colour">What they mean as light.</param>
public sealed record FrameFormat(int Width, int Height, PixelFormat Pixels, ColourEncoding Colour)
{
    /// <summary>What they mean as light.</summary>
    public ColourEncoding Colour
    {
        get;
        init => field = Given.NotNull(value, nameof(Colour));
    } = Given.NotNull(Colour);

    /// <summary>A pixel's width over its height.</summary>
    public double PixelAspect { get; init; } = 1;

    /// <summary>Samples of Cb, or of Cr, in a row.</summary>
    public int ChromaWidth => (Width + Pixels.ChromaColumns - 1) / Pixels.ChromaColumns;

    /// <summary>Rows of chroma.</summary>
    public int ChromaHeight => Pixels.RowsDown(1, Height);

    /// <summary>Bytes in one frame whose rows and planes lie end to end.</summary>
    /// <exception cref="SettingsException">The format is impossible, or past the <see cref="Limits"/>.</exception>
    public int ByteCount()
    {
        Limits.RequireSize("The picture", Width, Height);
        Limits.Require("The pixel aspect ratio", PixelAspect, 1 / 16.0, 16);
        Pixels.Validate();
        long bytes = StartOf(Pixels.Planes);
        Limits.Require("The bytes in a frame", bytes, 1, Limits.FrameBytes);
        return (int)bytes;
    }

    /// <summary>The size in square pixels. The height is kept, as players do.</summary>
    public (int Width, int Height) SquareSize() => (Math.Max(1, (int)Math.Round(Width * PixelAspect)), Height);

    internal int RowBytes(int plane) => Pixels.BytesAcross(plane, Width);

    internal int Rows(int plane) => Pixels.RowsDown(plane, Height);

    /// <summary>The bytes before a plane, where all lie end to end.</summary>
    internal long StartOf(int plane) =>
        plane == 0 ? 0 : StartOf(plane - 1) + (long)RowBytes(plane - 1) * Rows(plane - 1);

    /// <summary>The place of a channel's first sample, counted in samples, where all lie end to end.</summary>
    internal int FirstSampleOf(int channel) =>
        (int)StartOf(Pixels.PlaceOf(channel).Plane) / Pixels.SampleBytes + Pixels.PlaceOf(channel).First;
}
