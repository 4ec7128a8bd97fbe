using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace Fsc.Video;

/// <summary>
/// Stores a recording in one lossless Matroska file: a stream of LC fields, one of backlights, and recording.json
/// attached.
/// </summary>
/// <remarks>
/// WARNING: the fields flash if the file is played as a video. The file appears under its name only when it is whole.
/// </remarks>
/// <param name="path">The file to make.</param>
/// <param name="overwrite">Whether a file of that name may be replaced.</param>
public sealed class MatroskaOutput(string path, bool overwrite = false) : IOutputDevice, IDisposable
{
    // Matroska counts whole milliseconds.
    private const double MostFieldsPerSecond = 1000;

    private readonly DisposalGate gate = new(typeof(MatroskaOutput));
    private readonly DraftFile file = new(path, overwrite);
    private readonly List<double> times = [];
    private (RunInfo Run, FieldPictures Pictures, FFmpegProcess Writer, FileStream Drives)? open;

    /// <summary>Where the frames of an interrupted run have been kept, marked incomplete; or null.</summary>
    public string? IncompletePath { get; private set; }

    // The three parts are written to files of their own, and joined when the run ends.
    private string LcPart => file.Draft + "-lc";

    private string BacklightPart => file.Draft + "-bl";

    private string ManifestPart => file.Draft + "-json";

    /// <inheritdoc/>
    public void Start(RunInfo run)
    {
        ArgumentNullException.ThrowIfNull(run);
        using Lock.Scope call = gate.Enter();
        var pictures = new FieldPictures(run.Layout);

        // FFV1 takes the same samples in these layouts.
        string stored = pictures.PixelFormat switch
        {
            "rgb24" => "bgr0",
            "rgba" => "bgra",
            "rgb48le" => "gbrp16le",
            "rgba64le" => "gbrap16le",
            string grey => grey,
        };
        var arguments = new FFmpegArguments
        {
            pictures.Input(FieldRate(run)),
            { "-c:v", "ffv1" },
            { "-g", "1" },
            { "-pix_fmt", stored },
            { "-f", "matroska" },
            FFmpegProcess.FileUrl(LcPart),
        };
        open = (run, pictures, FFmpegProcess.FFmpeg(arguments), File.Create(BacklightPart, bufferSize: 1));
    }

    /// <inheritdoc/>
    public void Write(FieldPlanes planes, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(planes);
        using Lock.Scope call = gate.Enter();
        (_, FieldPictures pictures, FFmpegProcess writer, FileStream drives) = open
            ?? throw new InvalidOperationException("The file has not been started.");
        pictures.Write(planes, writer, path);
        drives.Write(MemoryMarshal.AsBytes(planes.Bl));
        times.Add(planes.Time);
    }

    /// <inheritdoc/>
    public void Stop(RunOutcome outcome)
    {
        using Lock.Scope call = gate.EnterToStop(outcome == RunOutcome.Completed);
        try
        {
            if (open is var (run, _, writer, drives) && outcome != RunOutcome.Failed && times.Count > 0)
            {
                drives.Close();
                writer.FinishWriting(path);
                Join(run, outcome == RunOutcome.Completed);
            }
        }
        finally
        {
            Close();
        }
    }

    /// <summary>Removes an unfinished file.</summary>
    public void Dispose()
    {
        using Lock.Scope call = gate.EnterToDispose();
        Close();
    }

    private void Close()
    {
        open?.Writer.Dispose();
        open?.Drives.Dispose();
        open = null;
        Array.ForEach([LcPart, BacklightPart, ManifestPart], File.Delete);
        file.Discard();
    }

    private static double FieldRate(RunInfo run) =>
        Math.Min(MostFieldsPerSecond, (run.FrameRate ?? run.Display.FrameRate) * run.Layout.Fields);

    private void Join(RunInfo run, bool complete)
    {
        JsonObject manifest = RecordingManifest.Header(run);
        manifest["times"] = JsonSection.List(times);
        manifest["frames"] = times.Count;
        manifest["complete"] = complete;
        File.WriteAllText(ManifestPart, manifest.ToJsonString(JsonSection.Readable));
        using var joiner = FFmpegProcess.FFmpeg(JoinArguments(run));
        joiner.FinishWriting(path);
        if (complete)
        {
            file.Publish();
            return;
        }

        // An incomplete recording never takes the place of an earlier file.
        IncompletePath = File.Exists(path)
            ? file.Draft.Replace(".partial-", ".incomplete-", StringComparison.Ordinal) + ".mkv"
            : path;
        File.Move(file.Draft, IncompletePath);
    }

    private FFmpegArguments JoinArguments(RunInfo run)
    {
        const string format = FieldPictures.BacklightPixelFormat;
        string backlights = FFmpegProcess.FileUrl(BacklightPart);
        return new()
        {
            { "-i", FFmpegProcess.FileUrl(LcPart) },
            FFmpegArguments.RawInput(format, run.Layout.Columns, run.Layout.Rows, FieldRate(run), backlights),
            { "-map", "0" },
            { "-map", "1" },
            { "-c:v:0", "copy" },
            { "-c:v:1", "ffv1" },
            { "-pix_fmt:v:1", "gbrp16le" },
            { "-disposition:v:0", "default" },
            { "-attach", FFmpegProcess.FileUrl(ManifestPart) },
            { "-metadata:s:t", "mimetype=application/json" },
            { "-metadata:s:t", $"filename={RecordingManifest.FileName}" },
            { "-f", "matroska" },
            "-y",
            FFmpegProcess.FileUrl(file.Draft),
        };
    }
}
