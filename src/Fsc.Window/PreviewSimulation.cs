namespace Fsc.Window;

/// <summary>
/// The simulated panel behind the preview. Playback gives it every frame that is shown, on the device's thread. It
/// keeps the last few, from which the eye and a slow LC take up the picture whenever one is to be drawn.
/// </summary>
internal sealed class PreviewSimulation(
    Engine engine,
    FrameFormat format,
    EvaluationOptions options,
    DisplayModel display
) : IFrameWatcher, IDisposable
{
    // A slow LC forgets its state within a few fields, so this many frames bring it to where it was.
    private const int SettlingFrames = 4;

    // A key can make the eye follow the content at any time, which takes at least the frame before.
    private readonly int framesKept =
        options.Eye.Frames
        + Math.Max(
            (options.ShownOn ?? display).Timing is { Response: > 0 } or { Fall: > 0 } ? SettlingFrames : 1,
            Simulation.FramesToFollow(options.Eye)
        );

    // Frames go round these three. The first two are shared with the device's thread.
    private readonly Queue<Kept> arrived = [];
    private readonly Stack<Kept> spare = [];
    private readonly Queue<Kept> recent = [];
    private double? methodStart;
    private Booking? newest;
    private RunInfo? run;

    public bool IsPreview => true;

    /// <summary>Null before the first frame.</summary>
    public Evaluator? Evaluator { get; private set; }

    /// <summary>The booking that the evaluator has on show.</summary>
    public Booking? OnShow { get; private set; }

    /// <summary>The time of the first frame that the method saw, or null where it has played from the start.</summary>
    public double? MethodStart { get; private set; }

    /// <summary>Whether playback has ever left out a frame, as it does to keep up with sound.</summary>
    public bool HasGaps { get; private set; }

    private bool IsOldestOfAnotherMethod => recent.Count > 0 && !ReferenceEquals(recent.Peek().Run, recent.Last().Run);

    public void Watch(Booking shown)
    {
        (IPlaneMaker maker, PlanesSlot slot) = shown.Work!.Value;
        lock (arrived)
        {
            if (newest is { Work: var (lastMaker, _), Cue.Origin: FrameOrigin last })
            {
                methodStart = lastMaker == maker ? methodStart : shown.Cue.Origin.Time;
                HasGaps |= last.Item == shown.Cue.Origin.Item && shown.Cue.Origin.Index > last.Index + 1;
            }

            if (arrived.Count == framesKept)
                spare.Push(arrived.Dequeue());
            spare.TryPop(out Kept? used);
            Frame frame = used?.Frame ?? new(format) { MayChangeFormat = true };
            FieldPlanes planes = used?.Planes.Layout == maker.Run.Layout ? used.Planes : new(maker.Run.Layout);
            frame.CopyFrom(shown.Cue.Slot.Frame);
            slot.Planes.CopyTo(planes);
            arrived.Enqueue(new(frame, planes, maker.Run));
            newest = shown;
        }
    }

    /// <summary>Shows the evaluator the frames that have come since the last call.</summary>
    /// <param name="eye">The eye. The method keeps its state when that changes.</param>
    /// <returns>Whether the evaluator has something else on show.</returns>
    public bool CatchUp(EyeMotion eye)
    {
        int fresh;
        lock (arrived)
        {
            fresh = arrived.Count;
            while (arrived.TryDequeue(out Kept? next))
                recent.Enqueue(next);
            while (recent.Count > framesKept || IsOldestOfAnotherMethod)
                spare.Push(recent.Dequeue());
            (OnShow, MethodStart) = (newest, methodStart);
        }

        if (recent.Count > 0 && (!ReferenceEquals(run, recent.Peek().Run) || eye != Evaluator!.Options.Eye))
        {
            Evaluator?.Dispose();
            run = recent.Peek().Run;
            Evaluator = new(engine, run, format, options with { Eye = eye });
            fresh = recent.Count;
        }

        foreach (Kept kept in recent.TakeLast(fresh))
            Evaluator!.Show(kept.Frame, kept.Planes);
        return fresh > 0;
    }

    public void Dispose() => Evaluator?.Dispose();

    private sealed record Kept(Frame Frame, FieldPlanes Planes, RunInfo Run);
}
