namespace Fsc.Kernels;

/// <summary>The transmittance that the frames so far have left in each cell of a slow LC.</summary>
internal sealed class LcState
{
    // An LC that is not linear is taken through repeats one by one, until this much is left of its state, or so often.
    private const double Forgotten = 1e-6;
    private const int MostRepeats = 200;

    private readonly PlaneLayout layout;

    /// <summary>The fraction of a step in its command that a cell has still to make after a whole frame.</summary>
    private readonly double leftAfterFrame;

    private LcState(Workspace memory, DisplayModel display, PlaneLayout layout)
    {
        this.layout = layout;
        var schedule = new FieldSchedule(display, layout.Fields);
        IsLinear = schedule.IsLinear;
        Lag = new(memory, display, layout.Fields);
        leftAfterFrame = SlowLc.Decay(schedule.Slowest, 0, layout.Fields);
        Transmittance = memory.Allocate<float>((long)layout.Subpixels * layout.Width * layout.Height);
        Commands = CommandsOf(memory, display.Panel, layout);
    }

    /// <summary>
    /// Each cell's transmittance as the current frame starts, from 0 to 1 and without the leak, as (subpixel, row,
    /// column).
    /// It means nothing until <see cref="IsKnown"/>.
    /// </summary>
    public View<float> Transmittance { get; }

    /// <summary>False in the first frame, which is taken to follow others like itself.</summary>
    public bool IsKnown { get; private set; }

    public LcLag Lag { get; }

    /// <inheritdoc cref="FieldSchedule.IsLinear"/>
    public bool IsLinear { get; }

    /// <summary>
    /// The transmittance that a code commands, as (subpixel, code), for every value of the code's bytes.
    /// </summary>
    public View<float> Commands { get; }

    private int Pixels => layout.Width * layout.Height;

    /// <summary>Null for an instant panel, which has no state.</summary>
    public static LcState? For(Workspace memory, DisplayModel display, PlaneLayout layout) =>
        SlowLc.IsSlow(display, layout.Fields) ? new(memory, display, layout) : null;

    /// <summary>A panel's <see cref="Commands"/>. Codes past the top count as the top.</summary>
    public static View<float> CommandsOf(Workspace memory, Panel panel, PlaneLayout layout) =>
        memory.Upload<float>([
            .. from subpixel in Enumerable.Range(0, layout.Subpixels)
            from code in Enumerable.Range(0, 1 << (8 * layout.CodeBytes))
            select (float)panel.TransmittanceAboveLeak(Math.Min(code, panel.TopCode), subpixel),
        ]);

    /// <summary>Moves on past a frame's final LC codes, which are shown so many times in a row.</summary>
    public void Advance(IPanelLauncher launcher, View<byte> lc, double times = 1)
    {
        double showings = IsKnown ? times : double.PositiveInfinity;
        IsKnown = true;
        if (!IsLinear)
        {
            for (
                int done = 0;
                done < Math.Min(showings, MostRepeats) && Math.Pow(leftAfterFrame, done) > Forgotten;
                done++
            )
            {
                RunFrame(launcher, lc, carried: 1, gain: 1);
            }
            return;
        }

        // A frame takes the state s to left × s + r, where r is the state in which it leaves a cell that started
        // closed. So n of them take it to leftⁿ × s + r × (1 − leftⁿ) / (1 − left).
        double gain = (1 - Math.Pow(leftAfterFrame, showings)) / (1 - leftAfterFrame);
        RunFrame(launcher, lc, carried: (float)(Math.Pow(leftAfterFrame, showings - 1) / gain), (float)gain);
    }

    /// <summary>Takes the next frame to follow others like itself, as the first does.</summary>
    public void Forget(IPanelLauncher launcher)
    {
        if (IsKnown)
            launcher.Launch(new ClearKernel(Transmittance, Pixels), Pixels, layout.Subpixels);
        IsKnown = false;
    }

    /// <summary>
    /// Scales each state by <paramref name="carried"/>, takes it through the frame, and scales the result by
    /// <paramref name="gain"/>.
    /// </summary>
    private void RunFrame(IPanelLauncher launcher, View<byte> lc, float carried, float gain)
    {
        if (layout.CodeBytes == 1)
            Launch(new ByteSamples(lc));
        else
            Launch(new WordSamples(lc.Cast<ushort>()));

        void Launch<TCodes>(TCodes codes)
            where TCodes : struct, ISamples =>
            launcher.Launch(new FrameKernel<TCodes>(this, codes, carried, gain), Pixels, layout.Subpixels);
    }

    internal readonly struct ClearKernel(View<float> states, int pixels) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> => T.Store(states, y * pixels + x, 0f);
    }

    /// <summary>Takes the cells of pixel x and subpixel y through every field.</summary>
    internal readonly struct FrameKernel<TCodes>(LcState owner, TCodes codes, float carried, float gain) : IKernel
        where TCodes : struct, ISamples
    {
        private readonly LcLag lag = owner.Lag;
        private readonly View<float> states = owner.Transmittance;
        private readonly View<float> commands = owner.Commands;
        private readonly int pixels = owner.Pixels;
        private readonly int fields = owner.layout.Fields;
        private readonly int codeBits = 8 * owner.layout.CodeBytes;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int cell = y * pixels + x;
            T state = T.Load(states, cell) * T.Varying(carried);
            for (int field = 0; field < fields; field++)
            {
                T code = codes.Load<T>(field * states.Length + cell);
                state = lag.AtEnd(field, state, T.Gather(commands, y << codeBits, code));
            }

            T.Store(states, cell, T.AtMost(state * T.Varying(gain), 1f));
        }
    }
}
