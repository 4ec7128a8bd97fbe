namespace Fsc.Kernels;

/// <summary>Adam (Kingma and Ba 2015) on the square roots of all drives, through the PSF, on fresh samples of the picture at each step.</summary>
/// <remarks>Each zone's steps are as long as the picture around it has lately changed, so a still scene comes to rest.</remarks>
internal sealed class DriveOptimiser
{
    /// <summary>The root of a dark LED. At 0 it would have no gradient.</summary>
    private const float Dark = 0.005f;

    /// <summary>The longest step; its length for each unit of change in the picture; and the share of it that lasts to the next frame.</summary>
    private const float MostRate = 0.04f, RatePerChange = 0.6f, Cooling = 0.85f;

    /// <summary>As many as keep a step's planes in a core's own cache.</summary>
    private const double WantedSamples = 6912;

    private static readonly EyeStep[] Directions = [new(1, 0), new(0, 1), new(-1, 0), new(0, -1)];

    private readonly MethodContext context;
    private readonly IOptimalSettings method;
    private readonly IDriveLoss loss;
    private readonly PsfLattice lattice;
    private readonly SampleGrid grid;
    private readonly LazyPicture picture;
    private readonly ZoneStatistics<MeanAndPeak> colours;
    private readonly CutDetector cuts;
    private readonly PowerBudget budget;
    private readonly View<int> places;
    private readonly View<float> roots, gradient, momentum, variance, rates, seen, change;
    private readonly int planes;
    private long steps;

    /// <param name="context">The frames.</param>
    /// <param name="method">The settings.</param>
    /// <param name="loss">What is to be least, besides power.</param>
    /// <param name="planes">Three for each field; or one, for white LEDs.</param>
    public DriveOptimiser(MethodContext context, IOptimalSettings method, IDriveLoss loss, int planes)
    {
        (this.context, this.method, this.loss, this.planes) = (context, method, loss, planes);
        Workspace memory = context.Memory;
        int zones = context.Zones.Count;
        lattice = new(memory, context.Display.Backlight, Math.Clamp((int)Math.Round(Math.Sqrt(WantedSamples / zones)), 2, 16), planes);
        grid = new(lattice, context.Zones, (planes + 2) / 3);
        (colours, cuts) = (context.CreateStatistics(new MeanAndPeak(), detail: MeasureDetail.EveryColour), new(context, method.Cut));
        picture = colours.Picture;
        places = memory.Upload<int>(SampleKernel.Places(grid));
        (roots, gradient, momentum, variance) = (lattice.NewRows(planes), lattice.NewRows(planes), lattice.NewRows(planes), lattice.NewRows(planes));
        (rates, change, seen) = (memory.Allocate<float>(zones), memory.Allocate<float>(zones), memory.Allocate<float>(4 * zones));
        budget = new(context, lattice, planes, method);
    }

    /// <summary>Takes its steps on the current frame, and sets the drives.</summary>
    public void Plan()
    {
        Engine engine = context.Engine;
        int zones = context.Zones.Count;
        bool first = context.FrameIndex == 0;
        context.Plan(new ChangeKernel(colours.Measure().Values, seen, change));
        cuts.Look();

        // The first frame has been worked to the end, so nothing is left over from it.
        context.Plan(new RateKernel(change, context.Zones, cuts.IsCut, context.FrameIndex == 1 ? 0 : Cooling, rates));
        engine.Launch(new RestartKernel(this), zones, planes);
        int count = first ? method.FirstSteps : method.Steps;
        for (int step = 0; step < count; step++, steps++)
        {
            // The R2 sequence (Roberts 2018) covers a cell evenly at every length.
            var sampler = new SampleKernel(picture.Picture, grid, places, (float)((0.5 + steps * 0.7548776662466927) % 1), (float)((0.5 + steps * 0.5698402909980532) % 1));
            engine.SweepEach(sampler, context.Zones.Columns * grid.Phases, context.Zones.Rows * grid.Phases);
            lattice.Forward();
            loss.Differentiate(engine, grid, Directions[steps % 4]);
            lattice.Backward(grid.Light, gradient);
            budget.Reprice();
            engine.Launch(new AdamKernel(this, (float)Math.Pow(first ? 0.05 : 0.25, (double)step / count)), zones, planes);
        }

        budget.SetDrives();
    }

    /// <summary>How much each zone's mean colour and peak have moved since the last frame, in square roots.</summary>
    internal readonly struct ChangeKernel(View<float> now, View<float> seen, View<float> change) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            Rgb<T> colour = Rgb<T>.Load(now, x, change.Length), before = Rgb<T>.Load(seen, x, change.Length);
            colour = new(T.Sqrt(colour.R), T.Sqrt(colour.G), T.Sqrt(colour.B));
            T peak = T.Sqrt(T.Load(now, 3 * change.Length + x));
            T.Store(change, x, T.MulAdd(T.Abs(peak - T.Load(seen, 3 * change.Length + x)), 0.5f, LaneMath.Length(colour - before)));
            colour.Store(seen, x, change.Length);
            T.Store(seen, 3 * change.Length + x, peak);
        }
    }

    internal readonly struct RateKernel(View<float> change, ZoneGrid zones, View<float> isCut, float keep, View<float> rates) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            var neighbours = new Neighbours<T>(zones, x);
            T sum = T.Load(change, x) * 3f;
            for (int i = 0; i < 9; i++)
                sum += T.Gather(change, 0, neighbours.InBlock(i));
            T left = T.Load(rates, x) * keep;
            T.Store(rates, x, T.Min(T.Max(T.MulAdd(sum, RatePerChange / 12, T.Read(isCut, 0)), T.IfLess(left, 2e-4f, 0f, left)), MostRate));
        }
    }

    /// <summary>After a cut, starts again from drives that can show nearly any picture.</summary>
    internal readonly struct RestartKernel(DriveOptimiser state) : IKernel
    {
        private readonly ZoneValues colours = state.colours.Values;
        private readonly View<float> isCut = state.cuts.IsCut, roots = state.roots, drives = state.lattice.Drives, momentum = state.momentum, variance = state.variance;
        private readonly int origin = state.grid.Origin, pitch = state.grid.Pitch, planes = state.planes;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            if (T.Read(isCut, 0) == 0)
                return;
            int i = origin + y * pitch + x;
            Rgb<T> mean = colours.MeanRgb<T>(0, x), share = StartColours.Of(planes, y / 3, mean * ((T)1f / T.Max(mean.Largest(), 1e-12f)));
            T drive = T.Min(T.IfLess(y % 3, 1f, share.R, T.IfLess(y % 3, 2f, share.G, share.B)) * colours.Max<T>(0, x), 1f);
            T.Store(roots, i, T.Sqrt(drive + Dark * Dark));
            T.Store(drives, i, drive);
            T.Store(momentum, i, 0f);
            T.Store(variance, i, 0f);
        }
    }

    /// <summary>With these two decays a first step is 0.9 of a full one, so no bias needs correcting.</summary>
    internal readonly struct AdamKernel(DriveOptimiser state, float share) : IKernel
    {
        private readonly View<float> gradient = state.gradient, roots = state.roots, drives = state.lattice.Drives, momentum = state.momentum, variance = state.variance;
        private readonly View<float> rates = state.rates, price = state.budget.Price;
        private readonly int origin = state.grid.Origin, pitch = state.grid.Pitch;
        private readonly float perSample = 1f / state.lattice.Samples, top = MathF.Sqrt((float)state.context.Display.Backlight.Headroom + Dark * Dark);

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int i = origin + y * pitch + x;
            T root = T.Load(roots, i), slope = T.MulAdd(T.Load(gradient, i), perSample, T.Read(price, 0)) * root, spread = T.Load(variance, i);

            // Near a singular mix a gradient can be anything. One such must not stall the zone.
            slope = T.IfLess(T.Abs(slope), 100f, slope, T.IfLess(slope, 0f, -100f, 100f));
            T mean = T.MulAdd(T.Load(momentum, i), 0.8f, slope * 0.2f);
            spread = T.Max(T.MulAdd(spread, 0.95f, slope * slope * 0.05f), 1e-12f);
            root = T.Min(T.Max(root - mean / T.Sqrt(spread) * (T.Load(rates, x) * share), Dark), top);
            T.Store(momentum, i, T.IfLess(T.Abs(mean), 1e-20f, 0f, mean));
            T.Store(variance, i, spread);
            T.Store(roots, i, root);
            T.Store(drives, i, (root - Dark) * (root + Dark));
        }
    }
}
