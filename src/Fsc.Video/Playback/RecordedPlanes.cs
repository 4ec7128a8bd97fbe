using System.Runtime.InteropServices;

namespace Fsc.Video;

/// <summary>
/// Takes planes from a recording. Its frames are scheduled as tiny pictures that hold only their numbers.
/// </summary>
/// <param name="recording">The caller disposes it.</param>
internal sealed class RecordedPlanes(Recording recording) : IPlaneMaker
{
    public RunInfo Run => recording.Run;

    public bool DependsOnShowing => false;

    public Playlist OpenFrames() =>
        Playlist.Of(
            new Numbers(recording, start: 0),
            new(recording.Name, (start, _) => Task.FromResult<IFrameSource>(new Numbers(recording, start)))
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

    private sealed class Numbers(Recording recording, double start) : IFrameSource
    {
        private int next = start > 0 ? recording.Times.TakeWhile(time => time < start - Schedule.Margin).Count() : 0;

        public FrameFormat Format { get; } = new(sizeof(int), 1, new(PixelLayout.Grey), ColourEncoding.Bt709);

        public double? FrameRate => recording.Run.FrameRate ?? recording.Run.Display.FrameRate;

        public long? ExpectedFrames => recording.Frames;

        public bool Read(Frame frame, CancellationToken cancellation)
        {
            if (next == recording.Frames)
                return false;
            MemoryMarshal.Write(frame.Data.Span, next);
            frame.Time = recording.Times[next++] - start;
            return true;
        }
    }
}
