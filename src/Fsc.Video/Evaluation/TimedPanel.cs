namespace Fsc.Video;

/// <summary>
/// Shows an evaluator every one of the panel's frames, as a player gives them. <c>onShow</c> is given each picture,
/// with the time of the panel's frame, and the input's frames so far.
/// </summary>
internal sealed class TimedPanel(Evaluator evaluator, FrameFormat format, Action<Frame, long> onShow) : IFrameWatcher
{
    private readonly Frame frame = new(format) { MayChangeFormat = true };
    private Booking? last;
    private double elapsed;
    private long ticks;
    private long repeats;

    public bool IsPreview => false;

    public void Watch(Booking shown)
    {
        Cue cue = shown.Cue;
        bool isRepeat = cue == last?.Cue;
        if (!isRepeat)
        {
            frame.CopyFrom(cue.Slot.Frame);
            elapsed = Math.Max(0, cue.Due - last?.Cue.Due ?? 0);
        }

        repeats = shown == last ? repeats + 1 : 0;
        last = shown;
        double period = 1 / evaluator.Run.Display.FrameRate;
        FrameShowing showing = new() { IsRepeat = isRepeat };
        if (shown.Age is double age)
            showing = showing with { Elapsed = elapsed, Period = cue.Origin.Period, Age = age + repeats * period };
        evaluator.SetShowing(showing);
        evaluator.OfferMotion(frame.Motion);
        FieldPlanes planes = shown.Work!.Value.Slot.Planes;
        evaluator.Show(frame.Format, frame.Data.Span, planes.Lc, planes.Bl);
        frame.Time = ticks++ * period;
        onShow(frame, cue.Origin.Index + 1);
    }
}
