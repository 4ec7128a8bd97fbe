using System.Runtime.InteropServices;
using System.Text;

namespace Fsc.Tests;

[Outside]
public sealed class SubtitleTests : IDisposable
{
    private const string Black = "-f lavfi -i color=s=96x64:r=10:d=";
    private const int InBox = 48 * 96 + 48;

    private readonly Scratch scratch = new();
    private readonly List<string> warnings = [];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("a.srt", "copy", "mkv", 7, 2)]
    [InlineData("a.srt", "mov_text", "mp4", 0, 0)]
    [InlineData("a.sup", "copy", "mkv", 7, 0)]
    [InlineData("a.sup", "dvdsub", "mkv", 0, 2)]
    [InlineData("a.sup", "dvbsub", "ts", 0, 2)]
    [InlineData("a.ass", null, "ts", 7, 0)]
    [InlineData("a.sup", null, "mkv", 0, 2)]
    public void Cues_are_on_the_frames_of_their_times(
        string name,
        string? codec,
        string container,
        int firstTime,
        int start
    )
    {
        string file = Write(name, (0.95, 2.45), (3.05, 3.35));
        string durations = codec is "dvdsub" or "dvbsub" ? "-fix_sub_duration" : "";
        string streams = codec is null ? "" : $"-copyts {durations} -i {name} -c:s {codec}";
        string clip = scratch.FFmpeg(
            $"{Black}4 {streams} -c:v mpeg4 -g 1 -output_ts_offset {firstTime}",
            "clip." + container
        );

        List<Frame> frames = Read(clip, codec is null ? Subtitles.FromFile(file) : Subtitles.FromStream(0), start);

        Assert.Equal(
            Tenths((10 * start, 39)).Select(tenth => tenth / 10.0),
            frames.Select(frame => Math.Round(start + frame.Time, 6))
        );
        Assert.Equal(Tenths((10, 24), (31, 33)).Where(tenth => tenth >= 10 * start), Lit(frames, start));
        Assert.Empty(warnings);
    }

    [Theory, InlineData(0), InlineData(1)]
    public void A_broadcast_whose_sound_starts_first_keeps_its_times(int start)
    {
        Write("a.sup", (1.45, 1.75));
        string clip = scratch.FFmpeg(
            $"-f lavfi -i sine=d=3 -itsoffset 0.5 {Black}2 -copyts -fix_sub_duration -i a.sup "
                + "-map 0 -map 1 -map 2 -c:v mpeg2video -g 1 -r 10 -c:s dvbsub",
            "clip.ts"
        );

        List<Frame> frames = Read(clip, Subtitles.FromStream(0), start);

        // The last frame is that of 2.4 seconds. Without a start, times count from the first.
        Assert.Equal([15, 16, 17], Lit(frames, 2.4 - frames[^1].Time));
        Assert.Equal(start == 0 ? 1.9 : 2.4 - start, frames[^1].Time, 0.02);
    }

    [Fact]
    public void A_large_film_is_read_in_parts_without_losing_a_cue()
    {
        (double, double)[] times = [(0.95, 44.95), (49.95, 60.95), (69.95, 70.95)];
        Write("a.ass", times);
        Write("a.sup", times);

        // The sound makes it large.
        string clip = scratch.FFmpeg(
            "-f lavfi -i color=s=96x64:r=1:d=72 -f lavfi -i anullsrc=r=96000:cl=5.1:d=72 -copyts -i a.ass -i a.sup "
                + "-map 0 -map 1 -map 2 -map 3 -c:v ffv1 -g 1 -c:a pcm_s32le -c:s copy "
                + "-output_ts_offset 3.3 -max_interleave_delta 0",
            "clip.mkv"
        );

        Assert.Equal(
            Tenths((10, 440), (500, 600), (700, 700)).Where(tenth => tenth % 10 == 0),
            Lit(Read(clip, Subtitles.FromStream(0)))
        );
        Assert.All([0, 1], stream =>
            Assert.Equal([590, 600, 700], Lit(Read(clip, Subtitles.FromStream(stream), 59), 59))
        );
    }

    [Theory]
    // BT.2408's reference white is 58% of PQ and 75% of HLG, in codes from 64 to 940.
    [InlineData("yuv420p10le", "-color_trc smpte2084", "FFFFFF", 573, 512, 512)]
    [InlineData("yuv420p10le", "-color_trc arib-std-b67", "FFFFFF", 721, 512, 512)]
    // Full red, as in colour bars.
    [InlineData("yuv422p", "-colorspace bt709", "0000FF", 63, 102, 240)]
    [InlineData("yuv444p", "-colorspace smpte170m -color_range pc", "0000FF", 76, 85, 255)]
    // By BT.2087, red is (0.6274, 0.0691, 0.0164) in BT.2020, whose signals are (0.8235, 0.3284, 0.1804).
    [InlineData(
        "yuv420p10le",
        "-colorspace bt2020nc -color_primaries bt2020 -color_trc bt709",
        "0000FF",
        458,
        384,
        739
    )]
    public void Colours_are_those_of_ordinary_video(string pixels, string tags, string bgr, int y, int cb, int cr)
    {
        string clip = scratch.FFmpeg($"{Black}0.1 -pix_fmt {pixels} {tags} -c:v ffv1", "clip.mkv");
        string file = scratch.Write("a.ass", Cues.Ass($@"\c&H{bgr}&", (0, 1)));

        Frame frame = Read(clip, Subtitles.FromFile(file))[0];

        (int width, int height) = (frame.Format.ChromaWidth, frame.Format.ChromaHeight);
        int chroma = 96 * 64 + height * 3 / 4 * width + width / 2;
        Assert.Equal((y, cb, cr), (Code(frame, InBox), Code(frame, chroma), Code(frame, chroma + width * height)));
    }

    [Theory, InlineData("rgb24"), InlineData("rgba64be")]
    public void A_half_clear_box_lets_half_through(string pixels)
    {
        string still = scratch.FFmpeg(
            $"-f lavfi -i color=white:s=96x64,format=rgb24 -frames:v 1 -pix_fmt {pixels}",
            "a.png"
        );
        string file = scratch.Write("a.ass", Cues.Ass(@"\c&H000000&\1a&H80&", (0, 1)));

        float[] light = Light(Read(still, Subtitles.FromFile(file))[0]);

        // The sRGB code 128.
        Assert.All(light.Chunk(96 * 64), plane => Assert.Equal(0.216, plane[InBox], 0.006));
    }

    [Fact]
    public void Each_step_of_a_fade_is_shown()
    {
        string file = scratch.Write("a.ass", Cues.Ass(@"\fad(500,0)", (0, 1)));

        List<Frame> frames = Read(scratch.FFmpeg($"{Black}0.6 -c:v ffv1", "clip.mkv"), Subtitles.FromFile(file));

        Assert.All(frames, frame => Assert.Equal(16 + 219 * frame.Time / 0.5, Code(frame, InBox), 1.0));
    }

    [Theory]
    [InlineData("a.ass", "64x96", 90, 1, 96, 64, 32, 40, 64, 56)]
    [InlineData("a.ass", "48x64", 0, 2, 48, 64, 16, 40, 32, 56)]
    [InlineData("a.sup", "96x64", 0, 2, 96, 64, 32, 40, 64, 56)]
    // Cropped to half its height, the picture holds the canvas at half its size.
    [InlineData("a.sup", "96x32", 0, 1, 96, 32, 40, 20, 56, 28)]
    public void They_are_upright_and_in_place(
        string name,
        string size,
        int turn,
        int aspect,
        int width,
        int height,
        int left,
        int top,
        int right,
        int bottom
    )
    {
        string clip = scratch.FFmpeg($"-f lavfi -i color=s={size}:d=0.2 -pix_fmt yuv420p", "clip.y4m");
        var options = new InputOptions
        {
            Rotation = turn,
            PixelAspect = aspect,
            Interlaced = turn == 90,
        };

        Frame frame = Read(clip, Subtitles.FromFile(Write(name, (0, 1))), options: options)[0];

        int[] lit = [.. Enumerable.Range(0, width * height).Where(place => Code(frame, place) > 125)];
        Assert.Equal((top * width + left, (bottom - 1) * width + right - 1), (lit[0], lit[^1]));
    }

    [Fact]
    public void A_name_stays_a_name()
    {
        Needs.Unix();
        const string Name = "-it's \"a\": b,c;[d]\\e=% é字";
        string file = scratch.Write(Name + ".ass", Cues.Ass("", (0, 1)));
        scratch.Write("a.ass", Cues.Ass("", (0, 1)));
        string clip = scratch.FFmpeg($"{Black}0.1 -i a.ass -c:v ffv1", Name + ".mkv");
        string temporary = Directory.CreateDirectory(scratch[Name]).FullName;

        Assert.Equal([0], Lit(Read(clip, Subtitles.FromFile(file))));
        Assert.Equal([0], Lit(Read(clip, Subtitles.FromStream(0))));
        File.Move(clip, scratch["two\nlines.mkv"]);
        Assert.Equal([0], Lit(Read(scratch["two\nlines.mkv"], Subtitles.FromStream(0))));
        string[] line = [Tool.Assembly, "encode", "two\nlines.mkv", "--subtitles", "0", "-m", "rgb", "-o", "null"];
        Tool.RunProgram(Tool.Host, line, scratch.Folder, ("TMPDIR", temporary)).Succeeded();
        Assert.Empty(Directory.GetDirectories(temporary, "fsc-*"));
    }

    [Theory, InlineData("utf-16", 0), InlineData("latin1", 1)]
    public void Text_is_read_as_it_was_saved(string name, int warned)
    {
        Cues.NeedText();
        string clip = scratch.FFmpeg("-f lavfi -i color=s=320x240:d=0.04 -c:v ffv1", "clip.mkv");
        string text = Cues.Srt("Déjà vu", (0, 1));
        File.WriteAllText(scratch["b.srt"], text.ReplaceLineEndings("\r\n"), Encoding.GetEncoding(name));

        Assert.Equal(
            Read(clip, Subtitles.FromFile(scratch.Write("a.srt", text)))[0].Data.ToArray(),
            Read(clip, Subtitles.FromFile(scratch["b.srt"]))[0].Data.ToArray()
        );
        Assert.Equal(warned, warnings.Count);
    }

    [Fact]
    public void A_letter_that_no_font_has_is_not_damage()
    {
        Cues.NeedText();
        string file = scratch.Write("a.srt", Cues.Srt("H\U0010FF00", (0.15, 0.35)));

        Assert.Equal(5, Read(scratch.FFmpeg($"{Black}0.5 -c:v ffv1", "clip.mkv"), Subtitles.FromFile(file)).Count);
        Assert.All(warnings, warning => Assert.Contains("font", warning, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Only_a_forced_stream_is_drawn_unasked_and_all_are_listed()
    {
        Write("a.sup", (0.05, 0.15));
        Write("b.sup", (0.25, 0.35));
        string both =
            $"{Black}0.5 -copyts -i a.sup -i b.sup -map 0 -map 1 -map 2 -c:v ffv1 -c:s copy "
            + "-metadata:s:s:1 language=fra";
        string clip = scratch.FFmpeg(both + " -disposition:s:1 forced", "clip.mkv");
        const string List = "0 (hdmv_pgs_subtitle), 1 (hdmv_pgs_subtitle, fra, forced)";

        Assert.Equal([3], Lit(Read(clip, Subtitles.Forced)));
        Assert.Empty(Lit(Read(clip, Subtitles.Off)));
        Assert.Empty(Lit(Read(scratch.FFmpeg(both, "plain.mkv"), Subtitles.Forced)));
        using VideoSource source = await VideoSource.OpenAsync(
            clip,
            new() { Subtitles = Subtitles.Forced },
            TestContext.Current.CancellationToken
        );
        Assert.Equal(
            ["1 (hdmv_pgs_subtitle, fra, forced)", List],
            source
                .Facts.Where(fact => fact.Name.EndsWith("subtitles", StringComparison.Ordinal))
                .Select(fact => fact.Value)
        );
        Tool.Run("probe", clip, "--subtitles", "2").Refused(2, $"has no subtitle stream 2. It has {List}.");
    }

    [Theory]
    [InlineData("clip.mkv", "0", 1, "'clip.mkv' holds no subtitles")]
    [InlineData("clip.mkv", "none.srt", 1, "'none.srt' does not exist")]
    [InlineData("clip.mkv", "junk.sub", 1, "'junk.sub' is not a subtitle file")]
    [InlineData("pattern:bars", "0", 2, "A test pattern cannot have subtitles. --subtitles needs a file")]
    [InlineData("-", "0", 2, "Standard input cannot have subtitles")]
    [InlineData("screen:", "0", 2, "A live input cannot have subtitles")]
    public void What_cannot_be_drawn_is_refused(string input, string subtitles, int code, string cause)
    {
        scratch.Clip();
        scratch.Write("junk.sub", "junk");

        Tool.RunIn(scratch, "probe", input, "--subtitles", subtitles).Refused(code, cause);
    }

    [Fact]
    public void An_ffmpeg_without_libass_is_named()
    {
        var report = new ProbeReport(
            System.Text.Json.JsonElement.Parse(
                """
                {
                    "program_version": { "configuration": "--enable-gpl" },
                    "streams": [
                        { "codec_type": "video", "width": 64, "height": 48, "pix_fmt": "yuv420p" },
                        { "codec_type": "subtitle", "codec_name": "subrip", "disposition": { "forced": 1 } }
                    ]
                }
                """
            )
        );
        var input = new MediaInput("a", ["a"], "file:a");
        var video = new VideoStream(input, report, 0, default, default, null) { AllStreams = report };

        Assert.Contains(
            "libass",
            Assert.Throws<FscException>(() => Open(Subtitles.FromStream(0))).Message,
            StringComparison.Ordinal
        );
        Assert.Null(Open(Subtitles.Forced));
        Assert.Contains("libass", Assert.Single(warnings), StringComparison.Ordinal);

        SubtitleLayer? Open(Subtitles subtitles) =>
            SubtitleLayer.Open(
                input,
                video,
                Frames.Yuv420(64, 48),
                new() { Subtitles = subtitles, Warn = warnings.Add },
                default
            );
    }

    // No machine has VideoToolbox and Direct3D both.
    [Theory, InlineData("no_such_thing", 0), InlineData(null, 0.08)]
    public void Hardware_that_cannot_be_used_gives_the_same_frames_and_one_warning(string? name, double start)
    {
        name ??= OperatingSystem.IsMacOS() ? "d3d11va" : "videotoolbox";
        string clip = scratch.FFmpeg("-f lavfi -i testsrc2=s=96x64:d=0.2 -c:v mpeg4", "clip.mp4");

        Assert.Equal(
            Read(clip, Subtitles.Off, start).Select(Contents),
            Read(clip, Subtitles.Off, start, new() { HardwareDecoder = name }).Select(Contents)
        );
        Assert.Contains($"'{name}' cannot be used", Assert.Single(warnings), StringComparison.Ordinal);

        static (double, string) Contents(Frame frame) => (frame.Time, Convert.ToHexString(frame.Data.Span));
    }

    private static int Code(Frame frame, int sample) =>
        frame.Format.Pixels.Bits == 8
            ? frame.Data.Span[sample]
            : MemoryMarshal.Cast<byte, ushort>(frame.Data.Span)[sample];

    private static float[] Light(Frame frame)
    {
        using Engine engine = BackEnds.Cpu();
        return engine.Decode(frame);
    }

    private static IEnumerable<int> Tenths(params (int First, int Last)[] spans) =>
        spans.SelectMany(span => Enumerable.Range(span.First, span.Last - span.First + 1));

    /// <summary>The times, in tenths of a second, of the frames that are not black.</summary>
    private static IEnumerable<int> Lit(List<Frame> frames, double start = 0) =>
        frames
            .Where(frame => frame.Data.Span[..(96 * 64)].ContainsAnyExceptInRange<byte>(0, 24))
            .Select(frame => (int)Math.Round(10 * (start + frame.Time)));

    private string Write(string name, params (double From, double To)[] times)
    {
        if (name.EndsWith(".sup", StringComparison.Ordinal))
            return scratch.Write(name, Cues.Pgs(times));
        Cues.NeedText();
        return scratch.Write(
            name,
            name.EndsWith(".ass", StringComparison.Ordinal) ? Cues.Ass("", times) : Cues.Srt("HELLO", times)
        );
    }

    private List<Frame> Read(string path, Subtitles subtitles, double start = 0, InputOptions? options = null)
    {
        options = (options ?? new()) with { Subtitles = subtitles, Start = start, Warn = warnings.Add };
        using FrameSource source = FrameSource.OpenAnyAsync(path, options).GetAwaiter().GetResult();
        List<Frame> frames = [];
        for (var frame = new Frame(source.Format); source.Read(frame, default); frame = new(source.Format))
            frames.Add(frame);
        return frames;
    }
}
