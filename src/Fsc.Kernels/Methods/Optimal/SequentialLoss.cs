namespace Fsc.Kernels;

/// <summary>Error for the still eye and breakup for the moving one, on a panel without filters.</summary>
internal sealed class SequentialLoss<TFit>(DisplayModel display, int fields, float errorWeight, float breakupWeight) : IDriveLoss
    where TFit : struct, IFieldFit
{
    private readonly CheapLab lab = new(display.Primaries);
    private readonly float leak = (float)display.Panel.Leak;

    public void Differentiate(Engine engine, in SampleGrid grid, EyeStep eye)
    {
        int samples = grid.Phases * grid.Phases;
        engine.Launch(new OpenKernel(grid, fields, leak), grid.Zones.Count, samples);
        engine.Sweep(new SeeKernel(grid, lab, eye, fields, leak, errorWeight, breakupWeight), grid.Zones.Count, samples);
        engine.Sweep(new PullKernel(grid, eye, fields, leak), grid.Zones.Count, samples);
    }

    [MethodImpl(AggressiveInlining)]
    private static Rgb<T> Needed<T>(in SampleGrid grid, int index, int fields, float leak)
        where T : struct, ILanes<T>
    {
        Rgb<T> needed = grid.Target<T>(index);
        for (int field = 0; leak > 0 && field < fields; field++)
            needed = needed.Plus(grid.LightOf<T>(field, index), -leak);
        return needed.AtLeast(0f) * (1 / (1 - leak));
    }

    internal readonly struct OpenKernel(SampleGrid grid, int fields, float leak) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int i = grid.Origin + y * grid.Pitch + x;
            default(TFit).Open(grid, i, Needed<T>(grid, i, fields, leak));
        }
    }

    internal readonly struct SeeKernel(SampleGrid grid, CheapLab lab, EyeStep eye, int fields, float leak, float errorWeight, float breakupWeight) : IRowKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int left, int right, int y)
            where T : struct, ILanes<T>
        {
            int own = grid.Shifted(0, y, eye, 0), before = grid.Shifted(0, y, eye, -1), after = grid.Shifted(0, y, eye, 1), last = grid.Shifted(0, y, eye, 2);
            for (int x = left; x < right; x += T.Count)
            {
                Rgb<T> still = Emitted<T>(1, own + x), moving = still + Emitted<T>(0, before + x), wanted = lab.Roots(grid.Target<T>(own + x));
                still += Emitted<T>(0, own + x);
                for (int field = 2; field < fields; field++)
                {
                    still += Emitted<T>(field, own + x);
                    moving += Emitted<T>(field, after + (field - 2) * (last - after) + x);
                }

                lab.Gradient<T>(wanted, lab.Roots(still), errorWeight, 0.15f).Store(grid.Still, own + x, grid.Size);
                lab.Gradient(wanted, lab.Roots(moving), Inside<T>(x, y), 0.5f).Store(grid.Moving, own + x, grid.Size);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private Rgb<T> Emitted<T>(int field, int index)
            where T : struct, ILanes<T> => grid.LightOf<T>(field, index) * T.MulAdd(T.Load(grid.Passes, index + field * grid.Size), 1 - leak, leak);

        /// <summary>The weight of breakup: nil where a field would come from beyond the panel's edge.</summary>
        [MethodImpl(AggressiveOptimization)]
        private T Inside<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            var zone = new Neighbours<T>(grid.Zones, x);
            T place = T.MulAdd(zone.Column, grid.Phases, y % grid.Phases);
            int length = grid.Zones.Columns * grid.Phases, step = eye.Right + eye.Down;
            if (eye.Down != 0)
                (place, length) = (T.MulAdd(zone.Row, grid.Phases, y / grid.Phases), grid.Zones.Rows * grid.Phases);
            T first = place - step, last = place + step * (fields - 2);
            return T.IfLess(T.Min(first, last), 0f, 0f, T.IfLess(T.Max(first, last), length, breakupWeight, 0f));
        }
    }

    internal readonly struct PullKernel(SampleGrid grid, EyeStep eye, int fields, float leak) : IRowKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int left, int right, int y)
            where T : struct, ILanes<T>
        {
            int own = grid.Shifted(0, y, eye, 0), before = grid.Shifted(0, y, eye, 1), after = grid.Shifted(0, y, eye, -1), last = grid.Shifted(0, y, eye, -2);
            for (int x = left; x < right; x += T.Count)
                default(TFit).Pull(grid, new(own + x, before + x, after + x, last + x), Needed<T>(grid, own + x, fields, leak));
        }
    }
}
