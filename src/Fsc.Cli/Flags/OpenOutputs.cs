namespace Fsc.Cli;

/// <summary>A run's devices, and what the user is told of them.</summary>
internal sealed class OpenOutputs : IDisposable
{
    private readonly List<IDisposable> streams = [];
    private readonly List<string> results = [];
    private readonly CurrentMeter current = new();

    public List<IOutputDevice> Devices { get; } = [];

    public IEnumerable<PanelWindow> Windows => Devices.OfType<PanelWindow>();

    /// <summary>Where the summary goes: standard error where the planes have standard output.</summary>
    public required TextWriter Log { get; init; }

    /// <summary>Whether every device is a file or a folder, as <see cref="Announce"/> has been told.</summary>
    public bool AreAllFiles => results.Count == Devices.Count;

    /// <summary>Where the frames of an interrupted run were kept, as a sentence; or null.</summary>
    public string? KeptFramesNotice
    {
        get
        {
            string[] paths = [.. Devices.Select(IncompletePath).OfType<string>()];
            return paths.Length > 0
                ? $"The frames so far are in '{string.Join("' and '", paths)}', marked incomplete."
                : null;
        }
    }

    /// <summary>Takes charge of a stream or a port, to dispose it after the devices.</summary>
    public T Own<T>(T stream)
        where T : IDisposable
    {
        streams.Add(stream);
        return stream;
    }

    /// <summary>Notes where a device writes, for <see cref="PrintResults"/>.</summary>
    public IOutputDevice Announce(IOutputDevice device, string kind, string path)
    {
        results.Add($"{kind}: {Path.GetFullPath(path)}");
        return device;
    }

    /// <summary>Gives the work all devices as one. If it fails, the error says where the frames so far are.</summary>
    public async Task<T> RunAsync<T>(Func<IOutputDevice, Task<T>> work)
    {
        try
        {
            T result = await work(new CombinedOutput([.. Devices, current]));
            if (current.Report is string amps)
                Log.WriteLine(amps);
            return result;
        }
        catch (Exception error)
            when (error is FscException or IOException or OperationCanceledException && KeptFramesNotice is string kept)
        {
            string cause = error is OperationCanceledException ? "Interrupted." : error.Message;
            throw new FscException($"{cause} {kept}", error);
        }
    }

    public void PrintResults() => results.ForEach(line => Log.WriteLine(Messages.OneLine(line)));

    public void Dispose()
    {
        foreach (IDisposable one in Devices.OfType<IDisposable>().Concat(streams))
            one.Dispose();
    }

    private static string? IncompletePath(IOutputDevice device) =>
        (device as RecordingOutput)?.IncompletePath ?? (device as MatroskaOutput)?.IncompletePath;
}
