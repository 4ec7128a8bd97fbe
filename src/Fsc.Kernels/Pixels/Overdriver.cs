namespace Fsc.Kernels;

/// <summary>
/// Overdrive: rewrites a frame's LC codes so that, as far as it can, a slow panel reaches the transmittances that they
/// stood for.
/// </summary>
internal sealed class Overdriver(IPanelLauncher launcher, PlaneLayout layout, LcCurve curve, LcState state)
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
            launcher.Launch(new Kernel<TCodes>(state, layout, wanted, result), pixels, layout.Subpixels);
    }

    /// <summary>Takes the cells of pixel x and subpixel y through every field.</summary>
    internal readonly struct Kernel<TCodes>(LcState start, PlaneLayout layout, TCodes wanted, LcCodes result) : IKernel
        where TCodes : struct, ISamples
    {
        private readonly LcLag lag = start.Lag;
        private readonly View<float> states = start.Transmittance;
        private readonly View<float> commands = start.Commands;
        private readonly int isFirstFrame = start.IsKnown ? 0 : 1;
        private readonly int pixels = layout.Width * layout.Height;
        private readonly int fields = layout.Fields;
        private readonly int codeBits = 8 * layout.CodeBytes;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int cell = y * pixels + x;
            T state = T.Load(states, cell);
            if (isFirstFrame != 0)
            {
                // There is no state yet, so a trial pass over the fields estimates where a frame like this one leaves
                // the cell.
                state = Wanted<T>(fields - 1, cell, y);
                for (int field = 0; field < fields; field++)
                    state = lag.AtEnd(state, lag.CommandFor(state, Wanted<T>(field, cell, y)));
            }

            for (int field = 0; field < fields; field++)
            {
                T command = lag.CommandFor(state, Wanted<T>(field, cell, y));
                state = lag.AtEnd(state, command);
                result.Store(field * states.Length + cell, y, command);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private T Wanted<T>(int field, int cell, int subpixel)
            where T : struct, ILanes<T> =>
            T.Gather(commands, subpixel << codeBits, wanted.Load<T>(field * states.Length + cell));
    }
}
