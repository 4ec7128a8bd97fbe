namespace Fsc.Kernels;

/// <summary>
/// Overdrive: rewrites a frame's LC codes so that, as far as it can, a slow panel reaches the transmittances that they
/// stood for.
/// </summary>
/// <param name="launcher">Runs the kernel.</param>
/// <param name="layout">The shape of the planes.</param>
/// <param name="curve">From transmittance to code.</param>
/// <param name="commands">From code to transmittance, as <see cref="LcState.Commands"/>.</param>
/// <param name="state">The real LC.</param>
/// <param name="solvedFor">The LC that the codes were solved for; null for an instant one.</param>
internal sealed class Overdriver(
    IPanelLauncher launcher,
    PlaneLayout layout,
    LcCurve curve,
    View<float> commands,
    LcState state,
    LcLag? solvedFor
)
{
    /// <summary>
    /// Rewrites the codes in place, from the state at the start of the frame. The caller advances that state.
    /// </summary>
    public void Apply(View<byte> lc)
    {
        var result = new LcCodes(curve, lc, layout.CodeBytes);
        int pixels = layout.Width * layout.Height;
        if (layout.CodeBytes == 1)
            Launch(new ByteSamples(lc));
        else
            Launch(new WordSamples(lc.Cast<ushort>()));

        void Launch<TCodes>(TCodes wanted)
            where TCodes : struct, ISamples =>
            launcher.Launch(
                new Kernel<TCodes>(state, solvedFor, layout, commands, wanted, result),
                pixels,
                layout.Subpixels
            );
    }

    /// <summary>Takes the cells of pixel x and subpixel y through every field.</summary>
    internal readonly struct Kernel<TCodes>(
        LcState start,
        LcLag? solvedFor,
        PlaneLayout layout,
        View<float> commands,
        TCodes wanted,
        LcCodes result
    ) : IKernel
        where TCodes : struct, ISamples
    {
        private readonly LcLag lag = start.Lag;
        private readonly LcLag assumedLag = solvedFor ?? start.Lag;
        private readonly int assumesLag = solvedFor is null ? 0 : 1;
        private readonly View<float> states = start.Transmittance;
        private readonly int pixels = layout.Width * layout.Height;
        private readonly int fields = layout.Fields;
        private readonly int codeBits = 8 * layout.CodeBytes;

        /// <summary>
        /// With no state yet, passes over the fields estimate where frames like this one leave the cell.
        /// </summary>
        private readonly int trialPasses =
            start.IsKnown ? 0
            : solvedFor is null ? 1
            : 3;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int cell = y * pixels + x;
            RowFactors<T> rows = lag.RowsOf<T>(x);
            T state = trialPasses == 0 ? T.Load(states, cell) : Wanted<T>(fields - 1, cell, y);
            T assumedState = state;
            for (int pass = 0; pass <= trialPasses; pass++)
            {
                for (int field = 0; field < fields; field++)
                {
                    T goal = Wanted<T>(field, cell, y);
                    if (assumesLag != 0)
                    {
                        T inFlash = assumedLag.InFlash(field, rows, assumedState, goal);
                        assumedState = assumedLag.AtEnd(field, assumedState, goal);
                        goal = inFlash;
                    }

                    T command = lag.CommandFor(field, rows, state, goal);
                    state = lag.AtEnd(field, state, command);
                    if (pass == trialPasses)
                        result.Store(field * states.Length + cell, y, command);
                }
            }
        }

        [MethodImpl(AggressiveInlining)]
        private T Wanted<T>(int field, int cell, int subpixel)
            where T : struct, ILanes<T> =>
            T.Gather(commands, subpixel << codeBits, wanted.Load<T>(field * states.Length + cell));
    }
}
