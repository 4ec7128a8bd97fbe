namespace Fsc.Video;

/// <summary>An item at some place in a playlist, as it is read from one time on.</summary>
internal sealed class OpenItem(PlaylistItem item, int place, double start, IFrameSource source) : IDisposable
{
    // In seconds. Containers round times to milliseconds, which would make a steady rate seem to waver.
    private const double TimeRounding = 0.0011;

    private SoundDecoder? sound;
    private bool hasStartedSound;
    private long frames;
    private double steadySince;
    private double lastTime;
    private long firstIndex;

    public string Name => item.Name;

    public int Place => place;

    public IFrameSource Source => source;

    /// <summary>Whether the source is the caller's, who disposes it. It cannot be opened again.</summary>
    public bool IsBorrowed { get; init; }

    public bool CanSeek => !IsBorrowed && source is not (LiveSource or StreamSource { ExpectedFrames: null });

    /// <summary>What is added to its frames' times to put them on the playlist's timeline.</summary>
    public double Offset { get; set; }

    /// <summary>About how many seconds are still to be read; null where that is unknown.</summary>
    public double? Remaining => source.ExpectedFrames is long all ? Cadence.SecondsOf(all - frames, source) : null;

    /// <summary>Starts to decode its sound, if it may have any.</summary>
    public void StartSound()
    {
        if (!hasStartedSound)
            sound = (source as VideoSource)?.OpenSound(item.SoundStream);
        hasStartedSound = true;
    }

    /// <summary>Hands over its sound, which the caller then disposes; or null.</summary>
    public SoundDecoder? TakeSound() => Interlocked.Exchange(ref sound, null);

    /// <summary>Reads the next frame, with its time from the start that was asked for; null at the end.</summary>
    public FrameOrigin? Read(Frame frame, CancellationToken cancellation)
    {
        if (frame.MayChangeFormat && source is not FrameSource)
            frame.ChangeFormat(source.Format);
        frame.Time = Cadence.SecondsOf(frames, source);
        if (!source.Read(frame, cancellation))
            return null;
        if (!double.IsFinite(frame.Time))
            throw new FscException($"Frame {frames} of '{Name}' has no valid time.");
        frame.Time = Steadied(frame.Time);
        if (frames == 0 && start != item.Start)
            firstIndex = (long)Math.Max(0, Math.Round((start + frame.Time - item.Start) * (source.FrameRate ?? 0)));
        double period = 1 / source.FrameRate ?? (frames == 0 ? 0 : Math.Max(0, frame.Time - lastTime));
        lastTime = frame.Time;
        return new(this, start + frame.Time, firstIndex + frames++, period);
    }

    public void Dispose()
    {
        sound?.Dispose();
        if (!IsBorrowed)
            (source as IDisposable)?.Dispose();
    }

    private double Steadied(double time)
    {
        if (source.FrameRate is not double rate || source is LiveSource)
            return time;
        double steady = steadySince + Math.Round((time - steadySince) * rate) / rate;
        return frames > 0 && Math.Abs(time - steady) <= TimeRounding ? steady : steadySince = time;
    }
}
