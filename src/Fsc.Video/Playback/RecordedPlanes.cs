using System.Runtime.InteropServices;

namespace Fsc.Video;

/// <summary>
/// Takes planes from a recording. Its frames are scheduled as tiny pictures that hold only their numbers.
/// </summary>
/// <param name="recording">The caller disposes it.</param>
internal sealed class RecordedPlanes(Recording recording) : IPlaneMaker
{
    private readonly IReadOnlyList<double> times = TimesOf(recording);

    public RunInfo Run => recording.Run;

    public bool DependsOnShowing => false;

    public Playlist OpenFrames() =>
        Playlist.Of(
            new Numbers(Run, times, start: 0),
            new(recording.Name, (start, _) => Task.FromResult<IFrameSource>(new Numbers(Run, times, start)))
        );

    public void Make(Booking booking, PlanesSlot result, (Booking Booking, long Ticks)? before, double brightness)
    {
        recording.Read(MemoryMarshal.Read<int>(booking.Cue.Slot.Frame.Data.Span), result.Planes);
        result.Planes.Time = booking.Cue.Due;
        foreach (ref ushort code in result.Planes.Bl)
            code = (ushort)Math.Round(code * brightness);
    }

    public IPlaneMaker With(Method method, Cue cue) =>
        throw new SettingsException("A recording has its own method, which cannot be changed.");

    public void Dispose() { }

    /// <summary>
    /// In a recording of playback, each repeat has the time of its input frame. It may have been moved on or overdriven
    /// anew, so it gets a tick of its own.
    /// </summary>
    private static IReadOnlyList<double> TimesOf(Recording recording)
    {
        IReadOnlyList<double> stored = recording.Times;
        double rate = recording.Run.Display.FrameRate;
        if (recording.Run.FrameRate != rate || !stored.Zip(stored.Skip(1)).Any(pair => pair.First == pair.Second))
            return stored;
        long tick = -1;
        return [.. stored.Select(time => (tick = Math.Max(tick + 1, Cadence.TickOf(time - stored[0], rate))) / rate)];
    }

    private sealed class Numbers(RunInfo run, IReadOnlyList<double> times, double start) : IFrameSource
    {
        private int next = start > 0 ? times.TakeWhile(time => time < start - Schedule.Margin).Count() : 0;

        public FrameFormat Format { get; } = new(sizeof(int), 1, new(PixelLayout.Grey), ColourEncoding.Bt709);

        public double? FrameRate => run.FrameRate ?? run.Display.FrameRate;

        public long? ExpectedFrames => times.Count;

        public bool Read(Frame frame, CancellationToken cancellation)
        {
            if (next == times.Count)
                return false;
            MemoryMarshal.Write(frame.Data.Span, next);
            frame.Time = times[next++] - start;
            return true;
        }
    }
}
