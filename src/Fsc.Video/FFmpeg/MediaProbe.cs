using System.Text.Json;

namespace Fsc.Video;

/// <summary>Asks ffprobe about an input, and refuses what would be misread.</summary>
internal static class MediaProbe
{
    // A capture that starts between key frames may need this many packets for its first picture.
    private const int MostPacketsForAFrame = 64;

    /// <param name="input">The input.</param>
    /// <param name="header">That of its first file, if it is a still.</param>
    /// <param name="options">How it is to be read.</param>
    /// <param name="meanwhile">Is called once ffprobe has been started, with the application's analysis if any.</param>
    /// <param name="cancellation">Stops it.</param>
    public static VideoStream Run(
        MediaInput input,
        StillHeader? header,
        InputOptions options,
        Action<ProbeReport?> meanwhile,
        CancellationToken cancellation
    )
    {
        bool isContainer = header is null && input.Raw is null;
        ContainerTrack[] tracks = isContainer ? TracksOf(input.Files[0]) : [];
        if (tracks.Any(track => track.IsEncrypted))
            throw new FscException($"'{input.Name}' is encrypted, so its pictures cannot be read.");
        try
        {
            // What only a decoded frame states is asked for at once, which in most files takes one packet.
            string[] frames = header is { HasBitstream: false } ? [] : ["-show_frames", "-read_intervals", "%+#1"];
            string[] streams = ["-select_streams", "v", "-show_streams"];
            using FFmpegProcess decoding = ProbeReport.Start(
                input,
                [.. streams, .. frames, "-show_format", "-show_versions"]
            );
            ProbeReport? given = ProbeReport.Given(input, options);
            meanwhile(given);
            bool mayStateColour = isContainer && ContainerColour.MayBeStated(input.Files[0]);
            bool wantsAllStreams = isContainer && (options.Subtitles != Subtitles.Off || options.ListsSubtitles);
            using FFmpegProcess? demuxing =
                mayStateColour || (wantsAllStreams && given is null)
                    ? ProbeReport.Start(input, "-show_streams", "-nofind_stream_info")
                    : null;
            ProbeReport report = Finish(decoding);
            report.RequireUsableVersion();

            // From FFmpeg 7, an animated AVIF has its still picture as a stream before the animation.
            int chosen =
                header is { IsAnimated: true, HasBitstream: true }
                && options.Stream is null
                && report.Streams.Length > 1
                    ? report.Streams.Index().MaxBy(stream => stream.Item.Number("nb_frames") ?? 0).Index
                    : Choose(report, input.Name, options.Stream);
            JsonElement frame = report.FirstFrameOf(report.Streams[chosen]);
            if (frames.Length > 0 && frame.ValueKind == JsonValueKind.Undefined)
            {
                using FFmpegProcess longer = ProbeReport.Start(
                    input,
                    "-select_streams",
                    $"v:{chosen}",
                    "-show_frames",
                    "-read_intervals",
                    $"%+#{MostPacketsForAFrame}"
                );
                frame = Finish(longer).FirstFrameOf(report.Streams[chosen]);
            }

            // Only a search finds all of a broadcast's streams, and when they start.
            bool searches =
                report.IsBroadcast && (options.Subtitles.AreRequired || (options.Start > 0 && report.MayForgetStart));
            using FFmpegProcess? searching =
                searches && given is null ? ProbeReport.Start(input, "-show_streams") : null;
            ProbeReport? all = (searching ?? demuxing) is FFmpegProcess probe ? Finish(probe) : null;
            JsonElement container = mayStateColour ? all!.Streams.ElementAtOrDefault(chosen) : default;
            return new(input, report, chosen, frame, container, header, tracks.ElementAtOrDefault(chosen))
            {
                AllStreams = (given ?? all)?.WithFileOf(report),
            };
        }
        catch (InvalidDataException error)
        {
            throw new FscException(
                header?.LikelyCause is string cause
                    ? $"'{input.Name}' {cause}."
                    : $"'{input.Name}' is not a video or a picture that FFmpeg can read ({error.Message}).",
                error
            );
        }

        ProbeReport Finish(FFmpegProcess probe) => ProbeReport.From(probe, options.StallTimeout, cancellation);
    }

    /// <summary>
    /// The place among all video streams of the one that is wanted, or marked as the default, or first.
    /// </summary>
    private static int Choose(ProbeReport report, string name, int? wanted)
    {
        int[] real = report.RealStreams;
        if (real.Length == 0)
        {
            throw new FscException(
                $"'{name}' holds no video{(report.Streams.Length > 0 ? ", only sound with cover art" : "")}."
            );
        }
        if (wanted >= real.Length)
        {
            throw new SettingsException(
                $"'{name}' has no video stream {wanted}: they are numbered from 0 to {real.Length - 1}."
            );
        }
        return wanted is int number ? real[number] : real.FirstOrDefault(IsDefault, real[0]);

        bool IsDefault(int place) => report.Streams[place].Child("disposition").Number("default") == 1;
    }

    private static ContainerTrack[] TracksOf(string path)
    {
        using FileStream file = File.OpenRead(path);
        return ContainerTracks.Read(file);
    }
}
