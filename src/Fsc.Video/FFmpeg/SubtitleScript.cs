using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using static System.FormattableString;

namespace Fsc.Video;

/// <summary>Text subtitles as an ASS script, which is gathered from the file a stretch at a time.</summary>
/// <remarks>FFmpeg's subtitles filter would read the whole film before it drew the first frame.</remarks>
internal sealed class SubtitleScript(SubtitleTrack track, InputOptions options) : IDisposable
{
    // In seconds: how far after the video of its time FFmpeg's muxers may put a subtitle.
    private const double Interleaving = 10;

    private const int MostTextBytes = 64 << 20;
    private const string Cue = "Dialogue:";
    private const string MatrixKey = "YCbCr Matrix:";

    // With these decoders alone, FFmpeg cannot spend most of its time decoding video in order to describe it.
    private const string Decoders = "ass,ssa,srt,subrip,mov_text,webvtt,text,cc_dec";

    private static readonly string[] Concat =
        $"-f concat -safe 0 -auto_convert 0 -nofind_stream_info -codec_whitelist {Decoders}".Split(' ');

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("fsc-subtitles-");
    private readonly OrderedDictionary<string, (double From, double To)> cues = [];
    private string[]? header;
    private double readTo;
    private int scripts;

    private string Fonts => folder.CreateSubdirectory("fonts").FullName;

    /// <summary>The filter that draws a stretch, or null if there is nothing in it. Stretches come in order.</summary>
    public string? FilterFor(double from, double to, CancellationToken cancellation)
    {
        if (header is null)
            readTo = from - track.Lead;
        if (readTo < to)
            Gather(to, cancellation);
        string[] shown = [.. cues.Where(cue => cue.Value.From < to && cue.Value.To > from).Select(cue => cue.Key)];
        if (shown.Length == 0)
            return null;

        // One stretch is drawn while the next is made ready.
        string path = Path.Combine(folder.FullName, $"{scripts++ % 2}.ass");
        int events = Array.LastIndexOf(header!, "[Events]") + 2;

        // From version 7, FFmpeg squeezes even RGB into limited range unless the script names no matrix.
        File.WriteAllLines(
            path,
            [header![0], $"{MatrixKey} None", .. header[1..events], .. shown, .. header[events..]]
        );
        return $"ass=filename={Escaped(path)}:fontsdir={Escaped(Fonts)}";
    }

    public void Dispose()
    {
        try
        {
            folder.Delete(recursive: true);
        }
        catch (IOException)
        {
            // Something else has cleared it away, or holds it.
        }
    }

    private static string Quoted(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    // Once for the filter's options, and once for the graph.
    private static string Escaped(string path) => Quoted(Quoted(path));

    private static double Seconds(string clock) =>
        clock.Split(':').Aggregate(0.0, (sum, part) => 60 * sum + double.Parse(part, CultureInfo.InvariantCulture));

    private void Gather(double to, CancellationToken cancellation)
    {
        // Only the concat demuxer stops at a time when no subtitle follows it. Its list cannot hold a line break.
        bool isPart = track.IsAmongVideo && !track.Input.Url.AsSpan().ContainsAny('\n', '\r');

        // From whole seconds, a cue that is read twice gets the same times twice.
        double first = Math.Floor(track.Zero + readTo);
        bool seeks = isPart && first > track.Zero;
        double shift =
            seeks ? first - track.Zero
            : isPart ? 0
            : -track.Zero;
        string list = Path.Combine(folder.FullName, "part.ffconcat");
        File.WriteAllLines(
            list,
            [
                $"file {Quoted(track.Input.Url)}",
                seeks ? Invariant($"inpoint {first}") : "",
                Invariant($"outpoint {track.Zero + to + Interleaving:0.###}"),
            ]
        );

        // Attached fonts get names of ours, whatever the file calls them.
        JsonElement[] fonts = header is null ? track.Report.OfType("attachment") : [];
        using FFmpegProcess process = FFmpegProcess.FFmpeg(
            new FFmpegArguments
            {
                "-copyts",
                { "-itsoffset", Invariant($"{shift:0.######}") },
                fonts.SelectMany(font =>
                    font.Text("index") is string index
                        ? [$"-dump_attachment:{index}", FFmpegProcess.FileUrl(Path.Combine(Fonts, index))]
                        : Array.Empty<string>()
                ),
                isPart ? Concat : [],
                (track.Input with { Url = FFmpegProcess.FileUrl(isPart ? list : Plain()) }).Arguments,
                { "-map", $"0:s:{track.Number}" },
                { "-c:s", "ass" },
                { "-f", "ass" },
                "pipe:1",
            },
            programs: track.Input.Programs
        );
        using var reader = new StreamReader(process.Output, Encoding.UTF8);
        string[] lines;
        using (process.Watch(options.StallTimeout, cancellation))
        {
            lines = reader.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
            track.Finish(process, cancellation);
        }

        ILookup<bool, string> areCues = lines.ToLookup(line => line.StartsWith(Cue, StringComparison.Ordinal));
        header = [.. areCues[false].Where(line => !line.StartsWith(MatrixKey, StringComparison.Ordinal))];
        foreach (string line in areCues[true])
        {
            if (line.Split(',', 4) is [_, string start, string end, _])
                cues.TryAdd(line, (Seconds(start), Seconds(end)));
        }

        readTo = isPart ? to : double.PositiveInfinity;
        if (!isPart && cues.Count == 0)
            throw track.Failure(process.FirstError ?? "FFmpeg finds none in it");
        if (!isPart && process.FirstError is string complaint)
            options.GiveWarning($"Some of '{track.Input.Name}' may be missing: FFmpeg said \"{complaint}\".");
    }

    /// <summary>The file to read whole. FFmpeg drops cues that are not Unicode, or have old line ends.</summary>
    private string Plain()
    {
        string path = track.Input.Files[0];
        if (track.IsAmongVideo || track.IsMatroskaOrMp4 || new FileInfo(path).Length > MostTextBytes)
            return path;
        byte[] bytes = File.ReadAllBytes(path);
        bool isUnicode = bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] || Utf8.IsValid(bytes);
        if (!isUnicode)
        {
            options.GiveWarning(
                $"'{track.Input.Name}' is not Unicode, so it is read as Windows-1252. "
                    + "If letters are wrong, save it as UTF-8."
            );
        }

        Encoding encoding = isUnicode ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding("windows-1252")!;
        string copy = Path.Combine(folder.FullName, "plain" + Path.GetExtension(path));
        File.WriteAllText(copy, File.ReadAllText(path, encoding).ReplaceLineEndings("\n"));
        return copy;
    }
}
