namespace Fsc.Kernels;

/// <summary>
/// Solves the linear and the quadratic programme by the primal-dual method of Chambolle and Pock (2011), warm from the
/// last frame.
/// </summary>
/// <remarks>
/// <para>
/// The primal variable is each zone's saving, e = greatest drive − d. Each sample has a slack s, the light that it
/// could lose from full drive and still have what it desires, so H d ≥ b becomes H e ≤ s. The dual variable is each
/// sample's price for exceeding its slack.
/// </para>
/// <para>
/// Where a sample wants nearly full light, s is tiny and holds even distant zones near full drive. Each zone's greatest
/// saving is therefore worked out first, and the steps are scaled by it and by s. The constants of that scaling are our
/// own.
/// </para>
/// </remarks>
internal sealed class ProfileFit
{
    // How many zones away a sample may bound a zone's saving.
    private const int GreatestReach = 6;

    // Slack is a divisor, so it stays above zero.
    private const float LeastSlack = Floors.Invisible;

    // Constraints are scaled by 1 / slack. All those with more slack than this are scaled alike.
    private const float AmpleSlack = 0.25f;

    // Dual steps are multiplied by this and primal steps divided by it, which keeps the product that convergence needs.
    private const float StepBalance = 3;

    // A generous bound on the drive that the zones around one sample can save.
    private const float GreatestLocalSaving = 100f;

    // Where the picture stands still, the steps shrink by this factor with each frame, and end at the least share.
    // Otherwise the drives would go on drifting between solutions that are nearly as good.
    private const float Settling = 0.85f;
    private const float LeastStepShare = 0.02f;

    private readonly MethodContext context;
    private readonly PsfLattice lattice;
    private readonly DesiredLight desired;
    private readonly ProfileCost cost;

    // One value for each sample. A weighted one is multiplied by the lattice's gain, ready for its transpose.
    private readonly View<float> fullLight;
    private readonly View<float> slack;
    private readonly View<float> weightedScale;
    private readonly View<float> dualStep;
    private readonly View<float> desiredLight;
    private readonly View<float> changes;

    // One value for each zone.
    private readonly View<float> stepShares;
    private readonly View<float> greatestSaving;
    private readonly View<float> primalStep;
    private readonly View<float> gradient;

    // As (sample, rows down, columns right): the least weight that any zone has at that offset.
    private readonly View<float> leastWeights;

    // Each step reads the prices and savings from one buffer, and writes them to the next.
    private View<float> dual;
    private View<float> nextDual;
    private View<float> saving;
    private View<float> nextSaving;

    public ProfileFit(MethodContext context, int phases, LightProfile profile, ProfileCost cost)
    {
        this.context = context;
        this.cost = cost;
        desired = DesiredLight.For(context, phases, profile);
        lattice = new(context.Memory, context.Display.Backlight, phases, 1);
        fullLight = SampleRows();
        slack = SampleRows();
        dual = SampleRows();
        nextDual = SampleRows();
        weightedScale = SampleRows();
        dualStep = SampleRows();
        desiredLight = SampleRows();
        changes = SampleRows();
        stepShares = lattice.NewRows(1);
        saving = lattice.NewRows(1);
        nextSaving = lattice.NewRows(1);
        greatestSaving = lattice.NewRows(1);
        primalStep = lattice.NewRows(1);
        gradient = lattice.NewRows(1);

        // The light at each sample when every drive is 1.
        context.Engine.Launch(new PsfLattice.FillKernel(lattice.Drives.Slice(lattice.Origin), 0), context.Zones.Count);
        lattice.Forward();
        context.Engine.Launch(new CopyFloats(lattice.Light, fullLight), fullLight.Length);

        leastWeights = context.Memory.Upload<float>([
            .. from sample in Enumerable.Range(0, lattice.Samples)
            from down in Enumerable.Range(-ReachY, 2 * ReachY + 1)
            from right in Enumerable.Range(-ReachX, 2 * ReachX + 1)
            select LeastWeight(sample, down, right),
        ]);

        View<float> SampleRows() => lattice.NewRows(lattice.Samples);
    }

    private int ReachX => Math.Min(lattice.Psf.ReachX, GreatestReach);

    private int ReachY => Math.Min(lattice.Psf.ReachY, GreatestReach);

    private bool IsConstrained => cost.Squares == 0;

    /// <summary>Takes so many steps towards the optimum, and sets field 0's drives.</summary>
    public void Plan(int steps)
    {
        Engine engine = context.Engine;
        int zones = context.Zones.Count;

        // 1. Find each sample's slack, and from it each zone's greatest saving and its share of a full step.
        desired.Find(desiredLight.Slice(lattice.Origin), lattice.Pitch);
        engine.Launch(new SlackKernel(this), zones, lattice.Samples);
        lattice.Backward(changes, gradient);
        engine.Launch(new BoundKernel(this), zones);

        // 2. Set the step sizes from the row and column sums of the scaled H.
        lattice.Forward();
        lattice.Backward(weightedScale, gradient);
        engine.Launch(new StepKernel(this), zones, lattice.Samples + 1);

        // 3. Step the prices and the savings in turn.
        lattice.BeginRounds();
        for (int step = 0; step < steps; step++)
        {
            lattice.Round(new DualUpdate(this), new PrimalUpdate(this));
            (dual, nextDual) = (nextDual, dual);
            (saving, nextSaving) = (nextSaving, saving);
        }

        // 4. Turn the savings into drives.
        lattice.Forward(saving, 1);
        engine.Launch(new FinishKernel(this), zones);
    }

    private float LeastWeight(int sample, int down, int right) =>
        (float)Enumerable.Range(0, lattice.Psf.Shapes).Min(shape => lattice.Psf.At(sample, right, down, shape));

    /// <summary>How much a sample's constraint is scaled up.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T RowScale<T>(T slack, int constrained)
        where T : struct, ILanes<T> => constrained == 0 ? 1f : (T)1f / T.Min(slack, AmpleSlack);

    /// <summary>Finds each sample's slack, and whether that has changed.</summary>
    internal readonly struct SlackKernel(ProfileFit fit) : IKernel
    {
        private readonly View<float> fullLight = fit.fullLight;
        private readonly View<float> desired = fit.desiredLight;
        private readonly View<float> changes = fit.changes;
        private readonly View<float> slack = fit.slack;
        private readonly View<float> weightedScale = fit.weightedScale;
        private readonly View<float> gain = fit.lattice.Gain;
        private readonly int origin = fit.lattice.Origin;
        private readonly int pitch = fit.lattice.Pitch;
        private readonly int constrained = fit.IsConstrained ? 1 : 0;
        private readonly float greatestDrive = fit.cost.GreatestDrive;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int i = origin + y * pitch + x;
            T sampleSlack = T.Max(T.Load(fullLight, i) * greatestDrive - T.Load(desired, i), LeastSlack);
            T.Store(changes, i, T.Abs(sampleSlack - T.Load(slack, i)) * T.Load(gain, i));
            T.Store(slack, i, sampleSlack);
            T.Store(weightedScale, i, RowScale(sampleSlack, constrained) * T.Load(gain, i));
        }
    }

    /// <summary>
    /// Each zone's greatest saving: the one at which it alone would use up the slack of a sample within reach.
    /// </summary>
    internal readonly struct BoundKernel(ProfileFit fit) : IKernel
    {
        private readonly View<float> slack = fit.slack;
        private readonly View<float> gain = fit.lattice.Gain;
        private readonly View<float> weights = fit.leastWeights;
        private readonly View<float> changes = fit.gradient;
        private readonly View<float> stepShares = fit.stepShares;
        private readonly View<float> greatestSaving = fit.greatestSaving;
        private readonly View<float> drives = fit.lattice.Drives;
        private readonly ZoneGrid grid = fit.context.Zones;
        private readonly int origin = fit.lattice.Origin;
        private readonly int pitch = fit.lattice.Pitch;
        private readonly int samples = fit.IsConstrained ? fit.lattice.Samples : 0;
        private readonly int reachX = fit.ReachX;
        private readonly int reachY = fit.ReachY;
        private readonly float greatestDrive = fit.cost.GreatestDrive;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T column = new Neighbours<T>(grid, x).Column;
            T tightest = 1 / greatestDrive;
            int spanX = 2 * reachX + 1;
            int taps = spanX * (2 * reachY + 1);
            for (int tap = 0; tap < samples * taps; tap++)
            {
                int sample = tap / taps;
                int right = tap % spanX - reachX;
                int down = tap % taps / spanX - reachY;
                int i = origin + sample * pitch + x + down * grid.Columns + right;

                // A tap past the left or right edge has no weight. Above and below the grid the gain is 0 already.
                T fromMiddle = T.Abs(column + (right - (grid.Columns - 1) * 0.5f));
                T weight = T.IfLess(fromMiddle, grid.Columns * 0.5f, T.Load(gain, i) * T.Read(weights, tap), 0f);
                tightest = T.Max(tightest, weight / T.Max(T.Load(slack, i), LeastSlack));
            }

            T share = T.Load(stepShares, origin + x) * Settling;
            share = T.IfLess(share, LeastStepShare, 0f, share);
            T.Store(stepShares, origin + x, T.IfLess(0f, T.Load(changes, origin + x), 1f, share));
            T.Store(greatestSaving, origin + x, (T)1f / tightest);
            T.Store(drives, origin + x, (T)1f / tightest);
        }
    }

    /// <summary>
    /// Diagonal step sizes (Pock and Chambolle 2011). Each y below the number of samples sets dual steps. The last sets
    /// the primal steps, and starts from the last frame's savings.
    /// </summary>
    internal readonly struct StepKernel(ProfileFit fit) : IKernel
    {
        private readonly View<float> light = fit.lattice.Light;
        private readonly View<float> drives = fit.lattice.Drives;
        private readonly View<float> slack = fit.slack;
        private readonly View<float> gradient = fit.gradient;
        private readonly View<float> greatestSaving = fit.greatestSaving;
        private readonly View<float> stepShares = fit.stepShares;
        private readonly View<float> dualStep = fit.dualStep;
        private readonly View<float> primalStep = fit.primalStep;
        private readonly View<float> saving = fit.saving;
        private readonly int origin = fit.lattice.Origin;
        private readonly int pitch = fit.lattice.Pitch;
        private readonly int samples = fit.lattice.Samples;
        private readonly int constrained = fit.IsConstrained ? 1 : 0;
        private readonly float balance = fit.IsConstrained ? StepBalance / fit.lattice.Samples : StepBalance;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int i = origin + y * pitch + x;
            int zone = origin + x;
            T share = T.Load(stepShares, zone);
            if (y < samples)
            {
                T scale = RowScale(T.Load(slack, i), constrained) * balance * T.Max(share, Floors.Divisor);
                T.Store(dualStep, i, scale / T.Max(T.Load(light, i), Floors.NoLight));
                return;
            }

            T bound = T.Load(greatestSaving, zone);
            T start = T.Min(T.Load(saving, zone), bound);
            T.Store(primalStep, zone, bound * share / (T.Max(T.Load(gradient, zone), Floors.NoLight) * balance));
            T.Store(saving, zone, start);
            T.Store(drives, zone, start);
        }
    }

    /// <summary>
    /// Raises each sample's price by how far the savings exceed its slack, then takes the proximal step of the cost's
    /// linear and squared terms.
    /// </summary>
    internal readonly struct DualUpdate(ProfileFit fit) : ILatticeUpdate
    {
        private readonly View<float> gain = fit.lattice.Gain;
        private readonly View<float> slack = fit.slack;
        private readonly View<float> dual = fit.dual;
        private readonly View<float> nextDual = fit.nextDual;
        private readonly View<float> steps = fit.dualStep;
        private readonly float curvature = 2 * fit.cost.Squares;
        private readonly float price = fit.cost.Shortfall;

        [MethodImpl(AggressiveInlining)]
        public T Apply<T>(T value, int index, bool keep)
            where T : struct, ILanes<T>
        {
            T step = T.Load(steps, index);
            T sampleSlack = T.Load(slack, index);
            T moved = T.MulAdd(value - sampleSlack, step, T.Load(dual, index));

            // No constraint can be worth more than the saving of the zones around it over its slack. That cap also rids
            // a warm start of stale prices.
            T linear = T.Min(T.Max(moved, 0f), T.Min((T)GreatestLocalSaving / sampleSlack, price));
            T next = T.MulAdd(moved - linear, (T)curvature / (step + curvature), linear);
            if (keep)
                T.Store(nextDual, index, next);
            return next * T.Load(gain, index);
        }
    }

    /// <summary>A projected gradient step on each zone's saving. The next dual step sees it extrapolated.</summary>
    internal readonly struct PrimalUpdate(ProfileFit fit) : ILatticeUpdate
    {
        private readonly View<float> saving = fit.saving;
        private readonly View<float> nextSaving = fit.nextSaving;
        private readonly View<float> greatestSaving = fit.greatestSaving;
        private readonly View<float> steps = fit.primalStep;
        private readonly float power = fit.cost.Power;

        [MethodImpl(AggressiveInlining)]
        public T Apply<T>(T value, int index, bool keep)
            where T : struct, ILanes<T>
        {
            T before = T.Load(saving, index);
            T moved = T.MulAdd(power - value, T.Load(steps, index), before);
            T after = T.Min(T.Max(moved, 0f), T.Load(greatestSaving, index));
            if (keep)
                T.Store(nextSaving, index, after);
            return after + after - before;
        }
    }

    /// <summary>
    /// Sets the drives. Under a constraint, whatever light is still short nearby is added, so that a cut costs power
    /// for a few frames and does not harm the picture.
    /// </summary>
    internal readonly struct FinishKernel(ProfileFit fit) : IKernel
    {
        private readonly View<float> light = fit.lattice.Light;
        private readonly View<float> slack = fit.slack;
        private readonly View<float> saving = fit.saving;
        private readonly DrivePlanes drives = fit.context.Drives;
        private readonly ZoneGrid grid = fit.context.Zones;
        private readonly int origin = fit.lattice.Origin;
        private readonly int pitch = fit.lattice.Pitch;
        private readonly int samples = fit.IsConstrained ? fit.lattice.Samples : 0;
        private readonly float greatestDrive = fit.cost.GreatestDrive;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            var neighbours = new Neighbours<T>(grid, x);
            T shortfall = 0f;
            for (int i = 0; i < Neighbours<T>.BlockZones * samples; i++)
            {
                T zone = neighbours.InBlock(i % Neighbours<T>.BlockZones);
                int row = origin + i / Neighbours<T>.BlockZones * pitch;
                shortfall = T.Max(shortfall, T.Gather(light, row, zone) - T.Gather(slack, row, zone));
            }

            drives.Set(0, x, Rgb<T>.Grey(T.Min(greatestDrive - T.Load(saving, origin + x) + shortfall, greatestDrive)));
        }
    }
}
