using System.Globalization;
using System.Runtime.InteropServices;

namespace Fsc.Video;

/// <summary>
/// A portable float map, or its twin of half floats. It stores its bottom row first, which FFmpeg 5 overlooks.
/// </summary>
/// <remarks>
/// The header is a signature, the size, and a scale whose sign is negative for little-endian samples.
/// </remarks>
internal sealed class PfmSource : FloatPictureSource
{
    private readonly FloatLayout layout;
    private readonly int channels;
    private readonly double scale;

    public PfmSource(string path, Stream file, InputOptions options)
        : base("PFM", path, file, options)
    {
        List<string> words = [];
        while (words.Count < 4)
            words.AddRange(ReadLine().Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        if (
            words is not [['P', ('F' or 'f' or 'H' or 'h') and char kind], string across, string down, string factor]
            || !int.TryParse(across, CultureInfo.InvariantCulture, out int width)
            || !int.TryParse(down, CultureInfo.InvariantCulture, out int height)
            || !double.TryParse(factor, NumberStyles.Float, CultureInfo.InvariantCulture, out scale)
            || !double.IsNormal(scale)
        )
        {
            throw Damaged("it states no size or no scale");
        }

        channels = char.IsUpper(kind) ? 3 : 1;
        layout = new(
            new(PixelLayout.Grey, 32),
            IsInterleaved: false,
            kind is 'F' or 'f' ? 4 : 2,
            IsBigEndian: scale > 0
        );
        Describe(height, width, new(false, false, MirrorY: true), (long)width * channels * layout.SampleBytes);
    }

    public static bool Starts(string signature) =>
        signature is ['P', 'F' or 'f' or 'H' or 'h', '\n' or '\r' or ' ', ..];

    protected override void ReadPixels(Span<Triple> line)
    {
        byte[] packed = new byte[line.Length * channels * layout.SampleBytes];
        float[] samples = new float[line.Length * channels];
        File.ReadExactly(packed);
        layout.Unpack(packed, MemoryMarshal.AsBytes(samples.AsSpan()));

        // As in FFmpeg, the samples are divided by the scale.
        double gain = 1 / Math.Abs(scale);
        int step = channels / 3;
        for (int x = 0, at = 0; x < line.Length; x++, at += channels)
            line[x] = new(gain * samples[at], gain * samples[at + step], gain * samples[at + 2 * step]);
    }
}
