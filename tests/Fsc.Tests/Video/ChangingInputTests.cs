using static Fsc.Tests.Card;

namespace Fsc.Tests;

/// <summary>Videos whose parts say different things, or whose format changes on the way.</summary>
[Outside]
public sealed class ChangingInputTests : IDisposable
{
    private const string H264 = " -c:v libx264 -qp 1 -bf 0 ";
    private const string Plain = "-pix_fmt yuv420p -colorspace smpte170m" + Srgb;
    private const string Pq = " -color_trc smpte2084 -color_primaries bt2020 -colorspace bt2020nc ";

    private readonly Scratch scratch = new();

    public ChangingInputTests() => scratch.Write("card.ppm", Ppm(Patches));

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("a.mov", "-c:v prores_ks", "container")]
    [InlineData("a.mkv", "-c:v prores_ks", "container")]
    [InlineData("a.ts", H264, "bitstream")]
    public async Task Pq_is_found_wherever_it_is_stated(string name, string codec, string source)
    {
        // The copy gains its tags in the container alone.
        string plain = scratch.FFmpeg(
            $"-i card.ppm -pix_fmt yuv422p10le {codec}" + (source == "bitstream" ? Pq : ""),
            "plain" + Path.GetExtension(name)
        );
        using FrameSource video = await FrameSource.OpenAnyAsync(
            source == "bitstream" ? plain : scratch.FFmpeg($"-i {Path.GetFileName(plain)} -c copy" + Pq, name)
        );

        Assert.IsType<PqCurve>(video.Format.Colour.Curve);
        Assert.Equal((Primaries.Bt2020, YuvMatrix.Bt2020), (video.Format.Colour.Primaries, video.Format.Colour.Matrix));
        Assert.Equal(source, video.Facts.Single(fact => fact.Name == "curve").Source);
    }

    [Fact]
    public async Task The_bitstream_counts_before_the_container()
    {
        scratch.FFmpeg("-i card.ppm -pix_fmt yuv420p" + H264 + Pq, "pq.ts");
        using FrameSource video = await FrameSource.OpenAnyAsync(
            scratch.FFmpeg("-i pq.ts -c copy -color_trc bt709", "a.mkv")
        );

        Assert.IsType<PqCurve>(video.Format.Colour.Curve);
    }

    [Theory]
    [InlineData("-vf scale=out_range=pc -color_range pc " + Plain)]
    [InlineData("-vf scale=out_color_matrix=bt709 -pix_fmt yuv420p -colorspace bt709" + Srgb)]
    [InlineData("-pix_fmt yuv444p10le -colorspace smpte170m" + Srgb)]
    [InlineData("-vf scale=48:64:flags=neighbor,setsar=2 " + Plain)]
    [InlineData("-vf scale=192:128:flags=neighbor " + Plain)]
    [InlineData("-vf setfield=tff -flags +ildct " + Plain)]
    public async Task A_change_on_the_way_is_followed(string later)
    {
        List<FieldPlanes> frames = await EncodeAll(Joined("-vf setsar=1 " + Plain, later));

        Assert.Equal(6, frames.Count);
        Assert.All(frames, (planes, index) => Shows(Patches, planes, $"frame {index}", tolerance: 4));
    }

    [Fact]
    public async Task Sdr_may_turn_into_pq()
    {
        List<FieldPlanes> frames = await EncodeAll(Joined(Plain, "-pix_fmt yuv420p" + Pq));

        Shows(Patches, frames[2], "the last SDR frame");
        Assert.Equal(
            CodesAt(
                Assert.Single(await EncodeAll(scratch.FFmpeg("-i card.ppm -pix_fmt yuv420p" + H264 + Pq, "pq.mkv"))),
                0.5,
                0.75
            ),
            CodesAt(frames[3], 0.5, 0.75)
        );
    }

    [Theory, InlineData(0, 3), InlineData(0.04, 2)]
    public async Task A_new_aspect_gives_black_bars(double start, int framesBefore)
    {
        List<FieldPlanes> frames = await EncodeAll(
            Joined("-g 1 -vf setsar=1 " + Plain, "-vf setsar=2 " + Plain),
            new() { Start = start }
        );

        Assert.Equal(framesBefore + 3, frames.Count);
        Assert.All(frames[..framesBefore], planes => Shows(Patches, planes, "before"));
        Assert.All(frames[framesBefore..], planes => Assert.Equal([0, 0, 0], CodesAt(planes, 0.5, 0.2)));
        Assert.True(CodesAt(frames[^1], 0.15, 0.37)[0] > 190);
    }

    [Fact]
    public async Task Interlacing_that_starts_on_the_way_is_removed()
    {
        const string Combs = "-vf geq=lum=16+219*mod(Y+N\\,2):cb=128:cr=128,setfield=tff -flags +ildct ";
        FieldPlanes combed = (await EncodeAll(Joined(Plain, Combs + Plain)))[4];

        Assert.InRange(CodesAt(combed, 0.5, 32.5 / Height)[0] - CodesAt(combed, 0.5, 33.5 / Height)[0], -40, 40);
    }

    [Fact]
    public async Task Each_picture_of_a_sequence_is_read_as_it_would_be_alone()
    {
        string[] kinds = ["-pix_fmt gray", "", "-pix_fmt rgb48be", "-vf scale=192:128:flags=neighbor -pix_fmt rgba"];
        foreach ((int index, string kind) in kinds.Index())
            scratch.FFmpeg($"-i card.ppm {kind}", $"f{index}.png");

        List<FieldPlanes> frames = await EncodeAll(scratch["f%d.png"]);

        Assert.Equal(kinds.Length, frames.Count);
        Assert.All(frames[1..], (planes, index) => Shows(Patches, planes, kinds[index + 1]));
    }

    [Fact]
    public async Task A_frame_that_may_not_change_keeps_the_first_format_with_a_warning()
    {
        List<string> warnings = [];
        using FrameSource source = await FrameSource.OpenAnyAsync(
            Joined(Plain, "-pix_fmt yuv420p" + Pq),
            new() { Warn = warnings.Add }
        );
        var frame = new Frame(source.Format);

        while (source.Read(frame, default))
            Assert.Equal(source.Format, frame.Format);

        Assert.Contains("changes its colours", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Every_command_follows_a_change()
    {
        string path = Joined(
            Plain,
            "-vf scale=out_range=pc -pix_fmt yuv444p10le -color_range pc -colorspace smpte170m" + Srgb
        );
        string[] commands =
        [
            "encode -o r",
            "evaluate",
            "evaluate --recording r",
            "simulate -o a.mkv",
            "compare --frame 4 -m rgb -o a.png",
            "study -m rgb -o s",
            "play -o null",
        ];

        Assert.All(commands, command =>
            Assert.DoesNotContain(
                "changes its",
                Tool.RunIn(scratch, [command.Split(' ')[0], path, .. command.Split(' ')[1..]]).Succeeded().Errors,
                StringComparison.Ordinal
            )
        );
    }

    [Theory, InlineData(null, 2), InlineData(0, 0), InlineData(1, 2)]
    public async Task The_default_stream_is_read_unless_another_is_asked_for(int? stream, int brightField)
    {
        string path = scratch.FFmpeg(
            "-f lavfi -i color=red:32x32:d=0.08 -f lavfi -i color=blue:32x32:d=0.08 -map 0 -map 1 -c:v ffv1 "
                + "-disposition:0 0 -disposition:1 default",
            "a.mkv"
        );

        Assert.True(CodesAt((await EncodeAll(path, new() { Stream = stream }))[0], 0.5, 0.5)[brightField] > 240);
    }

    /// <summary>Three frames of the card in each of some forms, joined as a broadcast is.</summary>
    private string Joined(params string[] parts) =>
        scratch.Write(
            "joined.ts",
            [
                .. parts.SelectMany(
                    (options, index) =>
                        File.ReadAllBytes(
                            scratch.FFmpeg(
                                $"-loop 1 -i card.ppm -frames:v 3 {options}{H264} -output_ts_offset {120 * index}ms",
                                $"part{index}.ts"
                            )
                        )
                ),
            ]
        );
}
