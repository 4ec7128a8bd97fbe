namespace Fsc.Kernels;

/// <summary>Optimises all drives together, through the PSF and the LC's lag. docs/optimal.md describes how.</summary>
/// <remarks>
/// <para>Start at <see cref="Plan"/>. The parts are in these folders, each using only those before it:</para>
/// <list type="number">
/// <item>Settings: the methods' options, and the constants that a search has set.</item>
/// <item>Sampling: the cells, and the pixels that stand for them.</item>
/// <item>Fits: the pixel solvers, with their derivatives.</item>
/// <item>Loss: what is minimised.</item>
/// <item>Descent: the steps, and the price of power.</item>
/// <item>Starts: where a frame's steps start from.</item>
/// </list>
/// </remarks>
internal sealed class DriveOptimiser<TFit>
    where TFit : struct, IFit
{
    // So many steps share one sample of pixels, and one choice of the worst. Each costs a good part of a step.
    private const int StepsPerSample = 2;
    private const int StepsPerChoice = 8;

    private readonly OptimiserParts parts;
    private readonly Loss<TFit> loss;
    private readonly Adam adam;
    private readonly StartChoice<TFit> start;
    private readonly PowerPrice price;
    private readonly View<float> values;

    public DriveOptimiser(MethodContext context, IOptimalSettings method, TFit fit, FilterTable filters)
    {
        parts = new(context, method);
        loss = new(parts, fit, filters);
        adam = new(parts);
        start = new(parts, loss, adam);
        price = new(parts);
        values = parts.NewCellPlanes(1);
    }

    /// <summary>Optimises the drives for the current frame, and hands them to the method's context.</summary>
    public void Plan()
    {
        bool isFirst = parts.Context.HasTimeToConverge;
        IOptimalSettings settings = parts.Context.Method as IOptimalSettings ?? parts.Method;
        bool hasNewAim = !ReferenceEquals(parts.Method, settings);
        parts.Method = settings;
        price.StartFrame(hasNewAim);
        int steps = isFirst ? parts.Method.FirstSteps : parts.Method.Steps;
        float decay = isFirst ? parts.Tuning.FirstDecay : parts.Tuning.Decay;
        var terms = new DriveTerms(parts, price.Value, adam.Zones.LastRoots);

        parts.Survey.Take();
        loss.TakeNewPixels();
        start.Choose(terms, hasNewAim);
        for (int step = 0; step < steps; step++)
        {
            if (step > 0 && (isFirst || step % StepsPerSample == 0))
                loss.TakeNewPixels();
            loss.Light(adam.Zones.Rounded);
            if (step % StepsPerChoice == (isFirst ? 0 : StepsPerChoice / 2))
                loss.ChooseWorstPixels();
            loss.Evaluate(values, differentiate: true);

            // Steps shrink towards the frame's end, where the noise of the samples must die down.
            adam.Step(loss.Gradient, terms, (float)Math.Pow(1 - (double)step / steps, decay));
            price.Adjust();
        }

        parts.ForEachZone(new DriveKernel(parts), Math.Max(3, parts.Grid.Planes));
    }

    /// <summary>Copies plane y of the drives. White LEDs have one plane, which serves all three colours.</summary>
    internal readonly struct DriveKernel(OptimiserParts parts) : IKernel
    {
        private readonly CellGrid grid = parts.Grid;
        private readonly View<float> optimised = parts.Drives;
        private readonly DrivePlanes drives = parts.Context.Drives;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> =>
            drives.Set(y / 3, y % 3, x, T.Load(optimised, grid.IndexOf(x, y % grid.Planes)));
    }
}
