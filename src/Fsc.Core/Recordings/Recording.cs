using System.Runtime.InteropServices;

namespace Fsc.Core;

/// <summary>Reads a stored recording, any frame at any time.</summary>
/// <remarks>Threads may share one, each with planes of its own. Their reads take turns.</remarks>
public sealed class Recording : IDisposable
{
    private const string OwnPlanesHint =
        " Planes that you made yourself are easier to give as the method planes:FOLDER.";

    private readonly RecordingManifest manifest;
    private readonly ICodeStore lc;
    private readonly ICodeStore bl;

    // Each store has one position, in a file or in a decoder's output.
    private readonly Lock turn = new();
    private bool disposed;

    internal Recording(string path, RecordingManifest manifest, ICodeStore lc, ICodeStore bl)
    {
        Name = path;
        this.manifest = manifest;
        this.lc = lc;
        this.bl = bl;
    }

    /// <summary>The path that it was opened by.</summary>
    public string Name { get; }

    /// <summary>The display, method and shape that the recording was made with.</summary>
    public RunInfo Run => manifest.Run;

    /// <summary>When each frame is due, in seconds from the start of the input.</summary>
    public IReadOnlyList<double> Times => manifest.Times;

    /// <summary>The number of frames.</summary>
    public int Frames => Times.Count;

    /// <summary>False where the run that made it was cut short.</summary>
    public bool Complete => manifest.Complete;

    /// <summary>Opens a recording folder and checks that its files agree with each other.</summary>
    /// <exception cref="FscException">It is missing, damaged, or from a later release.</exception>
    public static Recording Open(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        string origin = $"Recording '{path}'";
        string manifestPath = Path.Combine(path, RecordingManifest.FileName);
        if (!File.Exists(manifestPath))
        {
            throw new FscException(
                Path.Exists(path)
                    ? $"'{path}' is not a recording: it has no {RecordingManifest.FileName}." + OwnPlanesHint
                    : $"{origin} does not exist."
            );
        }

        RecordingManifest manifest = JsonSection.Parse(
            TextFile.Read(manifestPath, origin),
            origin,
            RecordingManifest.Read
        );
        PlaneLayout layout = manifest.Run.Layout;
        int frames = manifest.Times.Count;
        CodeFile? lc = null;
        try
        {
            lc = new CodeFile(path, RecordingManifest.LcFileName, PlaneArrays.Lc(layout), frames);
            var bl = new CodeFile(path, RecordingManifest.BlFileName, PlaneArrays.Bl(layout), frames);
            return new(path, manifest, lc, bl);
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            lc?.Dispose();
            throw new FscException($"{origin} is damaged: {error.Message}" + OwnPlanesHint, error);
        }
    }

    /// <summary>Reads one frame into planes of the recording's layout.</summary>
    /// <exception cref="FscException">The files can no longer be read.</exception>
    /// <exception cref="ObjectDisposedException">The recording is closed.</exception>
    public void Read(int index, FieldPlanes planes)
    {
        ArgumentNullException.ThrowIfNull(planes);
        lock (turn)
        {
            ObjectDisposedException.ThrowIf(Volatile.Read(ref disposed), this);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Frames, nameof(index));
            planes.RequireLayout(Run.Layout);
            lc.Read(index, planes.Lc);
            bl.Read(index, MemoryMarshal.AsBytes(planes.Bl));
        }

        planes.Index = index;
        planes.Time = Times[index];
    }

    /// <summary>Closes the files, once a read that is under way has ended. Reads that are waiting fail.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref disposed, true))
            return;
        lock (turn)
        {
            lc.Dispose();
            bl.Dispose();
        }
    }
}
