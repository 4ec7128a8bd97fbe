namespace Fsc.Video;

/// <summary>
/// Makes planes with a method, whose encoder it tells what the panel shows, and when. One that is not timed takes each
/// frame of the input for one of the panel's, as a preview does.
/// </summary>
internal sealed class MethodPlanes(Engine engine, DisplayModel display, Method method, FrameFormat format, bool isTimed)
    : IPlaneMaker
{
    // In seconds. An age this small is an error of rounding, and not worth resampling a field for.
    private const double LeastAge = 1e-6;

    private readonly FrameEncoder encoder = new(engine, display, method, format);

    // The cue that was encoded last, and the time that its estimated motion spans.
    private (Cue Cue, double Elapsed)? last;

    public RunInfo Run => encoder.Run;

    public bool DependsOnShowing => isTimed && encoder.DependsOnShowing;

    /// <summary>Compiles the kernels, which must not happen on the clock. Some serve only later frames.</summary>
    /// <remarks>A simulation has no panel to keep waiting, so it saves the time.</remarks>
    public void WarmUp()
    {
        if (!isTimed)
            return;
        using var spare = new FrameEncoder(engine, display, method, format);
        WarmUp(spare, spare.CreateFrameSlot(), inputIndex: 0);
    }

    public void Make(Booking booking, PlanesSlot result, (Booking Booking, long Ticks)? before, double brightness)
    {
        Cue cue = booking.Cue;
        bool isRepeat = last?.Cue == cue;
        if (!isRepeat)
            last = (cue, last?.Cue.Origin.Item == cue.Origin.Item ? Math.Max(0, cue.Due - last.Value.Cue.Due) : 0);
        if (DependsOnShowing)
        {
            if (before is ({ Work: var (maker, slot) }, long ticks) && !booking.IsHeld)
                encoder.Follow(slot, Math.Max(0, maker == this ? ticks - 1 : ticks));
            FrameShowing showing = new() { IsRepeat = isRepeat, IsHeld = booking.IsHeld };
            encoder.SetShowing(
                booking.Age is double age
                    ? showing with
                    {
                        Elapsed = last!.Value.Elapsed,
                        Period = cue.Origin.Period,
                        Age = Math.Abs(age) < LeastAge ? 0 : age,
                    }
                    : showing
            );
        }

        encoder.Brightness = brightness;
        encoder.InputIndex = cue.Origin.Index;
        encoder.Encode(cue.Slot, result);
        result.Download();
    }

    public IPlaneMaker With(Method other, Cue cue)
    {
        var next = new MethodPlanes(engine, display, other, format, isTimed);
        try
        {
            // A device has agreed to its fields and to any blinking, and would go dark to be asked again.
            if (isTimed && (next.Run.Layout, next.Run.Blinking) != (Run.Layout, Run.Blinking))
            {
                throw new SettingsException(
                    $"'{other.Name}' cannot take over from '{method.Name}' on a running device: "
                        + "it has another number of fields, or blinks otherwise."
                );
            }

            if (isTimed)
                WarmUp(next.encoder, cue.Slot, cue.Origin.Index);
            return next;
        }
        catch
        {
            next.Dispose();
            throw;
        }
    }

    public void Dispose() => encoder.Dispose();

    private void WarmUp(FrameEncoder warmed, FrameSlot picture, long inputIndex)
    {
        using var memory = new Workspace(engine);
        var planes = new PlanesSlot(new(warmed.Run.Layout), memory);
        foreach (bool isHeld in (bool[])(warmed.DependsOnShowing ? [false, false, true] : [false, false]))
        {
            warmed.InputIndex = inputIndex;
            warmed.SetShowing(new() { IsHeld = isHeld });
            warmed.Encode(picture, planes);
        }
    }
}
