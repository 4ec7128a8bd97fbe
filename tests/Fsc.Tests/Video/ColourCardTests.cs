using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using Fsc.Tests.Reference;
using static Fsc.Tests.Card;
using static Fsc.Tests.StillFiles;

namespace Fsc.Tests;

/// <summary>One colour card, saved in every way that people save pictures.</summary>
[Outside]
public sealed class ColourCardTests : IDisposable
{
    private const string Lossless = " -c:v libx264 -qp 0 ";

    private readonly Scratch scratch = new();

    public ColourCardTests() => scratch.Write("card.ppm", Ppm(Patches));

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("a.png", "")]
    [InlineData("a.png", "-pix_fmt rgb48be")]
    [InlineData("a.png", "-pix_fmt rgba64be")]
    [InlineData("a.png", "-vf split[a][b];[a]palettegen[p];[b][p]paletteuse")]
    [InlineData("a.gif", "-vf split[a][b];[a]palettegen[p];[b][p]paletteuse")]
    [InlineData("a.bmp", "")]
    [InlineData("a.tiff", "")]
    [InlineData("a.webp", "-lossless 1")]
    [InlineData("a.jpg", "-q:v 1 -pix_fmt yuvj420p")]
    [InlineData("a.jpg", "-q:v 1 -pix_fmt yuvj422p")]
    [InlineData("a.mkv", "-vf scale=out_color_matrix=bt709 -pix_fmt yuv420p -colorspace bt709 -c:v ffv1" + Srgb)]
    [InlineData(
        "a.mkv",
        "-vf scale=out_color_matrix=bt709:out_range=pc -pix_fmt yuv422p10le -colorspace bt709 -color_range pc -c:v ffv1"
            + Srgb
    )]
    [InlineData(
        "a.mkv",
        "-vf scale=out_color_matrix=bt2020 -pix_fmt yuv444p12le -colorspace bt2020nc -c:v ffv1" + Srgb
    )]
    [InlineData("a.mkv", "-pix_fmt yuva444p16le -c:v ffv1" + Srgb)]
    [InlineData("a.mkv", "-pix_fmt yuv411p -c:v ffv1" + Srgb)]
    [InlineData("a.mkv", "-pix_fmt gbrp10le -c:v ffv1" + Srgb)]
    [InlineData("a.mkv", "-pix_fmt uyvy422 -c:v rawvideo" + Srgb)]
    [InlineData("a.mkv", "-pix_fmt nv12 -c:v rawvideo" + Srgb)]
    [InlineData("a.mkv", "-pix_fmt yuv420p -chroma_sample_location topleft -c:v ffv1" + Srgb)]
    [InlineData("a.mp4", "-vf scale=48:64:flags=neighbor,setsar=2 -pix_fmt yuv420p" + Lossless + Srgb)]
    [InlineData("a.mp4", "-vf setfield=tff -flags +ildct -pix_fmt yuv422p -c:v libx264 -qp 1" + Srgb)]
    public async Task Every_format_gives_the_same_codes(string name, string arguments) =>
        await Shows(Patches, scratch.FFmpeg("-i card.ppm " + arguments, name));

    [Theory, InlineData("tv"), InlineData("pc")]
    public async Task Every_pixel_format_that_ffmpeg_writes_keeps_its_range(string range)
    {
        // These state their range in Matroska. The others have no container that does, and are read raw.
        string[] lossless = Regex.Match(scratch.Ask("-h encoder=ffv1"), "pixel formats: (.*)").Groups[1].Value.Split();
        string[] packed = ["nv12", "nv21", "yuyv422", "uyvy422", "yvyu422"];
        string[] formats =
        [
            .. Regex
                .Matches(scratch.Ask("-pix_fmts"), @"^IO... (\w+)", RegexOptions.Multiline)
                .Select(line => line.Groups[1].Value)
                // One depth stands for the big-endian twins. Floats are linear, and the rest have too few colours.
                .Where(name =>
                    !Regex.IsMatch(
                        name,
                        "(?<!16)be$|f(16|32)|^(gray|ya|mono|xyz|pal)|^(rgb|bgr)(4|8|4_byte|[45][456][45]..)$"
                    )
                )
                // The rarer depths go the way of 10 and 16 bits, so one layout stands for each.
                .Where(name => !Regex.IsMatch(name, "(9|12|14)le$") || Regex.IsMatch(name, "^(yuv420|gbr)p"))
                .Where(name =>
                    IsYuv(name) ? range == "pc" || !name.StartsWith("yuvj", StringComparison.Ordinal) : range == "pc"
                ),
        ];
        scratch.FFmpeg("-i card.ppm " + string.Concat(formats.Select(Output)), "last.png");

        Assert.True(formats.Length > 35);
        foreach (string name in formats)
        {
            InputOptions raw = new()
            {
                RawSize = (Width, Height),
                RawPixelFormat = name,
                Range = range == "pc" ? SignalRange.Full : SignalRange.Limited,
            };
            await Shows(
                Patches,
                scratch[FileOf(name)],
                (IsTagged(name) ? new() : raw) with
                {
                    Curve = TransferCurve.Srgb,
                },
                tolerance: 4
            );
        }

        static bool IsYuv(string name) => !Regex.IsMatch(name, "rgb|bgr|gbr");

        bool IsTagged(string name) => lossless.Contains(name) || packed.Contains(name);

        string FileOf(string name) => name + (IsTagged(name) ? ".mkv" : ".raw");

        string Output(string name) =>
            $"-vf scale=out_range={range}:flags=accurate_rnd+neighbor -pix_fmt {name} -color_range {range} "
            + (
                lossless.Contains(name) ? "-c:v ffv1 -strict -2"
                : packed.Contains(name) ? "-c:v rawvideo"
                : "-f rawvideo"
            )
            + $" {FileOf(name)} ";
    }

    [Theory, InlineData("yuv420p10le"), InlineData("yuv422p10le"), InlineData("yuv422p")]
    public async Task Full_range_survives_a_rotation(string format) =>
        await Shows(
            Patches,
            scratch.FFmpeg(
                $"-i card.ppm -vf transpose=cclock,scale=out_range=pc -pix_fmt {format} -color_range pc -c:v ffv1"
                    + Srgb,
                "a.mkv"
            ),
            new() { Rotation = 90 }
        );

    [Fact]
    public async Task Rgb_may_have_limited_range()
    {
        scratch.Write(
            "limited.ppm",
            Ppm([.. Patches.Select(patch => patch.Select(code => (byte)Math.Round(16 + code * 219 / 255.0)).ToArray())])
        );

        await Shows(
            Patches,
            scratch.FFmpeg(
                "-i limited.ppm -vf setparams=range=tv -color_range tv -c:v libx264rgb -qp 0" + Srgb,
                "a.mp4"
            )
        );
    }

    [Theory]
    [InlineData("a_96x64_25fps_420.yuv", "yuv420p", "")]
    [InlineData("a_96x64_50_10bit_444.yuv", "yuv444p10le", "")]
    [InlineData("a_96x64_nv12.yuv", "nv12", "")]
    [InlineData("a.bin", "uyvy422", "uyvy422")]
    public async Task Raw_frames_are_read_by_their_name_or_by_the_options(string name, string stored, string given) =>
        await Shows(
            Patches,
            scratch.FFmpeg($"-i card.ppm -pix_fmt {stored} -f rawvideo", name),
            new()
            {
                Curve = TransferCurve.Srgb,
                RawSize = given == "" ? null : (Width, Height),
                RawPixelFormat = given == "" ? null : given,
            }
        );

    [Fact]
    public void Raw_frames_of_no_size_or_the_wrong_one_are_refused_with_the_way_out()
    {
        string path = scratch.FFmpeg("-i card.ppm -pix_fmt yuv420p -f rawvideo", "a.yuv");

        Tool.Run("probe", path).Refused(2, "--size");
        Tool.Run("probe", path, "--size", "100x64").Refused(1, "no whole number of 100×64 frames");
    }

    [Fact]
    public async Task Flags_override_wrong_tags_and_the_facts_say_so()
    {
        string path = scratch.FFmpeg(
            "-i card.ppm -vf "
                + "transpose=cclock,scale=out_color_matrix=bt709:out_range=pc,format=yuv444p,"
                + "setparams=range=tv:colorspace=bt470bg "
                + "-pix_fmt yuv444p -colorspace bt470bg -color_range tv -c:v ffv1",
            "a.mkv"
        );
        string[] flags = ["--matrix", "bt709", "--range", "full", "--curve", "srgb", "--rotate", "90"];

        await Shows(
            Patches,
            path,
            new()
            {
                Matrix = YuvMatrix.Bt709,
                Range = SignalRange.Full,
                Curve = TransferCurve.Srgb,
                Rotation = 90,
            }
        );
        Assert.Matches(
            "(?s)96×64.*primaries +bt709 +guessed.*matrix +bt709 +overridden",
            Tool.Run(["probe", path, .. flags]).Succeeded().Output
        );
    }

    [Theory]
    [InlineData("transpose=cclock", 0, 1, -1, 0)]
    [InlineData("transpose=clock", 0, -1, 1, 0)]
    [InlineData("hflip", -1, 0, 0, 1)]
    public async Task A_videos_display_matrix_is_applied(string stored, int a, int b, int c, int d)
    {
        byte[] file = File.ReadAllBytes(
            scratch.FFmpeg($"-i card.ppm -vf {stored} -pix_fmt yuv420p" + Lossless + Srgb, "a.mp4")
        );
        foreach ((int cell, int value) in ((int[])[a, b, 0, c, d]).Index())
        {
            BinaryPrimitives.WriteInt32BigEndian(
                file.AsSpan(file.AsSpan().IndexOf("tkhd"u8) + 44 + 4 * cell),
                value << 16
            );
        }

        await Shows(Patches, scratch.Write("a.mp4", file));
    }

    [Fact]
    public async Task A_matrix_profile_is_applied_and_any_other_is_reported()
    {
        scratch.Write("adobe.ppm", Ppm([.. Patches.Select(ToAdobeRgb)]));
        byte[] profile = AdobeProfile();
        List<string> warnings = [];

        await Shows(
            Patches,
            Jpeg("adobe.ppm", 0xE2, [.. "ICC_PROFILE\0"u8, 1, 1, .. profile]),
            new() { Warn = warnings.Add },
            // The change of primaries magnifies JPEG's rounding.
            tolerance: 4
        );
        "A2B0"u8.CopyTo(profile.AsSpan(132));
        await Shows(
            Patches,
            Jpeg("card.ppm", 0xE2, [.. "ICC_PROFILE\0"u8, 1, 1, .. profile]),
            new() { Warn = warnings.Add }
        );
        Assert.Contains("no matrix", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [
        Theory,
        InlineData("a.png", "gray"),
        InlineData("a.png", "gray16be"),
        InlineData("a.png", "ya8"),
        InlineData("a.y4m", "gray -strict -1")
    ]
    public async Task Grey_is_grey(string name, string format)
    {
        byte[][] greys = [.. Patches.Select(patch => (byte[])[patch[0], patch[0], patch[0]])];
        scratch.Write("grey.ppm", Ppm(greys));

        await Shows(
            greys,
            scratch.FFmpeg($"-i grey.ppm -pix_fmt {format}", name),
            new() { Curve = TransferCurve.Srgb }
        );
    }

    [Theory, InlineData("a.png", ""), InlineData("a.webm", "-pix_fmt yuva420p -c:v libvpx-vp9 -lossless 1" + Srgb)]
    public async Task Alpha_is_shown_over_black(string name, string arguments) =>
        await Shows(
            [.. Patches.Select(patch => patch.Select(code => (byte)(code / 2)).ToArray())],
            scratch.FFmpeg("-i card.ppm -vf format=rgba,colorchannelmixer=aa=0.5 " + arguments, name)
        );

    [
        Theory,
        InlineData("a b'c\".png"),
        InlineData("-i.png"),
        InlineData("50%d.png"),
        InlineData("http:x.png"),
        InlineData("色卡 {1}.jpg"),
        InlineData("concat:a|b%03d.mkv")
    ]
    public async Task A_name_is_only_a_name(string name)
    {
        Needs.Unix();
        File.Move(
            scratch.FFmpeg(
                "-i card.ppm -q:v 1" + (name.EndsWith('v') ? " -c:v ffv1" + Srgb : ""),
                "plain" + Path.GetExtension(name)
            ),
            scratch[name]
        );

        await Shows(Patches, scratch[name]);
        Tool.RunIn(scratch, "probe", "--", name).Succeeded();
    }

    /// <summary>The colorants and gamma of Adobe RGB (1998).</summary>
    internal static byte[] AdobeProfile()
    {
        double[][] colorants =
        [
            [0.60974, 0.31111, 0.01947],
            [0.20528, 0.62567, 0.06087],
            [0.14919, 0.06322, 0.74457],
        ];

        // After the header come six tags: three colorants of 20 bytes each, and three curves that share one entry.
        const int FirstEntry = 204;
        string[] tags = ["rXYZ", "gXYZ", "bXYZ", "rTRC", "gTRC", "bTRC"];
        byte[] header =
        [
            .. BigEndian(280),
            .. new byte[8],
            .. "mntrRGB XYZ "u8,
            .. new byte[12],
            .. "acsp"u8,
            .. new byte[88],
        ];
        byte[] curve = [.. "curv\0\0\0\0"u8, .. BigEndian(1), 2, 0x33, 0, 0];
        return
        [
            .. header,
            .. BigEndian(tags.Length),
            .. tags.SelectMany(Tag),
            .. colorants.SelectMany(Colorant),
            .. curve,
        ];

        static byte[] Tag(string name, int index) =>
            [
                .. Encoding.ASCII.GetBytes(name),
                .. BigEndian(FirstEntry + 20 * Math.Min(index, 3)),
                .. BigEndian(index < 3 ? 20 : 14),
            ];

        static byte[] Colorant(double[] xyz) =>
            [.. "XYZ \0\0\0\0"u8, .. xyz.SelectMany(value => BigEndian((int)(value * 65536)))];
    }

    /// <summary>From the codes of sRGB to those of Adobe RGB (1998), whose gamma is 563/256.</summary>
    internal static byte[] ToAdobeRgb(byte[] codes)
    {
        double[] srgb = [.. codes.Select(code => Decoding.SrgbToLinear(code / 255.0))];
        double[] adobe = [0.71513 * srgb[0] + 0.28487 * srgb[1], srgb[1], 0.04116 * srgb[1] + 0.95884 * srgb[2]];
        return [.. adobe.Select(light => (byte)Math.Round(255 * Math.Pow(light, 256 / 563.0)))];
    }

    /// <summary>A JPEG with one more segment, straight after its start marker.</summary>
    private string Jpeg(string input, byte marker, byte[] segment)
    {
        byte[] file = File.ReadAllBytes(
            scratch.FFmpeg($"-i {input} -sws_flags accurate_rnd -q:v 1 -qmin 1 -pix_fmt yuvj444p", "a.jpg")
        );
        return scratch.Write("a.jpg", WithSegment(file, marker, segment));
    }
}
