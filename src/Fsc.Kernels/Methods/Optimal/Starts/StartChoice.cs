namespace Fsc.Kernels;

/// <summary>Chooses, place by place, between the last frame's drives and the covering ones, by their loss.</summary>
/// <remarks>
/// A zone weighs the two losses over the cells that it lights. Where the covering drives are better by more than a
/// margin, it moves towards them. So a cut, a new highlight and a place that has gone stale are all mended in one way.
/// </remarks>
internal sealed class StartChoice<TFit>(OptimiserParts parts, Loss<TFit> loss, Adam adam)
    where TFit : struct, IFit
{
    private readonly OptimiserParts parts = parts;
    private readonly Adam adam = adam;
    private readonly CoveringStart covering = new(parts);
    private readonly CarriedStart carried = new(parts);

    // The loss of the carried drives and then of the covering ones: in each cell, and over what each zone lights.
    private readonly View<float> cellLosses = parts.NewCellPlanes(2);
    private readonly View<float> zoneLosses = parts.NewZonePlanes(2);

    /// <summary>Planes of zones: the roots of the last frame's covering drives.</summary>
    private readonly View<float> lastCovering = parts.NewZonePlanes(parts.Grid.Planes);

    /// <summary>
    /// Whether the last frame was optimised to the end, so that none of its step length is left over.
    /// </summary>
    private bool hasConverged;

    /// <summary>Sets the drives from which the frame's steps start, and the length of those steps.</summary>
    /// <remarks>After a change of settings there is a new aim, so zones at rest must move again.</remarks>
    public void Choose(DriveTerms terms, bool hasNewAim)
    {
        covering.Plan();
        if (!parts.Context.StartsAfresh)
        {
            carried.Plan();
            loss.Light(carried.Drives);
            loss.ChooseWorstPixels();
            loss.Evaluate(cellLosses, differentiate: false);
            loss.Light(covering.Drives);
            loss.Evaluate(cellLosses.Slice(parts.Grid.Size), differentiate: false);
            parts.Lattice.Backward(cellLosses, zoneLosses, 2);
        }

        parts.ForEachZone(new Kernel(this, terms, hasNewAim));
        hasConverged = parts.Context.HasTimeToConverge;
    }

    internal readonly struct Kernel(StartChoice<TFit> choice, DriveTerms terms, bool hasNewAim) : IKernel
    {
        /// <summary>A step so short that a zone may as well rest.</summary>
        private const float ShortestStep = 2e-4f;

        /// <summary>The share of a step that is left for the next frame, if the picture stands still.</summary>
        private const float Settling = 0.8f;

        private readonly CellGrid grid = choice.parts.Grid;
        private readonly Adam.State state = choice.adam.Zones;
        private readonly View<float> carried = choice.carried.Drives;
        private readonly View<float> covering = choice.covering.Drives;
        private readonly View<float> lastCovering = choice.lastCovering;
        private readonly View<float> losses = choice.zoneLosses;
        private readonly View<float> surrounds = choice.parts.Survey.Surrounds;
        private readonly float margin = (float)choice.parts.Method.Cut * choice.parts.Tuning.MarginPerCut;
        private readonly float perGain = 1 / choice.parts.Tuning.ChoiceSpan;
        private readonly float leastShare = choice.parts.Context.StartsAfresh ? 1 : 0;
        private readonly float decay = choice.hasConverged ? 0 : Settling;
        private readonly float perRoot = choice.parts.Tuning.StepPerRootOfChange;
        private readonly float levelInChange = choice.parts.Tuning.LevelInChange;

        /// <summary>The length of all steps, where the change of the picture has no say in it; else 0.</summary>
        private readonly float setLength =
            choice.parts.Context.HasTimeToConverge ? choice.parts.Tuning.FirstStep
            : choice.parts.Context.StartsAfresh || hasNewAim ? choice.parts.Tuning.LongestStep
            : 0;
        private readonly float longest = choice.parts.Tuning.LongestStep;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int zone = grid.IndexOf(x, 0);
            T isLit = T.IfLess(0f, T.Load(surrounds, zone), 1f, 0f);
            T length = 0f;
            for (int field = 0; field < grid.Fields; field++)
            {
                T ofField = StepLength<T>(x, field);
                T.Store(state.Lengths, grid.IndexOf(x, field), (setLength > 0 ? setLength : ofField) * isLit);
                length = T.Max(length, ofField);
            }

            T share = T.IfLess(0f, length, LaneMath.Clamp((Gain<T>(x) - margin) * perGain), 0f);
            share = T.Max(share, leastShare);
            for (int plane = 0; plane < grid.Planes; plane++)
            {
                int at = grid.IndexOf(x, plane);
                T drive = T.IfLess(0f, length, T.Load(carried, at), T.Load(state.Drives, at));
                T.Store(lastCovering, at, T.Sqrt(T.Load(covering, at)));
                state.Restart(at, T.MulAdd(T.Load(covering, at) - drive, share, drive) * isLit, share);
            }
        }

        /// <summary>
        /// A field's steps are as long as the levels or its covering drives have lately changed, so a still picture
        /// comes to rest.
        /// </summary>
        [MethodImpl(AggressiveOptimization)]
        private T StepLength<T>(int x, int field)
            where T : struct, ILanes<T>
        {
            T change = T.Load(surrounds, grid.IndexOf(x, 1)) * levelInChange;
            for (int plane = field * grid.Colours; plane < (field + 1) * grid.Colours; plane++)
            {
                int at = grid.IndexOf(x, plane);
                T root = T.Sqrt(T.Load(covering, at));
                change = T.Max(change, T.Abs(root - T.Load(lastCovering, at)));
            }

            T leftOver = T.Load(state.Lengths, grid.IndexOf(x, field)) * decay;
            return T.Min(T.Max(T.Sqrt(change) * perRoot, T.IfLess(leftOver, ShortestStep, 0f, leftOver)), longest);
        }

        /// <summary>How much lower the loss around a zone is with the covering drives.</summary>
        [MethodImpl(AggressiveOptimization)]
        private T Gain<T>(int x)
            where T : struct, ILanes<T>
        {
            T gain =
                (T.Load(losses, grid.IndexOf(x, 0)) - T.Load(losses, grid.IndexOf(x, 1))) * (1f / grid.CellsInZone);
            for (int plane = 0; plane < grid.Planes; plane++)
            {
                int at = grid.IndexOf(x, plane);
                T.Store(state.LastRoots, at, T.Sqrt(T.Load(state.Drives, at)));
                gain += terms.Evaluate(at, T.Sqrt(T.Max(T.Load(carried, at), 0f)), out _);
                gain -= terms.Evaluate(at, T.Sqrt(T.Load(covering, at)), out _);
            }

            return gain;
        }
    }
}
