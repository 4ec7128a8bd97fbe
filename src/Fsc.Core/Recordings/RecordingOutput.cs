using static System.FormattableString;

namespace Fsc.Core;

/// <summary>
/// Stores the planes as a recording: a folder with lc.npy, bl.npy and recording.json, which NumPy opens as it is.
/// </summary>
/// <remarks>
/// The files grow in a folder beside the destination, which takes the destination's name only when it is whole.
/// </remarks>
public sealed class RecordingOutput : IOutputDevice, IDisposable, IAsyncDisposable
{
    private const double BytesPerGigabyte = 1e9;

    private static readonly string[] OwnFiles =
    [
        RecordingManifest.FileName,
        RecordingManifest.LcFileName,
        RecordingManifest.BlFileName,
    ];

    // File managers leave these in any folder that they show.
    private static readonly string[] FileManagerFiles = [".DS_Store", "Thumbs.db", "desktop.ini"];

    private readonly DisposalGate gate = new(typeof(RecordingOutput));
    private readonly string shownPath;
    private readonly string path;
    private readonly bool overwrite;
    private DraftFolder? draft;
    private RecordingWriter? writer;

    /// <summary>Checks the destination. Nothing is written before the run starts.</summary>
    /// <param name="path">The folder to make.</param>
    /// <param name="overwrite">
    /// Whether an earlier recording there may be replaced. A folder that holds anything else never is.
    /// </param>
    /// <exception cref="FscException">The destination is taken.</exception>
    public RecordingOutput(string path, bool overwrite = false)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (string.IsNullOrWhiteSpace(path))
            throw new SettingsException("The recording needs a name.");
        var folder = new DirectoryInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));

        // A link to a folder stays a link: the recording goes where it points.
        this.path = Path.TrimEndingDirectorySeparator(
            folder.LinkTarget is null ? folder.FullName : folder.ResolveLinkTarget(true)!.FullName
        );
        shownPath = path;
        this.overwrite = overwrite;
        Guard(RequireReplaceable);
    }

    /// <summary>Is told if the recording is not going to fit on its disk.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>
    /// Where the frames of an interrupted run have been kept, marked incomplete; or null. It is never in an earlier
    /// recording's place.
    /// </summary>
    public string? IncompletePath { get; private set; }

    /// <inheritdoc/>
    public void Start(RunInfo run)
    {
        ArgumentNullException.ThrowIfNull(run);
        using Lock.Scope call = gate.Enter();
        if (writer is not null)
            throw new InvalidOperationException("The recording is already running.");
        Guard(() =>
        {
            RequireReplaceable();
            draft = new DraftFolder(path);
            draft.Create();
            writer = new RecordingWriter(draft.Draft, run);
            WarnIfTooLarge(run, draft.Draft);
        });
    }

    /// <inheritdoc/>
    public void Write(FieldPlanes planes, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(planes);
        using Lock.Scope call = gate.Enter();
        try
        {
            (writer ?? throw new InvalidOperationException("The recording has not been started.")).Write(planes);
        }
        catch (Exception error) when (WriteFailure.ReasonOf(error) is not null)
        {
            throw Unwritable(error);
        }
    }

    /// <inheritdoc/>
    public void Stop(RunOutcome outcome)
    {
        using Lock.Scope call = gate.EnterToStop(outcome == RunOutcome.Completed);
        if (outcome == RunOutcome.Completed && writer is not null)
            Guard(() => Publish(writer));
        else if (outcome == RunOutcome.Interrupted && writer?.Frames > 0)
            Guard(() => KeepIncomplete(writer));
        Close();
    }

    /// <summary>Removes an unfinished recording.</summary>
    public void Dispose()
    {
        using Lock.Scope call = gate.EnterToDispose();
        Close();
    }

    /// <inheritdoc cref="Dispose"/>
    public ValueTask DisposeAsync()
    {
        Dispose();
        return ValueTask.CompletedTask;
    }

    private void Close()
    {
        writer?.Dispose();
        draft?.Dispose();
        writer = null;
        draft = null;
    }

    private static double FreeBytes(string folder)
    {
        try
        {
            return new DriveInfo(folder).AvailableFreeSpace;
        }
        catch (Exception error) when (error is ArgumentException or IOException)
        {
            // A network share has no drive to ask.
            return double.PositiveInfinity;
        }
    }

    private void WarnIfTooLarge(RunInfo run, string folder)
    {
        double frameBytes = run.Layout.LcBytes + (double)sizeof(ushort) * run.Layout.BlCodes;
        double needed = frameBytes * (run.ExpectedFrames ?? 0);
        if (needed <= 0)
            return;
        double free = FreeBytes(folder);
        if (needed > free)
        {
            Telemetry.Warn(
                Warn,
                Invariant($"The recording will take about {needed / BytesPerGigabyte:0.###} GB, ")
                    + Invariant(
                        $"and the disk has {free / BytesPerGigabyte:0.###} GB free. FrameLimit makes it shorter."
                    )
            );
        }
    }

    private void KeepIncomplete(RecordingWriter interrupted)
    {
        interrupted.Finish(complete: false, flushToDisk: false);
        interrupted.Dispose();
        IncompletePath = draft!.PublishIncomplete();
    }

    private void Publish(RecordingWriter finished)
    {
        finished.Finish(complete: true, flushToDisk: overwrite && Directory.Exists(path));
        finished.Dispose();

        // From here on the draft is a whole recording, and no failure may remove it.
        draft!.Keep();
        try
        {
            RequireReplaceable();
            draft.Publish();
        }
        catch (Exception error)
            when (!draft.IsPublished && error is IOException or UnauthorizedAccessException or FscException)
        {
            throw new FscException($"{error.Message} The new recording is in '{draft.Draft}'.", error);
        }
    }

    /// <summary>The destination must be absent, an empty folder, or a recording that may be overwritten.</summary>
    private void RequireReplaceable()
    {
        if (File.Exists(path))
            throw new FscException($"'{shownPath}' is a file, and a recording is a folder. Choose another name.");
        string[] names = DraftFolder.NamesIn(path);
        if (names.Except(OwnFiles).Except(FileManagerFiles).FirstOrDefault() is string other)
        {
            throw new FscException(
                $"'{shownPath}' holds '{other}', which is no part of a recording, so it is never replaced. "
                    + "Choose another name."
            );
        }
        if (names.Length > 0 && !overwrite)
        {
            throw new FscException(
                $"'{shownPath}' already holds a recording. Choose another name, or replace it with overwrite: true."
            );
        }
    }

    private void Guard(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (WriteFailure.ReasonOf(error) is not null)
        {
            Dispose();
            throw Unwritable(error);
        }
    }

    private FscException Unwritable(Exception error) =>
        new($"Cannot write the recording '{shownPath}': {WriteFailure.ReasonOf(error)}", error);
}
