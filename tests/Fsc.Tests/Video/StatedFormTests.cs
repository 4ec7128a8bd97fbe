using static Fsc.Tests.Card;

namespace Fsc.Tests;

/// <summary>Files that say how they hold their pictures.</summary>
public sealed class StatedFormTests : IDisposable
{
    private const string Lossless = " -pix_fmt yuv444p -c:v ffv1";

    private readonly Scratch scratch = new();
    private readonly List<string> warnings = [];

    public StatedFormTests() => scratch.Write("card.ppm", Ppm(Patches));

    private InputOptions Options => new() { Warn = warnings.Add, Curve = TransferCurve.Srgb };

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_matroska_crop_is_applied()
    {
        // FFmpeg cannot write a crop. So the elements for the left and the top take the place of the track's title.
        const string Title = "0123456789";
        byte[] file = await File.ReadAllBytesAsync(
            scratch.FFmpeg(
                $"-i card.ppm -vf pad=iw+6:ih+8:6:8:green -metadata:s:v title={Title} -write_crc32 0" + Lossless,
                "a.mkv"
            ),
            TestContext.Current.CancellationToken
        );
        int title = file.AsSpan().IndexOf("0123456789"u8) - 3;
        int width = title + file.AsSpan(title).IndexOf((byte[])[0xB0, 0x81, Width + 6]);
        int size = Array.LastIndexOf(file, (byte)0xE0, width) + 1;
        file[width - 1] += 3 + 10;
        byte[] crop = [0x54, 0xCC, 0x81, 6, 0x54, 0xBB, 0x81, 8, 0xEC, 0x83, 0, 0, 0];
        Assert.InRange(size, title, width - 1);
        scratch.Write("a.mkv", [.. file[..title], .. file[(title + crop.Length)..width], .. crop, .. file[width..]]);

        await ShowsCard("a.mkv");
    }

    [Theory]
    [InlineData("left_right", "pad=2*iw:ih:0:0")]
    [InlineData("right_left", "pad=2*iw:ih:iw:0")]
    [InlineData("top_bottom", "pad=iw:2*ih:0:0")]
    public async Task Of_a_stereo_pair_the_left_view_is_read(string mode, string packing)
    {
        scratch.FFmpeg($"-i card.ppm -vf {packing} -metadata:s:v stereo_mode={mode}" + Lossless, "a.mkv");

        await ShowsCard("a.mkv");

        Assert.Contains("3D", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Fields_that_are_coded_as_pictures_get_their_height_back()
    {
        Needs.That(
            scratch.Ask("-encoders").Contains("libx265", StringComparison.Ordinal),
            "this FFmpeg has no libx265"
        );
        scratch.FFmpeg(
            "-loop 1 -i card.ppm -frames:v 2 -vf scale=iw:ih/2:flags=neighbor -pix_fmt yuv444p -c:v libx265 -x265-params interlace=tff:qp=0:log-level=none",
            "a.mp4"
        );

        await ShowsCard("a.mp4");

        Assert.Contains("fields", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_tiffs_other_pages_are_named()
    {
        // The second page is the first one's directory again.
        byte[] page = StillFiles.Tiff(Width, Height, Pixels(Patches));
        scratch.Write(
            "a.tif",
            [.. page[..^4], .. BitConverter.GetBytes(page.Length), .. page[BitConverter.ToInt32(page, 4)..]]
        );

        await ShowsCard("a.tif");

        Assert.Contains("2 pages", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_animated_avif_has_all_its_frames()
    {
        Needs.That(scratch.Ask("-muxers").Contains(" avif ", StringComparison.Ordinal), "this FFmpeg writes no AVIF");
        scratch.FFmpeg("-f lavfi -i testsrc2=size=32x32 -frames:v 3 -cpu-used 8", "a.avif");

        Assert.Equal(3, (await EncodeAll(scratch["a.avif"])).Count);
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_numpy_picture_has_its_colours_last_or_first(bool first)
    {
        byte[] pixels = Pixels(Patches);
        byte[] planes = [.. Enumerable.Range(0, 3).SelectMany(colour => pixels.Where((_, i) => i % 3 == colour))];
        scratch.Write(
            "a.npy",
            first
                ? StillFiles.Npy("|u1", $"1, 3, {Height}, {Width}", planes)
                : StillFiles.Npy("|u1", $"{Height}, {Width}, 3", pixels)
        );

        await Shows(Patches, scratch["a.npy"]);
    }

    [Fact]
    public async Task Numbered_arrays_are_read_in_turn_with_one_warning_of_each_kind()
    {
        float[] greys = [0.1f, 0.2f, 0.3f];
        for (int i = 0; i < greys.Length; i++)
        {
            float[] pixels = [greys[i], -1, -1, -1];
            scratch.Write($"a{i}.npy", StillFiles.Npy("<f4", "2, 2", [.. pixels.SelectMany(BitConverter.GetBytes)]));
        }
        using FrameSource source = await FrameSource.OpenAnyAsync(
            scratch["a%d.npy"],
            new() { Warn = warnings.Add, SequenceRate = 10 }
        );

        List<(double?, float)> read = [];
        for (var frame = new Frame(source.Format); source.Read(frame, default); )
            read.Add((frame.Time, BitConverter.ToSingle(frame.Data.Span)));

        Assert.Equal([(0, 0.1f), (0.1, 0.2f), (0.2, 0.3f)], read);
        Assert.Collection(
            warnings,
            first => Assert.Contains("linear light", first, StringComparison.Ordinal),
            second => Assert.Contains("negative", second, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void An_openexr_file_of_xyz_is_not_adapted()
    {
        // Half of D65, under the chromaticities that the OpenEXR manual gives for XYZ.
        float[] grey = [0.47523f, 0.5f, 0.54453f];
        var xyz = new Primaries(new(1, 0), new(0, 1), new(0, 0), new(0.33333, 0.33333));
        Exr.Write(
            scratch["a.exr"],
            "RGB".Select((name, c) => ($"{name}", (ReadOnlyMemory<float>)Enumerable.Repeat(grey[c], 16).ToArray())),
            4,
            new() { Primaries = xyz }
        );
        using Engine engine = BackEnds.Cpu();

        float[] light = engine.Decode(Frames.Load(scratch["a.exr"]), new() { PeakLuminance = 10_000 });

        Close.All([.. light.Select(_ => 1)], [.. light.Select(value => value / light[16])], 0.01);
        Assert.InRange(light[16], 0.005, 0.5);
    }

    [Theory]
    [InlineData("a.mp4", "encrypted")]
    [InlineData("a.npz", "NumPy archive")]
    [InlineData("video.npy", "numbered files")]
    [InlineData("wide.npy", "16,384")]
    public async Task What_cannot_be_read_is_refused_by_its_cause(string name, string cause)
    {
        string key = new('1', 32);
        string path = name switch
        {
            "a.mp4" => scratch.FFmpeg(
                $"-i card.ppm -c:v libx264 -encryption_scheme cenc-aes-ctr -encryption_key {key} -encryption_kid {key}",
                name
            ),
            "video.npy" => scratch.Write(name, StillFiles.Npy("|u1", "2, 5, 5, 3", new byte[150])),
            _ => scratch.Write(name, StillFiles.Npy("|u1", "2, 20000", new byte[40_000])),
        };

        FscException error = await Assert.ThrowsAnyAsync<FscException>(() => EncodeAll(path));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    private async Task ShowsCard(string name)
    {
        FieldPlanes planes = (await EncodeAll(scratch[name], Options))[0];
        Assert.Equal((Width, Height), (planes.Layout.Width, planes.Layout.Height));
        Shows(Patches, planes, name);
    }
}
