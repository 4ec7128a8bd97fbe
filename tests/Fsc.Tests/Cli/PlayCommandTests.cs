using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using static Fsc.Tests.VirtualScreen;

namespace Fsc.Tests;

/// <summary>Whole films through the tool: sound, lists and faults, and the pauses that outputs must keep.</summary>
[Outside]
public sealed class PlayCommandTests : IDisposable
{
    // Ten frames in three seconds. The fifth is held from 0.4 s to 2.5 s, and each is lighter than the last.
    private const string LongPause =
        "-f lavfi -i color=size=32x16:rate=10:duration=1,geq=lum=100+8*N:cb=128:cr=128,setpts=N+20*gt(N\\,4) "
        + "-c:v mpeg4 -q:v 1";

    private readonly Scratch scratch = new();
    private readonly Receiver leds = new();

    private string ToLeds => $"-m max -o ddp:{leds.Address}";

    private (string, string)[] DiskSound =>
        [
            ("SDL_AUDIO_DRIVER", "disk"),
            ("SDL_AUDIO_DISK_OUTPUT_FILE", scratch["sound.raw"]),
            ("SDL_AUDIO_FORMAT", "F32"),
            ("SDL_LOGGING", "*=quiet"),
        ];

    public void Dispose()
    {
        leds.Dispose();
        scratch.Dispose();
    }

    [Theory]
    [InlineData("in.mkv", "encode in.mkv -m max -o panel:plain:out.mkv", 30)]
    [InlineData("in.mp4", "encode in.mp4 -m max -o panel:plain:out.mkv -o r", 30)]
    [InlineData("in.mkv", "simulate in.mkv -m rgb --view still -o out.mkv", 30)]
    [InlineData("in.mkv", "play in.mkv -m max -o panel:plain:out.mkv", 180)]
    public void A_video_keeps_the_pause_of_its_input(string input, string line, int pictures)
    {
        // An MP4 states its mean rate, which is a third of the usual one here.
        scratch.FFmpeg(LongPause, "made.mkv");
        scratch.FFmpeg("-i made.mkv -c copy", input);

        Run(line).Succeeded();

        string[] probe = ["-v", "error", "-count_frames", "-show_entries", "stream=nb_read_frames:format=duration"];
        string facts = Tool.RunProgram("ffprobe", [.. probe, "-of", "csv=p=0", scratch["out.mkv"]]).Output;
        Close.All(
            [pictures, 3],
            [.. facts.Split('\n')[..2].Select(text => double.Parse(text, CultureInfo.InvariantCulture))],
            0.01
        );
        if (!line.EndsWith("-o r", StringComparison.Ordinal))
            return;
        using var recording = Recording.Open(scratch["r"]);
        Assert.Equal(10, recording.Frames);
    }

    [Fact]
    public void Leds_hold_the_pause_of_their_input()
    {
        scratch.FFmpeg(LongPause, "in.mkv");

        Run($"encode in.mkv {ToLeds}").Succeeded();

        // An update lasts a sixtieth of a second. The LEDs may be sent one again if the machine is busy.
        int[] counts =
        [
            .. leds.DdpUpdates().Where(update => update[0] > 0).CountBy(update => update[0]).Select(one => one.Value),
        ];
        Close.All([6, 6, 6, 6, 126, 6, 6, 6, 6, 6], counts, 3);
    }

    [Fact]
    public void Sound_is_played_at_its_volume_and_an_early_end_gets_one_line()
    {
        scratch.FFmpeg("-f lavfi -i testsrc2=size=96x64:d=2 -f lavfi -i aevalsrc=0.5|0.5:d=0.5 -c:a flac", "in.mkv");

        Outcome outcome = Run($"play in.mkv {ToLeds} --sound on --volume 50", DiskSound).Succeeded();

        AssertOneLineAndDark(outcome, "The sound of 'in.mkv' ends by 0.5 s");
        float[] samples = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(scratch["sound.raw"])).ToArray();
        Assert.Equal(0.5 / 8, samples.Where(sample => sample != 0).Average(), 0.002);
    }

    [Fact]
    public void Without_a_sound_device_it_plays_on_after_one_warning()
    {
        scratch.FFmpeg("-f lavfi -i testsrc2=size=96x64:d=0.2 -f lavfi -i sine=d=0.2 -c:a flac", "in.mkv");

        Outcome outcome = Run($"play in.mkv in.mkv {ToLeds} --sound on", ("SDL_AUDIO_DRIVER", "none")).Succeeded();

        AssertOneLineAndDark(outcome, "Cannot open a sound device");
    }

    [Fact]
    public void A_damaged_file_in_a_list_gets_one_line_and_the_rest_is_played()
    {
        scratch.Clip("good.mkv");
        byte[] whole = File.ReadAllBytes(scratch.Clip("cut.mkv", frames: 20));
        scratch.Write("cut.mkv", whole[..(whole.Length / 2)]);
        scratch.FFmpeg("-f lavfi -i color=white:size=48x48:d=0.2", "white.mp4");

        Outcome outcome = Run($"play good.mkv cut.mkv white.mp4 {ToLeds}");

        Assert.Equal(1, outcome.Code);
        AssertOneLineAndDark(outcome, "'cut.mkv'");

        // The square picture stands between dark bars.
        byte[] last = leds.DdpUpdates().Last(update => update.Any(code => code > 0));
        Assert.Equal((0, 255), (last[0], last[3 * 8]));
    }

    [Fact]
    public void A_decoder_that_stalls_gets_one_line()
    {
        Needs.Unix();
        scratch.Clip();
        string path = Environment.GetEnvironmentVariable("PATH")!;
        string stalling = $"#!/bin/sh\nPATH='{path}' ffmpeg \"$@\"\nexec sleep 600\n";
        Tool.RunProgram("chmod", ["+x", scratch.Write("ffmpeg", stalling)]).Succeeded();

        Outcome outcome = Run($"play clip.mkv {ToLeds} --stall-timeout 3", ("PATH", $"{scratch.Folder}:{path}"));

        Assert.Equal(1, outcome.Code);
        AssertOneLineAndDark(outcome, "no frame for 3 seconds");
    }

    [Theory]
    [InlineData("play clip.mkv -o null --lop", "Unknown command or argument '--lop'")]
    [InlineData("play clip.mkv - -o null", "Standard input")]
    [InlineData("play clip.mkv -o null -m rgb,rgbw", "cannot take turns")]
    [InlineData("play pattern:bars clip.mkv -o clip.mkv --overwrite", "is the input")]
    public void A_list_that_cannot_be_played_is_refused(string line, string cause)
    {
        scratch.Clip();

        Run(line).Refused(2, cause);
    }

    [Fact]
    public void A_film_with_sound_and_subtitles_plays_to_a_window_and_leds_and_obeys_its_keys()
    {
        // It is red for a minute, and then blue with a forced subtitle: a white box, low in the middle.
        scratch.Write("box.ass", Cues.Ass("", (60, 120)));
        scratch.FFmpeg(
            "-f lavfi -i color=red:size=160x90:rate=5:d=120,drawbox=color=blue:t=fill:enable='gte(t,60)' "
                + "-f lavfi -i sine=d=120:sample_rate=8000 -i box.ass -c:a flac -c:s ass -disposition:s forced",
            "film.mkv"
        );
        scratch.Write("d.json", """{ "frameRate": 20, "backlight": { "columns": 5, "rows": 2 } }""");
        using var screen = new VirtualScreen(scratch, "160x90") { Extra = DiskSound };
        Process tool = screen.Play(
            $"film.mkv -m optimal-3 -d d.json -o panel:plain -o ddp:{leds.Address} --refresh 60 --allow-flashing".Split(
                ' '
            )
        );

        Await("red", () => Light(zone: 0, colour: 0) > 200);
        Assert.InRange(Light(zone: 7, colour: 1), 0, 50);
        screen.Run("xdotool", "windowfocus", "--sync", screen.AwaitWindow("fsc-gpu"));
        screen.Run("xdotool", "key", "space", "Prior");
        Await("blue, with the subtitle", () => Light(zone: 0, colour: 2) > 200 && Light(zone: 7, colour: 1) > 100);
        int whenPaused = leds.Packets().Length;
        Await("LEDs that are fed while paused", () => leds.Packets().Length > whenPaused + 30);
        screen.Run("xdotool", "key", "q");

        Tool.Finish(tool).Succeeded();
        Assert.All(leds.Packets()[^1][10..], code => Assert.Equal(0, code));
        Assert.Contains(File.ReadAllBytes(scratch["sound.raw"]), sample => sample != 0);

        // The sum over the last three fields.
        int Light(int zone, int colour) => leds.Packets().TakeLast(3).Sum(packet => packet[10 + 3 * zone + colour]);
    }

    private Outcome Run(string line, params (string, string)[] environment) =>
        Tool.RunProgram(Tool.Host, [Tool.Assembly, .. line.Split(' ')], scratch.Folder, environment);

    private void AssertOneLineAndDark(Outcome outcome, string cause)
    {
        string line = Assert.Single(outcome.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.Contains(cause, line, StringComparison.Ordinal);
        List<byte[]> updates = leds.DdpUpdates();
        Assert.Contains(updates[0], code => code > 0);
        Assert.All(updates[^1], code => Assert.Equal(0, code));
    }
}
