namespace Fsc.Kernels;

/// <summary>Each cell's worst pixel, which is among the samples of every step, so that none depends on luck.</summary>
/// <remarks>
/// Such a pixel costs nothing up to a tolerated error. The excess over that has a Huber loss: quadratic at first, and
/// then linear.
/// </remarks>
internal sealed class WorstPixels<TPanel>
    where TPanel : struct, IPanelModel
{
    // The planes that describe a worst pixel.
    private const int TargetPlane = 0;
    private const int RootsPlane = 3;
    private const int RightPlane = 6;
    private const int DownPlane = 7;
    private const int StrictnessPlane = 8;
    private const int StatePlane = 9;
    private const int Planes = 10;

    /// <summary>
    /// The pixel is evaluated this far off its place, in cells, towards each corner in turn. It is seldom the only one
    /// of its colour.
    /// </summary>
    private const float Jitter = 0.1f;

    private readonly Engine engine;
    private readonly TPanel panel;
    private readonly SampleGrid grid;
    private readonly CheapLab lab;
    private readonly CellColours colours;
    private readonly OptimiserTuning tuning;
    private readonly View<float> surrounds;
    private readonly View<float> pixels;
    private readonly View<float> light;
    private readonly int lightPlanes;
    private int jitterCorner;

    public WorstPixels(OptimiserParts parts, TPanel panel, View<float> surrounds)
    {
        this.surrounds = surrounds;
        engine = parts.Memory.Engine;
        this.panel = panel;
        grid = parts.Grid;
        lab = new(parts.Display.Primaries);
        colours = parts.Survey.Colours;
        tuning = parts.Tuning;
        lightPlanes = parts.Planes;
        pixels = parts.NewCellPlanes(Planes);
        light = parts.NewCellPlanes(lightPlanes);
        Errors = parts.NewCellPlanes(1);
    }

    /// <summary>The pixels' errors when they were last evaluated, each times its strictness.</summary>
    public View<float> Errors { get; }

    /// <summary>
    /// Takes from each cell the extreme pixel with the largest error under the grid's light, and evaluates it.
    /// </summary>
    public void Choose()
    {
        engine.Launch(new ChooseKernel(this), grid.Zones.Count, grid.Phases * grid.Phases);
        Evaluate(0, 0);
    }

    /// <summary>
    /// Evaluates the chosen pixels under the grid's light, and replaces the grid's gradient with theirs.
    /// </summary>
    public void Differentiate()
    {
        jitterCorner = (jitterCorner + 1) % 4;
        Evaluate(jitterCorner % 2 == 0 ? Jitter : -Jitter, jitterCorner / 2 == 0 ? Jitter : -Jitter);
    }

    private void Evaluate(float right, float down)
    {
        engine.Sweep(new LightKernel(this, right, down), grid.Zones.Count, grid.Phases * grid.Phases);
        engine.Launch(new GradientKernel(this), grid.Zones.Count, grid.Phases * grid.Phases);
    }

    internal readonly struct ChooseKernel(WorstPixels<TPanel> owner) : IKernel
    {
        /// <summary>Where no pixel is wrong yet, the one that stands out most is the likeliest to go wrong.</summary>
        private const float DistanceWeight = 0.1f;

        private readonly TPanel panel = owner.panel;
        private readonly SampleGrid grid = owner.grid;
        private readonly CheapLab lab = owner.lab;
        private readonly CellColours colours = owner.colours;
        private readonly View<float> pixels = owner.pixels;
        private readonly View<float> surrounds = owner.surrounds;
        private readonly float prominentDistance = owner.tuning.ProminentDistance;
        private readonly float maskingPerColour = owner.tuning.Masking / 3;
        private readonly float reserve = owner.tuning.HighlightReserve;
        private readonly float extraStrictness = owner.tuning.Strictness - 1;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int index = grid.IndexOf(x, y);
            Rgb<T> surround = Rgb<T>.Load(surrounds, grid.IndexOf(x, 0), grid.Pitch);
            T worst = -1f;
            for (int extreme = 0; extreme < CellColours.Extremes; extreme++)
                worst = Consider(extreme, index, surround, worst);
        }

        /// <summary>
        /// Scores one extreme pixel, keeps it if it is worse than the worst so far, and returns the greater score.
        /// </summary>
        [MethodImpl(AggressiveOptimization)]
        private T Consider<T>(int extreme, int index, in Rgb<T> surround, T worst)
            where T : struct, ILanes<T>
        {
            // A pixel that stands out from its surround is judged more strictly, and taken to be a little brighter.
            Rgb<T> colour = colours.Extreme<T>(extreme, index);
            T distance = LaneMath.Length(colour - surround);
            T prominence = LaneMath.Clamp(
                distance / T.MulAdd(surround.Sum(), maskingPerColour, prominentDistance) - 1f
            );
            T strictness = T.MulAdd(prominence, extraStrictness, 1f);
            Rgb<T> target = colour * colour;
            target *= T.MulAdd(prominence * reserve, 1f - target.Largest(), 1f);

            // Show it under the light at the centre of its cell.
            T.Store(grid.States, index, colours.State<T>(extreme, index));
            panel.SetTransmittances(grid, index, target);
            XyzRoots<T> roots = lab.Roots(target);
            T error = CheapLab.Difference(roots, lab.Roots(panel.Shown<T>(grid, index)));
            T score = T.MulAdd(error, strictness, distance * DistanceWeight);

            KeepIfWorse(index + TargetPlane * grid.Size, worst, score, target.R, target.G, target.B);
            KeepIfWorse(index + RootsPlane * grid.Size, worst, score, roots.X, roots.Y, roots.Z);
            T right = colours.Right<T>(extreme, index);
            T down = colours.Down<T>(extreme, index);
            KeepIfWorse(index + RightPlane * grid.Size, worst, score, right, down, strictness);
            int state = index + StatePlane * grid.Size;
            T.Store(pixels, state, T.IfLess(worst, score, colours.State<T>(extreme, index), T.Load(pixels, state)));
            return T.Max(worst, score);
        }

        /// <summary>
        /// Stores three values in consecutive planes, in the lanes whose score is above the worst so far.
        /// </summary>
        [MethodImpl(AggressiveOptimization)]
        private void KeepIfWorse<T>(int at, T worst, T score, T first, T second, T third)
            where T : struct, ILanes<T>
        {
            T.Store(pixels, at, T.IfLess(worst, score, first, T.Load(pixels, at)));
            T.Store(pixels, at + grid.Size, T.IfLess(worst, score, second, T.Load(pixels, at + grid.Size)));
            T.Store(pixels, at + 2 * grid.Size, T.IfLess(worst, score, third, T.Load(pixels, at + 2 * grid.Size)));
        }
    }

    /// <summary>
    /// The light at each pixel's own place, by a parabola along each axis. It also clears the gradient.
    /// </summary>
    internal readonly struct LightKernel(WorstPixels<TPanel> owner, float jitterRight, float jitterDown) : IRowKernel
    {
        private readonly SampleGrid grid = owner.grid;
        private readonly View<float> pixels = owner.pixels;
        private readonly View<float> result = owner.light;
        private readonly int planes = owner.lightPlanes;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int left, int right, int y)
            where T : struct, ILanes<T>
        {
            int own = grid.IndexOf(0, y);
            int toLeft = grid.Shifted(0, y, -1, 0) - own;
            int toRight = grid.Shifted(0, y, 1, 0) - own;
            int above = grid.Shifted(0, y, 0, -1) - own;
            int below = grid.Shifted(0, y, 0, 1) - own;
            View<float> light = grid.Light;
            for (int x = left; x < right; x += T.Count)
            {
                var zone = new Neighbours<T>(grid.Zones, x);
                T across = T.Load(pixels, own + x + RightPlane * grid.Size) + jitterRight;
                T down = T.Load(pixels, own + x + DownPlane * grid.Size) + jitterDown;
                T column = T.MulAdd(zone.Column, grid.Phases, y % grid.Phases);
                T row = T.MulAdd(zone.Row, grid.Phases, y / grid.Phases);
                LagrangeWeights(across, column, grid.Zones.Columns * grid.Phases, out T leftWeight, out T rightWeight);
                LagrangeWeights(down, row, grid.Zones.Rows * grid.Phases, out T aboveWeight, out T belowWeight);
                T ownWeight = 1f - leftWeight - rightWeight - aboveWeight - belowWeight;
                for (int plane = 0, at = own + x; plane < planes; plane++, at += grid.Size)
                {
                    T sum = T.Load(light, at) * ownWeight;
                    sum = T.MulAdd(T.Load(light, at + toLeft), leftWeight, sum);
                    sum = T.MulAdd(T.Load(light, at + toRight), rightWeight, sum);
                    sum = T.MulAdd(T.Load(light, at + above), aboveWeight, sum);
                    sum = T.MulAdd(T.Load(light, at + below), belowWeight, sum);
                    T.Store(result, at, T.AtLeast(sum, 0f));
                    T.Store(grid.Gradient, at, 0f);
                }
            }
        }

        /// <summary>
        /// Lagrange's weights for the cells on either side. At the panel's edge the parabola is a line.
        /// </summary>
        [MethodImpl(AggressiveOptimization)]
        private static void LagrangeWeights<T>(T offset, T cell, int cells, out T before, out T after)
            where T : struct, ILanes<T>
        {
            T half = offset * 0.5f;
            before = T.IfLess(cell, 1f, 0f, T.IfLess(cell, cells - 1, half * (offset - 1f), -offset));
            after = T.IfLess(cell, 1f, offset, T.IfLess(cell, cells - 1, half * (offset + 1f), 0f));
        }
    }

    /// <summary>
    /// Stores each pixel's error and adds its gradient. That goes to the light at the cell's centre, which is near
    /// enough for a direction.
    /// </summary>
    internal readonly struct GradientKernel(WorstPixels<TPanel> owner) : IKernel
    {
        private readonly TPanel panel = owner.panel;
        private readonly SampleGrid grid = owner.grid with
        {
            Light = owner.light,
            States = owner.pixels.Slice(StatePlane * owner.grid.Size),
        };
        private readonly CheapLab lab = owner.lab;
        private readonly View<float> pixels = owner.pixels;
        private readonly View<float> errors = owner.Errors;
        private readonly float weight = owner.tuning.WorstWeight;
        private readonly float tolerated = owner.tuning.ToleratedError;
        private readonly float largeExcess = owner.tuning.LargeExcess;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int index = grid.IndexOf(x, y);
            panel.SetTransmittances(grid, index, Rgb<T>.Load(pixels, index + TargetPlane * grid.Size, grid.Size));
            XyzRoots<T> wanted = XyzRoots<T>.Load(pixels, index + RootsPlane * grid.Size, grid.Size);
            Rgb<T> direction = lab.Gradient(wanted, lab.Roots(panel.Shown<T>(grid, index)), out T error);
            T strictness = T.Load(pixels, index + StrictnessPlane * grid.Size);
            error *= strictness;
            T.Store(errors, index, error);
            T excess = T.AtMost(T.AtLeast(error - tolerated, 0f), largeExcess);
            panel.AddGradient(grid, index, panel.Uncompensated(grid, index, direction * (excess * weight)));
        }
    }
}
