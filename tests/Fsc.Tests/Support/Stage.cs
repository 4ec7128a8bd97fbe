namespace Fsc.Tests;

/// <summary>A write to a device, at a time of the clock.</summary>
/// <param name="Time">The clock's time.</param>
/// <param name="Frame">The number that the frame was painted with, from its LC codes.</param>
/// <param name="Led">The first LED code.</param>
public readonly record struct Showing(double Time, int Frame, int Led);

/// <summary>A player on a <see cref="VirtualClock"/>, with frames whose numbers can be read off their planes.</summary>
public sealed class Stage : IOutputDevice, IDisposable
{
    private const int Bits = 16;

    public static FrameFormat Format { get; } = new(Bits, 2, new(PixelLayout.Grey), ColourEncoding.Srgb);

    public Engine Engine { get; } = Engine.CreateCpu(threads: 1);

    public VirtualClock Clock { get; } = new();

    public Transport Transport { get; } = new();

    public DisplayModel Display { get; init; } = new();

    public double Lead { get; init; } = 1.5;

    public ISoundDevice? Sound { get; set; }

    public CancellationTokenSource Stop { get; } = new();

    public List<Showing> Shown { get; } = [];

    public List<RunOutcome> Outcomes { get; } = [];

    public List<string> Warnings { get; } = [];

    public Action<FieldPlanes>? OnWrite { get; set; }

    /// <summary>The frames that were shown, without their repeats.</summary>
    public Showing[] Firsts => [.. Shown.Where((one, i) => i == 0 || one.Frame != Shown[i - 1].Frame)];

    /// <summary>Paints a number as black and white columns.</summary>
    public static void Paint(Frame frame, int number)
    {
        for (int i = 0; i < frame.Data.Length; i++)
            frame.Data.Span[i] = (byte)(byte.MaxValue * (number >> (i % Bits) & 1));
    }

    /// <summary>An item of numbered frames, which takes some time to open.</summary>
    public PlaylistItem Item(int frames, double rate, int first = 0, double opening = 0) =>
        new($"frames from {first}", (start, _) =>
        {
            if (start > 0)
                Clock.Sleep(opening);
            return Task.FromResult<IFrameSource>(new Numbered(frames, rate) { First = first, Start = start });
        });

    public Task<PlaybackReport> Play(IFrameSource source, Method? method = null, Action? script = null) =>
        Play(() => source, method, script);

    public Task<PlaybackReport> Play(Func<IFrameSource> open, Method? method = null, Action? script = null)
    {
        var player = new Player
        {
            Clock = Clock,
            Lead = Lead,
            Transport = Transport,
            Sound = Sound,
            Warn = Warnings.Add,
        };
        return Clock.Play(
            () => player.PlayAsync(Engine, Display, method ?? new SequentialRgb(), open(), this, Stop.Token),
            () =>
            {
                try
                {
                    script?.Invoke();
                }
                catch
                {
                    Stop.Cancel();
                    throw;
                }
            }
        );
    }

    public void Start(RunInfo run) { }

    public void Write(FieldPlanes planes, CancellationToken cancellation)
    {
        int number = 0;
        for (int bit = 0; bit < Bits; bit++)
            number |= planes.Lc[bit] > byte.MaxValue / 2 ? 1 << bit : 0;
        Shown.Add(new(Clock.Now, number, planes.Bl[0]));
        OnWrite?.Invoke(planes);
    }

    void IOutputDevice.Stop(RunOutcome outcome) => Outcomes.Add(outcome);

    /// <summary>Checks that the device has had planes in each of the panel's frames.</summary>
    public void AssertFedThroughout() =>
        Assert.All(Shown.Index(), one =>
            Assert.InRange((one.Item.Time - Shown[0].Time) * Display.FrameRate - one.Index, -0.3, 0.3)
        );

    public void Dispose()
    {
        Engine.Dispose();
        Stop.Dispose();
    }
}

/// <summary>Frames that <see cref="Stage.Paint"/> has numbered.</summary>
public sealed class Numbered(int frames, double rate) : IFrameSource
{
    private int? next;

    public FrameFormat Format => Stage.Format;

    public double? FrameRate => rate;

    public long? ExpectedFrames => frames - FirstIndex;

    public int First { get; init; }

    public double Start { get; init; }

    /// <summary>Is called with each frame's index before it is given.</summary>
    public Action<int, CancellationToken>? OnRead { get; init; }

    /// <summary>Each frame's time, where that is not its index over the rate.</summary>
    public Func<int, double>? TimeOf { get; init; }

    private int FirstIndex => (int)Math.Ceiling(Start * rate - 1e-9);

    public bool Read(Frame frame, CancellationToken cancellation)
    {
        int index = next ?? FirstIndex;
        if (index >= frames)
            return false;
        OnRead?.Invoke(index, cancellation);
        Stage.Paint(frame, First + index);
        (frame.Time, next) = ((TimeOf?.Invoke(index) ?? index / rate) - Start, index + 1);
        return true;
    }
}

/// <summary>Another method, which does something else too in each frame, such as to take time.</summary>
public sealed record Hooked(Method Inner, Action<long> OnFrame) : Method
{
    public override string Name => Inner.Name;

    public override IReadOnlyList<Field> Fields => Inner.Fields;

    internal override bool SolvesThroughLag => Inner.SolvesThroughLag;

    internal override (MotionCompensation Kind, double Strength) FieldMotion => Inner.FieldMotion;

    protected internal override int[] ShownOrder() => Inner.ShownOrder();

    protected internal override Action Start(MethodContext context)
    {
        Action work = Inner.Start(context);
        return () =>
        {
            OnFrame(context.InputIndex);
            work();
        };
    }
}
