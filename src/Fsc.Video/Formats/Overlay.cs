using System.Numerics;
using System.Runtime.InteropServices;

namespace Fsc.Video;

/// <summary>A pixel of an overlay: its place in the frame, its BT.709 signals from 0 to 255, and its opacity.</summary>
internal readonly record struct OverlayPixel(int Place, byte Red, byte Green, byte Blue, byte Alpha);

/// <summary>Pixels of ordinary video, in the codes of one frame format, to be laid over its frames.</summary>
/// <remarks>
/// FFmpeg's own overlay takes few layouts and knows no primaries or curves. It would put white at the peak of HDR.
/// </remarks>
internal sealed class Overlay
{
    // In cd/m², from ITU-R BT.2408: the white of graphics, and the HLG display for which that holds, with its gamma.
    private const double ReferenceWhite = 203;
    private const double HlgPeak = 1000;
    private const double HlgGamma = 1.2;

    private const int SignalBits = 18;

    // Each sample becomes Add + (1 - Cover) × itself.
    private readonly List<(int Sample, float Cover, float Add)> changes = [];

    public Overlay(OverlayPixel[] pixels, FrameFormat format)
    {
        (Pixels, Format) = (pixels, format);
        int[] starts = [.. Enumerable.Range(0, 4).Select(format.FirstSampleOf)];
        (int across, int down) = (format.Pixels.ChromaColumns, format.Pixels.ChromaRows);

        Dictionary<int, Triple> codesOf = [];
        Dictionary<int, Vector3> chroma = [];
        foreach (OverlayPixel pixel in pixels)
        {
            int colour = pixel.Red << 16 | pixel.Green << 8 | pixel.Blue;
            if (!codesOf.TryGetValue(colour, out Triple codes))
                codesOf[colour] = codes = Codes(Signal(pixel));
            float cover = pixel.Alpha / 255f;
            changes.Add((SampleAt(0, pixel.Place), cover, cover * (float)codes.X));
            if (format.Pixels.Alpha)
                changes.Add((SampleAt(3, pixel.Place), cover, cover * (float)TopCode));

            // A chroma sample takes its share of each pixel that it covers.
            (int y, int x) = Math.DivRem(pixel.Place, format.Width);
            CollectionsMarshal.GetValueRefOrAddDefault(chroma, y / down * format.ChromaWidth + x / across, out _) +=
                cover / (across * down) * new Vector3(1, (float)codes.Y, (float)codes.Z);
        }

        foreach ((int place, Vector3 sum) in format.Pixels.Layout == PixelLayout.Grey ? [] : chroma)
            changes.AddRange((SampleAt(1, place), sum.X, sum.Y), (SampleAt(2, place), sum.X, sum.Z));

        int SampleAt(int channel, int place) => starts[channel] + place * format.Pixels.PlaceOf(channel).Step;
    }

    public OverlayPixel[] Pixels { get; }

    public FrameFormat Format { get; }

    private double TopCode => Format.Pixels.Bits == 32 ? 1 : (1 << Format.Pixels.Bits) - 1;

    public void LayOver(Span<byte> frame)
    {
        Span<ushort> words = MemoryMarshal.Cast<byte, ushort>(frame);
        Span<float> floats = MemoryMarshal.Cast<byte, float>(frame);
        int bytes = Format.Pixels.SampleBytes;
        foreach ((int sample, float cover, float add) in changes)
        {
            if (bytes == sizeof(byte))
                frame[sample] = (byte)(add + (1 - cover) * frame[sample] + 0.5f);
            else if (bytes == sizeof(ushort))
                words[sample] = (ushort)(add + (1 - cover) * words[sample] + 0.5f);
            else
                floats[sample] = add + (1 - cover) * floats[sample];
        }
    }

    private static Triple Each(Triple colour, Func<double, double> map) =>
        new(map(colour.X), map(colour.Y), map(colour.Z));

    /// <summary>The frame's R′G′B′ for that of BT.709.</summary>
    private Triple Signal(OverlayPixel pixel)
    {
        Triple given = new Triple(pixel.Red, pixel.Green, pixel.Blue).Times(1 / 255.0);
        (Primaries primaries, TransferCurve curve, _) = Format.Colour;
        Triple light = Primaries.Bt709.To(primaries) * Each(given, TransferCurve.Bt1886.ToLinear);
        double luminance = primaries.ToXyz().Row2.Dot(light);
        if (curve is SceneLinearCurve linear)
            return light.Times(ReferenceWhite / linear.White);
        double gain = curve switch
        {
            PqCurve => ReferenceWhite / PqCurve.MaxLuminance,
            HlgCurve when luminance > 0 => Math.Pow(luminance * ReferenceWhite / HlgPeak, 1 / HlgGamma) / luminance,
            _ => 1,
        };
        return Each(light.Times(gain), Invert);

        // Curves are defined in one direction only, so the other is found bit by bit.
        double Invert(double wanted)
        {
            double signal = 0;
            for (int bit = 1; bit <= SignalBits; bit++)
            {
                double higher = signal + 1.0 / (1 << bit);
                signal = curve.ToLinear(higher) <= wanted ? higher : signal;
            }

            return signal;
        }
    }

    /// <summary>The codes of R′G′B′ or of Y′CbCr, by ITU-T H.273.</summary>
    private Triple Codes(Triple signal)
    {
        bool isFull = Format.Colour.Range == SignalRange.Full || Format.Pixels.Bits == 32;
        double unit = (TopCode + 1) / 256;
        if (!Format.Pixels.IsYuv && Format.Pixels.Layout != PixelLayout.Grey)
            return Each(signal, Level);
        (double red, double blue) = Format.Colour.LumaWeights;
        double luma = signal.Dot(new(red, 1 - red - blue, blue));
        return new(Level(luma), Chroma(signal.Z, blue), Chroma(signal.X, red));

        double Level(double value) => isFull ? value * TopCode : (16 + 219 * value) * unit;

        double Chroma(double value, double weight) =>
            Math.Min(TopCode, 128 * unit + (value - luma) / (2 - 2 * weight) * (isFull ? TopCode : 224 * unit));
    }
}
