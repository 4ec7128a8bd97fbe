using System.Runtime.InteropServices;
using System.Text;

namespace Fsc.Tests;

/// <summary>HDR input and tone mapping.</summary>
public sealed class HdrTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // ITU-R BT.2408, Table 1: 26, 162 and 203 cd/m² are 38, 56 and 58% in PQ, and 38, 71 and 75% in HLG.
    [Theory]
    [InlineData(true, 0.38, 26)]
    [InlineData(true, 0.58, 203)]
    [InlineData(false, 0.38, 26)]
    [InlineData(false, 0.75, 203)]
    public void Reference_levels_keep_their_luminance(bool pq, float signal, double luminance) =>
        Close.Relative(luminance, 1000 * Grey(pq ? new PqCurve() : new HlgCurve(), 1000, signal)[0], 0.03);

    [Fact]
    public void Bt2390_leaves_dark_tones_and_bends_the_content_peak_to_the_displays()
    {
        // With peaks of 1000 and 200 the knee is at 87 cd/m².
        // Half way from it to the top, the spline gives 180 cd/m².
        float[] light = Grey(
            new PqCurve(),
            200,
            [.. ((double[])[50.0, 299, 1000, 4000]).Select(nits => (float)PqCurve.ToSignal(nits))]
        );

        Close.All([0.25, 0.9, 1, 1], light[..4], 0.01);
    }

    [Fact]
    public void Icam06_keeps_grey_grey_and_in_order_and_lifts_shadows()
    {
        float[] ramp = [.. Enumerable.Range(0, 200).Select(i => MathF.Pow(10, i / 50f - 3))];
        float[] light = Grey(new SceneLinearCurve { ToneMapping = ToneMapping.Icam06 }, 200, ramp);

        Close.All(light[..200], light[400..], 0.01);
        Assert.All(Enumerable.Range(1, 18), i => Assert.True(light[10 * i + 10] > light[10 * i]));
        Assert.InRange(light[100], 2 * ramp[100] / ramp[199], 0.5);
        Assert.Equal(1, light[199], 0.001);
    }

    [Fact]
    public async Task Odd_values_in_an_exr_are_tamed_and_reported_once()
    {
        float[] row = [0.25f, -1, float.NaN, float.PositiveInfinity];
        scratch.Write("in.raw", MemoryMarshal.AsBytes<float>([.. row, .. row, .. row]).ToArray());
        List<string> warnings = [];
        using FrameSource source = await FrameSource.OpenAnyAsync(
            scratch.FFmpeg("-f rawvideo -pix_fmt gbrpf32le -s 4x1 -i in.raw", "a.exr"),
            new() { Warn = warnings.Add },
            TestContext.Current.CancellationToken
        );

        Close.All([0.25 * 203 / 1000, 0, 0, 1], Light(source, 1000)[..4], 1e-3);
        Assert.Contains("9 negative", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("-Y 1 +X 8", new byte[] { 2, 2, 0, 8, 136, 127, 136, 127, 136, 127, 1, 128, 135, 127 }, 0)]
    [InlineData("-Y 1 -X 8", new byte[] { 127, 127, 127, 128, 127, 127, 127, 127, 1, 1, 1, 6 }, 7)]
    [InlineData("+X 1 +Y 8", new byte[] { 127, 127, 127, 128, 127, 127, 127, 127, 1, 1, 1, 6 }, 7)]
    public async Task Radiance_files_are_read_in_any_coding_and_direction(string size, byte[] pixels, int bright)
    {
        string path = scratch.Write(
            "a.hdr",
            [.. Encoding.ASCII.GetBytes($"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n{size}\n"), .. pixels]
        );
        using FrameSource source = await FrameSource.OpenAnyAsync(
            path,
            new() { LinearWhite = 1000 },
            TestContext.Current.CancellationToken
        );

        Close.All(
            [.. Enumerable.Range(0, 8).Select(i => 127.5 / (i == bright ? 256 : 512))],
            Light(source, 10_000)[..8].Select(light => 10 * light).ToArray(),
            1e-3
        );
    }

    [Fact]
    public void Absurd_mastering_metadata_is_reported_once()
    {
        // The peak is given as 1,000, in units of 0.0001 cd/m².
        const string Mastering = "master-display=G(13250,34500)B(7500,3000)R(34000,16000)WP(15635,16450)L(1000,1)";
        using var scratch = new Scratch();
        string clip = scratch.FFmpeg(
            "-f lavfi -i testsrc2=size=128x96 -frames:v 3 -pix_fmt yuv420p10le -color_trc smpte2084 -color_primaries bt2020 "
                + $"-colorspace bt2020nc -c:v libx265 -x265-params log-level=none:{Mastering}",
            "a.mp4"
        );

        Outcome outcome = Tool.Run("encode", clip, "-o", "null", "-m", "max", "--frames", "3").Succeeded();

        Assert.Contains("0.1 cd/m²", Assert.Single(outcome.Errors.Trim().Split('\n')), StringComparison.Ordinal);
    }

    private static float[] Light(FrameSource source, double peak)
    {
        var frame = new Frame(source.Format);
        Assert.True(source.Read(frame, default));
        using Engine engine = BackEnds.Cpu();
        return engine.Decode(frame, new() { PeakLuminance = peak });
    }

    private static float[] Grey(TransferCurve curve, double peak, params float[] signals)
    {
        var frame = new Frame(
            new(signals.Length, 1, new(PixelLayout.Grey, 32), new(Primaries.Bt2020, curve, SignalRange.Full))
        );
        MemoryMarshal.AsBytes<float>(signals).CopyTo(frame.Data.Span);
        using Engine engine = BackEnds.Cpu();
        return engine.Decode(frame, new() { PeakLuminance = peak });
    }
}
