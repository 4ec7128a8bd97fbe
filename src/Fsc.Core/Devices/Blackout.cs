namespace Fsc.Core;

/// <summary>
/// Darkens every light that this process drives when it is suspended, exits or crashes, since no run is then stopped.
/// </summary>
internal static class Blackout
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);
    private static readonly HashSet<Watcher> Lights = [];
    private static volatile bool isOn;

    static Blackout()
    {
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Begin();
        AppDomain.CurrentDomain.UnhandledException += (_, _) => Begin();
    }

    /// <summary>While it is, a device must send nothing that is lit.</summary>
    public static bool IsOn => isOn;

    /// <summary>Takes a light's way to go dark, until the result is disposed. It is called on another thread.</summary>
    public static IDisposable Watch(Action darken)
    {
        var light = new Watcher(darken);
        lock (Lights)
            Lights.Add(light);
        return light;
    }

    /// <summary>Returns once all are dark. One that hangs or fails holds up no other.</summary>
    public static void Begin()
    {
        isOn = true;
        Thread[] threads;
        lock (Lights)
            threads = [.. Lights.Select(light => new Thread(light.Darken) { IsBackground = true })];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join(Patience));
    }

    public static void End() => isOn = false;

    private sealed class Watcher(Action darken) : IDisposable
    {
        public void Darken()
        {
            try
            {
                darken();
            }
            catch (Exception error) when (error is FscException || PortFailure.Is(error))
            {
                // A run that goes on will meet the same fault, and report it.
            }
        }

        public void Dispose()
        {
            lock (Lights)
                Lights.Remove(this);
        }
    }
}
