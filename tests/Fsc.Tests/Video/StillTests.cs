using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using static Fsc.Tests.Card;
using static Fsc.Tests.StillFiles;

namespace Fsc.Tests;

/// <summary>What a still's own header says is followed, alike in every format.</summary>
[Outside]
public sealed class StillTests : IDisposable
{
    // The x and y of red, green, blue and white in BT.2020.
    private static readonly float[] Bt2020 = [0.708f, 0.292f, 0.170f, 0.797f, 0.131f, 0.046f, 0.3127f, 0.3290f];

    private readonly Scratch scratch = new();

    public StillTests() => scratch.Write("card.ppm", Ppm(Patches));

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(2, "hflip")]
    [InlineData(3, "hflip,vflip")]
    [InlineData(4, "vflip")]
    [InlineData(5, "transpose=cclock_flip")]
    [InlineData(6, "transpose=cclock")]
    [InlineData(7, "transpose=clock_flip")]
    [InlineData(8, "transpose=clock")]
    public async Task Orientation_is_undone(byte orientation, string stored)
    {
        (int width, int height) = orientation > 4 ? (Height, Width) : (Width, Height);
        byte[] exif = Exif(orientation);

        await Shows(
            Patches,
            scratch.Write(
                "a.jpg",
                WithSegment(Made("-q:v 1 -pix_fmt yuvj444p", "a.jpg"), 0xE1, [.. "Exif\0\0"u8, .. exif])
            )
        );
        await Shows(Patches, scratch.Write("a.png", WithChunk(Made("", "a.png"), "eXIf", exif)));
        await Shows(Patches, scratch.Write("a.webp", WithExif(Made("-lossless 1", "a.webp"), width, height, exif)));
        await Shows(
            Patches,
            scratch.Write("a.tif", Tiff(width, height, Made("-f rawvideo", "a.rgb"), (274, orientation)))
        );

        byte[] Made(string options, string name) =>
            File.ReadAllBytes(scratch.FFmpeg($"-i card.ppm -vf {stored} {options}", name));
    }

    [Theory, InlineData(1, 1), InlineData(2, 0.5)]
    public async Task Alpha_is_applied_once_whether_it_is_premultiplied_or_not(int kind, double share)
    {
        byte[] pixels = Pixels([.. Patches.Select(patch => (byte[])[.. patch, 128])]);

        await Shows(
            [.. Patches.Select(patch => patch.Select(code => (byte)(share * code)).ToArray())],
            scratch.Write("a.tif", Tiff(Width, Height, pixels, (338, kind)))
        );
    }

    [Fact]
    public async Task An_untagged_avif_is_a_still_in_srgb()
    {
        Assert.SkipUnless(
            scratch.Ask("-muxers").Contains(" avif ", StringComparison.Ordinal),
            "this FFmpeg writes no AVIF"
        );

        await Shows(
            Patches,
            scratch.FFmpeg("-i card.ppm -pix_fmt yuv444p -c:v libaom-av1 -crf 0 -cpu-used 8", "a.avif")
        );
    }

    [Fact]
    public async Task A_pngs_chunks_count_in_the_order_of_the_standard()
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
            zlib.Write(ColourCardTests.AdobeProfile());
        byte[] png = File.ReadAllBytes(scratch.FFmpeg("-i card.ppm", "a.png"));
        (string Type, byte[] Data, string Source, Chromaticity Green)[] chunks =
        [
            (
                "cHRM",
                [.. Bt2020[6..].Concat(Bt2020[..6]).SelectMany(value => BigEndian((int)Math.Round(value * 1e5)))],
                "cHRM chunk",
                new(0.170, 0.797)
            ),
            ("sRGB", [0], "sRGB chunk", new(0.30, 0.60)),
            ("iCCP", [.. "p\0\0"u8, .. packed.ToArray()], "ICC profile", new(0.21, 0.71)),
            ("cICP", [12, 16, 0, 1], "cICP chunk", new(0.265, 0.690)),
        ];

        foreach ((string type, byte[] data, string name, Chromaticity green) in chunks)
        {
            png = WithChunk(png, type, data);
            using FrameSource source = await FrameSource.OpenAnyAsync(scratch.Write("a.png", png));

            Assert.Equal(name, source.Facts.Single(fact => fact.Name == "primaries").Source);
            Close.All(
                [green.X, green.Y],
                (double[])[source.Format.Colour.Primaries.Green.X, source.Format.Colour.Primaries.Green.Y],
                0.005
            );
            Assert.Equal(type == "cICP", source.Format.Colour.Curve is PqCurve);
        }

        Assert.Matches("curve +pq.*cICP chunk", Tool.Run("probe", scratch["a.png"]).Succeeded().Output);
    }

    [Fact]
    public void A_profiles_parametric_curve_is_followed_in_its_toe_and_above()
    {
        // BT.709's camera curve as ICC's function of type 3, in place of the profile's last entry.
        const int CurveAt = 264;
        double[] parameters = [1 / 0.45, 1 / 1.099, 0.099 / 1.099, 1 / 4.5, 0.081];

        GammaCurve curve = IccProfile
            .Parse([
                .. ColourCardTests.AdobeProfile()[..CurveAt],
                .. "para\0\0\0\0\0\u0003\0\0"u8,
                .. parameters.SelectMany(value => BigEndian((int)(value * 65536))),
            ])
            .Curve;

        Close.All([0.01, 0.2596], (double[])[curve.ToLinear(0.045), curve.ToLinear(0.5)], 1e-4);
    }

    [Theory, InlineData("cLLI", 0, 8), InlineData("mDCV", 16, 24)]
    public async Task A_pngs_peak_is_read(string chunk, int peakAt, int length)
    {
        // The standard counts in steps of 0.0001 cd/m².
        byte[] data = new byte[length];
        BigEndian(6_000_000).CopyTo(data, peakAt);
        byte[] png = WithChunk(File.ReadAllBytes(scratch.FFmpeg("-i card.ppm", "a.png")), "cICP", [9, 16, 0, 1]);

        using FrameSource source = await FrameSource.OpenAnyAsync(scratch.Write("a.png", WithChunk(png, chunk, data)));

        Assert.Equal(600, Assert.IsType<PqCurve>(source.Format.Colour.Curve).ContentPeak, 0.01);
    }

    [Theory, InlineData("half"), InlineData("float")]
    public async Task An_exr_keeps_its_highlights_and_its_primaries(string samples)
    {
        // The planes are green, blue and red. By Eq. 2 of BT.2087, this is (4, 2, 1) in BT.709.
        float[] colour = [2.1268f, 1.1372f, 3.2115f];
        scratch.Write(
            "in.raw",
            MemoryMarshal.AsBytes<float>([.. colour.SelectMany(value => Enumerable.Repeat(value, 4))]).ToArray()
        );
        byte[] exr = File.ReadAllBytes(
            scratch.FFmpeg(
                $"-f rawvideo -pix_fmt gbrpf32le -s 2x2 -i in.raw -format {samples} -compression none",
                "a.exr"
            )
        );

        float[] light = await LightAsync(
            scratch.Write("a.exr", WithAttribute(exr, 2, "chromaticities", "chromaticities", Bt2020))
        );

        Close.All([4, 2, 1], (float[])[light[0], light[4], light[8]], 0.01);
    }

    [Fact]
    public async Task A_radiance_header_is_followed()
    {
        string header =
            "#?RADIANCE\nEXPOSURE=2\nEXPOSURE=4\nPIXASPECT=2\n"
            + "PRIMARIES=0.708 0.292 0.170 0.797 0.131 0.046 0.3127 0.3290\n\n-Y 1 +X 2\n";
        string path = scratch.Write(
            "a.hdr",
            [.. Encoding.ASCII.GetBytes(header), 128, 128, 128, 131, 128, 128, 128, 131]
        );
        using FrameSource source = await FrameSource.OpenAnyAsync(path);

        Assert.Equal((0.5, Primaries.Bt2020), (source.Format.PixelAspect, source.Format.Colour.Primaries));
        Assert.Equal(128.5 / 256 * 8 / (2 * 4), (await LightAsync(path))[0], 0.002);
    }

    [Theory, InlineData("-1.0"), InlineData("1.0")]
    public async Task A_pfm_has_its_bottom_row_first(string scale)
    {
        IEnumerable<byte> samples = ((float[])[0, 0, 2, 3, 0, 0])
            .Select(BitConverter.GetBytes)
            .SelectMany(bytes => scale[0] == '-' ? bytes : bytes.Reverse());

        Close.All(
            [3, 0, 0, 0, 0, 2],
            await LightAsync(scratch.Write("a.pfm", [.. Encoding.ASCII.GetBytes($"PF\n1 2\n{scale}\n"), .. samples])),
            0.005
        );
    }

    [Fact]
    public async Task What_cannot_be_honoured_is_named()
    {
        byte[] dpx = File.ReadAllBytes(scratch.FFmpeg("-i card.ppm", "a.dpx"));
        const int TransferAt = 801;
        dpx[TransferAt] = 1;
        List<string> warnings = [];

        await EncodeAll(scratch.Write("a.dpx", dpx), new() { Warn = warnings.Add });

        Assert.Contains("printing density", Assert.Single(warnings), StringComparison.Ordinal);
        Tool.Run("probe", scratch.Write("a.tif", Tiff(Width, Height, Pixels(Patches), (339, 3))))
            .Refused(1, "floating-point");
    }

    [Theory]
    [InlineData("dolby-vision-5.mp4", "Dolby Vision profile 5")]
    [InlineData("tiled.avif", "tiled AVIF")]
    [InlineData("still.heic", "HEIC")]
    public void Files_that_would_be_misread_are_refused_by_name(string name, string cause) =>
        Tool.Run("probe", Needs.Data("field/" + name)).Refused(1, cause);

    [Fact]
    public async Task An_exr_with_only_a_named_layer_is_read() =>
        Assert.Equal(
            await LightAsync(Needs.Data("field/ap0-primaries.exr")),
            await LightAsync(Needs.Data("field/named-layer.exr")),
            (a, b) => Math.Abs(a - b) < 0.002
        );

    /// <summary>
    /// The planes of linear light in BT.709, in the file's own unit, on a display that needs no tone mapping.
    /// </summary>
    private static async Task<float[]> LightAsync(string path)
    {
        using FrameSource source = await FrameSource.OpenAnyAsync(path, new() { LinearWhite = 100 });
        var frame = new Frame(source.Format);
        Assert.True(source.Read(frame, default));
        using Engine engine = BackEnds.Cpu();
        return [.. engine.Decode(frame, new() { PeakLuminance = 10_000 }).Select(light => 100 * light)];
    }
}
