namespace Fsc.Tests;

/// <summary>A source of seeded noise that can be made to fail.</summary>
public sealed class NoiseSource(int frames) : IFrameSource
{
    private int given;

    public FrameFormat Format { get; init; } = Frames.Yuv420(32, 16);

    public double? FrameRate => 50;

    public long? ExpectedFrames => frames;

    public Exception? FailAtEnd { get; init; }

    public int Given => Volatile.Read(ref given);

    public HashSet<Frame> Buffers { get; } = [];

    public bool Read(Frame frame, CancellationToken cancellation)
    {
        if (given == frames)
            return FailAtEnd is null ? false : throw FailAtEnd;
        Buffers.Add(frame);
        Frames.Noise(Format, given).Data.CopyTo(frame.Data);
        frame.Time = given / 50.0;
        Interlocked.Increment(ref given);
        return true;
    }
}

/// <summary>An output device that keeps all that it is given.</summary>
public sealed class MemoryOutput : IOutputDevice
{
    public RunInfo? Run { get; private set; }

    public List<FieldPlanes> Written { get; } = [];

    public List<RunOutcome> Outcomes { get; } = [];

    public HashSet<FieldPlanes> Buffers { get; } = [];

    public Action<FieldPlanes>? OnWrite { get; init; }

    public void Start(RunInfo run) => Run = run;

    public void Write(FieldPlanes planes, CancellationToken cancellation)
    {
        OnWrite?.Invoke(planes);
        Buffers.Add(planes);
        Written.Add(new FieldPlanes(planes.Layout));
        planes.CopyTo(Written[^1]);
    }

    public void Stop(RunOutcome outcome) => Outcomes.Add(outcome);
}
