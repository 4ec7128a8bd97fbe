using System.Runtime.Versioning;
using FFMpegCore;

namespace Fsc.Tests;

/// <summary>An application's own FFMpegCore options and analysis.</summary>
[UnsupportedOSPlatform("windows")]
[Outside]
public sealed class FFMpegCoreTests : IDisposable
{
    private readonly Scratch scratch = new();

    /// <summary>Makes a folder of programs that note each call, and a film with subtitles.</summary>
    public FFMpegCoreTests()
    {
        Needs.Unix();
        foreach (string name in (string[])["ffmpeg", "ffprobe"])
        {
            string script =
                $"#!/bin/sh\necho {name} \"$@\" >>'{scratch["calls"]}'\nexec '{FFmpegPrograms.Find(name)}' \"$@\"\n";
            File.SetUnixFileMode(scratch.Write(name, script), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        scratch.Write("a.srt", "1\n00:00:00,000 --> 00:00:01,000\nWords\n");
        scratch.FFmpeg(
            "-f lavfi -i testsrc2=size=128x96:duration=0.1 -i a.srt -pix_fmt yuv422p -c:v libx264 -c:s mov_text",
            "film.mp4"
        );
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Its_folder_has_every_program_that_reads_the_input()
    {
        (_, string[] calls) = await ReadAsync(analysis: null);

        Assert.Contains(calls, call => call.Contains("-show_frames", StringComparison.Ordinal));
        Assert.Contains(calls, call => call.Contains("-pix_fmt yuv422p", StringComparison.Ordinal));
        Assert.Contains(calls, call => call.Contains("0:s:0", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Its_analysis_saves_a_probe_and_a_false_start_and_gives_the_same_frame()
    {
        (byte[] expected, string[] without) = await ReadAsync(analysis: null);

        (byte[] found, string[] calls) = await ReadAsync(await AnalyseAsync("film.mp4"));

        Assert.Equal(expected, found);
        Assert.Equal((2, 1), (without.Count(IsProbe), calls.Count(IsProbe)));
        Assert.DoesNotContain(calls, call => call.Contains("-pix_fmt yuv420p", StringComparison.Ordinal));

        static bool IsProbe(string call) => call.StartsWith("ffprobe", StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_analysis_of_another_file_is_passed_over()
    {
        scratch.Clip("other.mkv", frames: 1);

        Assert.Equal((await ReadAsync(analysis: null)).Frame, (await ReadAsync(await AnalyseAsync("other.mkv"))).Frame);
    }

    private Task<IMediaAnalysis> AnalyseAsync(string name) =>
        FFProbe.AnalyseAsync(scratch[name], new FFOptions(), cancellationToken: TestContext.Current.CancellationToken);

    private async Task<(byte[] Frame, string[] Calls)> ReadAsync(IMediaAnalysis? analysis)
    {
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        var options = new InputOptions
        {
            FFmpeg = new() { BinaryFolder = scratch.Folder },
            Analysis = analysis,
            Subtitles = Subtitles.FromStream(0),
        };
        File.Delete(scratch["calls"]);
        await using VideoSource source = await VideoSource.OpenAsync(scratch["film.mp4"], options, cancellation);
        var frame = new Frame(source.Format);
        Assert.True(source.Read(frame, cancellation));
        return (frame.Data.ToArray(), await File.ReadAllLinesAsync(scratch["calls"], cancellation));
    }
}
