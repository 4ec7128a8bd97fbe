namespace Fsc.Kernels;

/// <summary>An LC that lags each field's value by a first-order law. A frame is taken to follow one like itself.</summary>
internal static class SlowLc
{
    public static FieldBudget BudgetOf(DisplayModel display, int fields) => fields > 1 ? display.Timing?.Budget(display.FrameRate * fields) ?? default : default;

    /// <summary>The shares of a field's own value, and of each earlier one's, in what passes during its flash.</summary>
    public static float[] Shares(DisplayModel display, int fields)
    {
        FieldBudget budget = BudgetOf(display, fields);
        return budget.LagInFlash < 1e-7 ? [1] : [.. Enumerable.Range(0, fields).Select(age => (float)((age == 0 ? 1 - budget.LagInFlash : 0)
            + budget.LagInFlash * (1 - budget.LagAtEnd) * Math.Pow(budget.LagAtEnd, (age + fields - 1) % fields) / (1 - Math.Pow(budget.LagAtEnd, fields))))];
    }
}

/// <summary>Rewrites a frame's LC codes so that a slow panel passes what they stood for, as far as its range allows.</summary>
internal sealed class Overdriver(Workspace memory, DisplayModel display, PlaneLayout layout, LcCurve curve)
{
    private readonly FieldBudget budget = SlowLc.BudgetOf(display, layout.Fields);
    private readonly View<float> openness = memory.Upload<float>([.. Enumerable.Range(0, display.Panel.TopCode + 1).Select(code => (float)display.Panel.Openness(code, 0))]);

    public void Apply(View<byte> lc)
    {
        int size = layout.LcBytes / layout.CodeBytes / layout.Fields;
        var codes = new LcCodes(curve, lc, layout.CodeBytes);
        if (layout.CodeBytes == 1)
            memory.Engine.Launch(new Kernel<ByteSamples>(new(lc), codes, openness, size, layout.Fields, (float)budget.LagInFlash, (float)budget.LagAtEnd), size);
        else
            memory.Engine.Launch(new Kernel<WordSamples>(new(lc.Cast<ushort>()), codes, openness, size, layout.Fields, (float)budget.LagInFlash, (float)budget.LagAtEnd), size);
    }

    internal readonly struct Kernel<TCodes>(TCodes wanted, LcCodes codes, View<float> openness, int size, int fields, float lagInFlash, float lagAtEnd) : IKernel
        where TCodes : struct, ISamples
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            // A first lap finds the state in which the frame leaves the cell.
            T state = T.Gather(openness, 0, wanted.Load<T>((fields - 1) * size + x));
            for (int step = 0; step < 2 * fields; step++)
            {
                int i = step % fields * size + x;
                T drive = FitMath.Clamp(T.MulAdd(state, -lagInFlash, T.Gather(openness, 0, wanted.Load<T>(i))) / (1 - lagInFlash));
                state = T.MulAdd(state - drive, lagAtEnd, drive);
                if (step >= fields)
                    codes.Store(i, 0, drive);
            }
        }
    }
}
