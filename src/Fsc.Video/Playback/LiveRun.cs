namespace Fsc.Video;

/// <summary>
/// Takes the newest frame of a live source, encodes it and shows it at once. No frame waits anywhere.
/// </summary>
internal sealed class LiveRun(FrameEncoder encoder, LiveSource source, IOutputDevice device, PlaybackClock clock)
{
    // In the panel's frames: how closely two may follow each other, and how long a new one is waited for before the
    // last is shown again.
    private const double Closest = 0.9;
    private const double Patience = 1.5;

    private readonly Latencies latencies = new();
    private long shown;
    private long repeats;
    private long droppedBefore;

    public PlaybackReport Run(long limit, CancellationToken cancellation)
    {
        device.Start(encoder.Run with { FrameRate = encoder.Run.Display.FrameRate });
        RunOutcome outcome = RunOutcome.Interrupted;
        try
        {
            Play(limit, cancellation);
            outcome = RunOutcome.Completed;
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // That is how it usually ends. A terminal's Ctrl-C also ends the capture, which is no fault of its own.
        }
        finally
        {
            device.Stop(outcome);
        }

        return new(shown, repeats, Late: 0, source.Dropped - droppedBefore, Skipped: 0, latencies.P99);
    }

    private void Play(long limit, CancellationToken cancellation)
    {
        double period = 1 / encoder.Run.Display.FrameRate;
        FrameSlot input = encoder.CreateFrameSlot();
        PlanesSlot output = encoder.CreatePlanesSlot();
        double started = clock.Now;
        double patience = Patience;
        while (shown < limit)
        {
            clock.WaitUntil(started + Closest * period, cancellation);
            bool isNew =
                shown == 0
                || source.WaitForNews(TimeSpan.FromSeconds(Math.Max(0, started + patience * period - clock.Now)));
            if (isNew && !source.Read(input.Frame, cancellation))
                return;
            (started, patience) = (clock.Now, isNew ? Patience : 1);
            if (isNew)
            {
                input.Upload();
                encoder.Encode(input, output);
                output.Download();
            }

            device.Write(output.Planes, cancellation);
            if (!isNew)
                repeats++;
            else if (shown++ > 0)
                latencies.Add(source.Age.TotalSeconds);
            else
                droppedBefore = source.Dropped; // A method takes longer over its first frame, so that is not counted.
        }
    }
}
