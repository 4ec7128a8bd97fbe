namespace Fsc.Kernels;

/// <summary>Error for the still eye and breakup for the moving one, on a panel with several fields.</summary>
/// <remarks>
/// The eye goes right, down, left and up in turn. Mostly it is fast, and moves one cell from each field to the next, so
/// that the neighbouring samples are what it sees. Now and then it is slow, and each field gets samples of its own, a
/// few pixels apart under one light.
/// </remarks>
internal sealed class SequentialLoss<TPanel>(
    MethodContext context,
    TPanel panel,
    IOptimalSettings method,
    double breakupWeight
) : IDriveLoss
    where TPanel : struct, ISequentialPanel
{
    // One step in so many is the slow eye's. It costs about two of the others, which a still can afford more often.
    private const int SlowPeriod = 6;
    private const int SlowPeriodInFirstFrame = 3;

    /// <summary>The slow eye crosses the picture in so many frames: 6 pixels a frame at 768 wide.</summary>
    private const double SlowCrossingFrames = 128;

    /// <summary>A slow eye sees about half the breakup, which this makes count as much.</summary>
    private const double SlowWeight = 2;

    private static readonly (int Right, int Down)[] Directions = [(1, 0), (0, 1), (-1, 0), (0, -1)];

    private readonly CheapLab lab = new(context.Display.Primaries);
    private readonly float errorWeight = (float)method.ErrorWeight;
    private readonly float mostEmphasis = method.Tuning.MostEmphasis;
    private long fastSteps;
    private long slowSteps;

    public void Differentiate(in SampleGrid grid, PictureSampler sampler)
    {
        sampler.Next();
        int period = context.FrameIndex == 0 ? SlowPeriodInFirstFrame : SlowPeriod;
        if ((fastSteps + slowSteps + 1) % period == 0)
            ForSlowEye(grid, sampler);
        else
            ForFastEye(grid);
    }

    /// <summary>The layer of samples in which the slow eye sees a field. The dominant field's is 0.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int LayerOf(int field) =>
        field <= SampleGrid.DominantField ? SampleGrid.DominantField - field : field;

    private void ForFastEye(in SampleGrid grid)
    {
        (int right, int down) = Directions[fastSteps++ % Directions.Length];
        int samples = grid.Phases * grid.Phases;
        var eyes = new EyeKernel(panel, grid, lab, right, down, 0, errorWeight, mostEmphasis, (float)breakupWeight);
        context.Engine.Launch(new SolveKernel(panel, grid), grid.Zones.Count, samples);
        context.Engine.Sweep(eyes, grid.Zones.Count, samples);
        var backpropagate = new BackpropagateKernel(panel, grid, right, down, FieldGradients.AllFields);
        context.Engine.Sweep(backpropagate, grid.Zones.Count, samples);
    }

    private void ForSlowEye(in SampleGrid grid, PictureSampler sampler)
    {
        (int right, int down) = Directions[slowSteps++ % Directions.Length];
        int samples = grid.Phases * grid.Phases;
        int pixelsPerField = Math.Max(1, (int)Math.Round(sampler.PictureWidth / SlowCrossingFrames / grid.Fields));
        for (int field = 0; field < grid.Fields; field++)
        {
            int distance = pixelsPerField * (field - SampleGrid.DominantField);
            if (field != SampleGrid.DominantField)
                sampler.SampleBeside(LayerOf(field), right * distance, down * distance);
            context.Engine.Launch(new SolveKernel(panel, grid.Layer(LayerOf(field))), grid.Zones.Count, samples);
        }

        float weight = (float)(SlowWeight * breakupWeight);
        var eyes = new EyeKernel(panel, grid, lab, 0, 0, grid.LayerSize, errorWeight, mostEmphasis, weight);
        context.Engine.Sweep(eyes, grid.Zones.Count, samples);
        for (int field = 0; field < grid.Fields; field++)
        {
            var backpropagate = new BackpropagateKernel(panel, grid.Layer(LayerOf(field)), 0, 0, field);
            context.Engine.Sweep(backpropagate, grid.Zones.Count, samples);
        }
    }

    /// <summary>Runs the pixel solver on each sample.</summary>
    internal readonly struct SolveKernel(TPanel panel, SampleGrid grid) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> =>
            panel.SetTransmittances(grid, grid.IndexOf(x, y), grid.Target<T>(grid.IndexOf(x, y)));
    }

    /// <summary>
    /// Adds up the fields as the still eye and the moving eye see them, and stores each loss's gradient with respect to
    /// that sum.
    /// </summary>
    /// <remarks>
    /// From each field to the next, a fast eye moves eyeRight and eyeDown cells. For a slow eye these are 0, and
    /// layerSize leads to each field's own layer of samples.
    /// </remarks>
    internal readonly struct EyeKernel(
        TPanel panel,
        SampleGrid grid,
        CheapLab lab,
        int eyeRight,
        int eyeDown,
        int layerSize,
        float errorWeight,
        float mostEmphasis,
        float breakupWeight
    ) : IRowKernel
    {
        /// <summary>
        /// From this error on, the gradient grows with the error, so that large errors count for more.
        /// </summary>
        private const float VisibleError = 1.2f;

        // The differences under which the two losses are quadratic.
        private const float ErrorRounding = 0.8f;
        private const float BreakupRounding = 0.4f;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int left, int right, int y)
            where T : struct, ILanes<T>
        {
            int own = grid.IndexOf(0, y);
            int firstField = grid.Shifted(0, y, -eyeRight, -eyeDown);
            int thirdField = grid.Shifted(0, y, eyeRight, eyeDown);
            int fourthField = grid.Shifted(0, y, 2 * eyeRight, 2 * eyeDown);
            for (int x = left; x < right; x += T.Count)
            {
                Rgb<T> moving = Emitted<T>(0, firstField + x) + Emitted<T>(SampleGrid.DominantField, own + x);
                for (int field = 2; field < grid.Fields; field++)
                    moving += Emitted<T>(field, thirdField + (field - 2) * (fourthField - thirdField) + x);

                XyzRoots<T> wanted = lab.Roots(grid.Target<T>(own + x));
                XyzRoots<T> still = lab.Roots(panel.Shown<T>(grid, own + x));
                ErrorGradient(wanted, still).Store(grid.StillGradient, own + x, grid.Size);
                lab.Gradient(wanted, lab.Roots(moving), BreakupWeightAt<T>(x, y), BreakupRounding)
                    .Store(grid.MovingGradient, own + x, grid.Size);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private Rgb<T> ErrorGradient<T>(in XyzRoots<T> wanted, in XyzRoots<T> seen)
            where T : struct, ILanes<T>
        {
            Rgb<T> gradient = lab.Gradient<T>(wanted, seen, errorWeight, ErrorRounding, out T error);
            return gradient * T.Min(T.Max(error * (1 / VisibleError), 1f), mostEmphasis);
        }

        [MethodImpl(AggressiveInlining)]
        private Rgb<T> Emitted<T>(int field, int index)
            where T : struct, ILanes<T> => panel.Emitted<T>(grid, field, index, index + LayerOf(field) * layerSize);

        /// <summary>The weight of breakup, or 0 where a field would come from beyond the panel's edge.</summary>
        [MethodImpl(AggressiveOptimization)]
        private T BreakupWeightAt<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            var zone = new Neighbours<T>(grid.Zones, x);
            T place = T.MulAdd(zone.Column, grid.Phases, y % grid.Phases);
            int length = grid.Zones.Columns * grid.Phases;
            if (eyeDown != 0)
            {
                place = T.MulAdd(zone.Row, grid.Phases, y / grid.Phases);
                length = grid.Zones.Rows * grid.Phases;
            }

            T first = place - (eyeRight + eyeDown);
            T last = place + (eyeRight + eyeDown) * (grid.Fields - 2);
            return T.IfLess(T.Min(first, last), 0f, 0f, T.IfLess(T.Max(first, last), length, breakupWeight, 0f));
        }
    }

    /// <summary>Takes the eyes' gradients back through the pixel solver to each field's backlight.</summary>
    /// <remarks>
    /// Its shifts are the opposite of <see cref="EyeKernel"/>'s: they lead from a sample to where its fields are seen.
    /// </remarks>
    internal readonly struct BackpropagateKernel(
        TPanel panel,
        SampleGrid grid,
        int eyeRight,
        int eyeDown,
        int seenField
    ) : IRowKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int left, int right, int y)
            where T : struct, ILanes<T>
        {
            int own = grid.IndexOf(0, y);
            int firstField = grid.Shifted(0, y, eyeRight, eyeDown);
            int thirdField = grid.Shifted(0, y, -eyeRight, -eyeDown);
            int fourthField = grid.Shifted(0, y, -2 * eyeRight, -2 * eyeDown);
            for (int x = left; x < right; x += T.Count)
            {
                panel.Backpropagate<T>(grid, new(own + x, firstField + x, thirdField + x, fourthField + x, seenField));
                if (seenField is FieldGradients.AllFields or SampleGrid.DominantField)
                    panel.BackpropagateState<T>(grid, own + x);
            }
        }
    }
}
