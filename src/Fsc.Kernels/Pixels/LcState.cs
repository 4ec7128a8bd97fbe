namespace Fsc.Kernels;

/// <summary>The transmittance that the frames so far have left in each cell of a slow LC.</summary>
internal sealed class LcState
{
    private readonly PlaneLayout layout;

    /// <summary>The fraction of a step in its command that a cell has still to make after a whole frame.</summary>
    private readonly double leftAfterFrame;

    private LcState(Workspace memory, DisplayModel display, PlaneLayout layout)
    {
        this.layout = layout;
        FieldBudget budget = SlowLc.BudgetOf(display, layout.Fields);
        Lag = new(budget);
        leftAfterFrame = Math.Pow(budget.LagAtEnd, layout.Fields);
        Transmittance = memory.Allocate<float>((long)layout.Subpixels * layout.Width * layout.Height);

        // Codes past the top count as the top.
        IEnumerable<float> commands =
            from subpixel in Enumerable.Range(0, layout.Subpixels)
            from code in Enumerable.Range(0, 1 << (8 * layout.CodeBytes))
            select (float)display.Panel.TransmittanceAboveLeak(Math.Min(code, display.Panel.TopCode), subpixel);
        Commands = memory.Upload<float>([.. commands]);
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

    /// <summary>
    /// The transmittance that a code commands, as (subpixel, code), for every value of the code's bytes.
    /// </summary>
    public View<float> Commands { get; }

    private int Pixels => layout.Width * layout.Height;

    /// <summary>Null for an instant panel, which has no state.</summary>
    public static LcState? For(Workspace memory, DisplayModel display, PlaneLayout layout) =>
        SlowLc.IsSlow(display, layout.Fields) ? new(memory, display, layout) : null;

    /// <summary>Moves on past a frame's final LC codes, which are shown so many times in a row.</summary>
    public void Advance(IPanelLauncher launcher, View<byte> lc, double times = 1)
    {
        // A frame takes the state s to left × s + r, where r is the state in which it leaves a cell that started
        // closed. So n of them take it to leftⁿ × s + r × (1 − leftⁿ) / (1 − left).
        double showings = IsKnown ? times : double.PositiveInfinity;
        double gain = (1 - Math.Pow(leftAfterFrame, showings)) / (1 - leftAfterFrame);
        RunFrame(launcher, lc, carried: (float)(Math.Pow(leftAfterFrame, showings - 1) / gain), (float)gain);
        IsKnown = true;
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
                state = lag.AtEnd(state, T.Gather(commands, y << codeBits, code));
            }

            T.Store(states, cell, T.AtMost(state * T.Varying(gain), 1f));
        }
    }
}
