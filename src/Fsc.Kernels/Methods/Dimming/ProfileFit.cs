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
    private readonly Problem problem;

    // Each step reads the prices and savings from one buffer, and writes them to the next.
    private View<float> dual;
    private View<float> nextDual;
    private View<float> saving;
    private View<float> nextSaving;

    public ProfileFit(MethodContext context, int phases, LightProfile profile, ProfileCost cost)
    {
        this.context = context;
        desired = DesiredLight.For(context, phases, profile);
        lattice = new(context.Memory, context.Display.Backlight, phases, 1);
        problem = new(context, lattice, cost);
        dual = lattice.NewRows(lattice.Samples);
        nextDual = lattice.NewRows(lattice.Samples);
        saving = lattice.NewRows(1);
        nextSaving = lattice.NewRows(1);

        lattice.ForwardFullDrive();
        context.Engine.Launch(new CopyFloats(lattice.Light, problem.FullLight), problem.FullLight.Length);
    }

    /// <summary>Takes so many steps towards the optimum, and sets field 0's drives.</summary>
    public void Plan(int steps)
    {
        Engine engine = context.Engine;
        int zones = context.Zones.Count;

        // 1. Find each sample's slack, and from it each zone's greatest saving and its share of a full step.
        desired.Find(problem.Desired.Slice(lattice.Origin), lattice.Pitch);
        engine.Launch(new SlackKernel(problem), zones, lattice.Samples);
        lattice.Backward(problem.Changes, problem.Gradient);
        engine.Launch(new BoundKernel(problem, lattice.Drives), zones);

        // 2. Set the step sizes from the row and column sums of the scaled H.
        lattice.Forward();
        lattice.Backward(problem.WeightedScale, problem.Gradient);
        engine.Launch(new StepKernel(problem, lattice.Light, lattice.Drives, saving), zones, lattice.Samples + 1);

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
        engine.Launch(new FinishKernel(problem, lattice.Light, saving, context.Drives), zones);
    }

    /// <summary>How much a sample's constraint is scaled up.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T RowScale<T>(T slack, int constrained)
        where T : struct, ILanes<T> => constrained == 0 ? 1f : (T)1f / T.Min(slack, AmpleSlack);

    /// <summary>What a frame's steps start from, in the lattice's layout.</summary>
    internal readonly struct Problem(MethodContext context, PsfLattice lattice, ProfileCost cost)
    {
        public readonly ProfileCost Cost = cost;
        public readonly int IsConstrained = cost.Squares == 0 ? 1 : 0;
        public readonly float Balance = cost.Squares == 0 ? StepBalance / lattice.Samples : StepBalance;
        public readonly ZoneGrid Grid = context.Zones;
        public readonly int Origin = lattice.Origin;
        public readonly int Pitch = lattice.Pitch;
        public readonly int Samples = lattice.Samples;

        /// <summary>The samples of a zone whose light must not fall short.</summary>
        public readonly int Constraints = cost.Squares == 0 ? lattice.Samples : 0;
        public readonly int ReachX = Reach(lattice.Psf.ReachX);
        public readonly int ReachY = Reach(lattice.Psf.ReachY);

        // One value for each sample. A weighted one is multiplied by the lattice's gain, ready for its transpose.
        public readonly View<float> Gain = lattice.Gain;
        public readonly View<float> FullLight = lattice.NewRows(lattice.Samples);
        public readonly View<float> Slack = lattice.NewRows(lattice.Samples);
        public readonly View<float> WeightedScale = lattice.NewRows(lattice.Samples);
        public readonly View<float> DualStep = lattice.NewRows(lattice.Samples);
        public readonly View<float> Desired = lattice.NewRows(lattice.Samples);
        public readonly View<float> Changes = lattice.NewRows(lattice.Samples);

        // One value for each zone.
        public readonly View<float> StepShares = lattice.NewRows(1);
        public readonly View<float> GreatestSaving = lattice.NewRows(1);
        public readonly View<float> PrimalStep = lattice.NewRows(1);
        public readonly View<float> Gradient = lattice.NewRows(1);

        /// <summary>As (sample, rows down, columns right): the least weight of any zone at that offset.</summary>
        public readonly View<float> LeastWeights = context.Memory.Upload<float>([
            .. from sample in Enumerable.Range(0, lattice.Samples)
            from down in Enumerable.Range(-Reach(lattice.Psf.ReachY), 2 * Reach(lattice.Psf.ReachY) + 1)
            from right in Enumerable.Range(-Reach(lattice.Psf.ReachX), 2 * Reach(lattice.Psf.ReachX) + 1)
            let shapes = Enumerable.Range(0, lattice.Psf.Shapes)
            select (float)shapes.Min(shape => lattice.Psf.At(sample, right, down, shape)),
        ]);

        private static int Reach(int ofPsf) => Math.Min(ofPsf, GreatestReach);
    }

    /// <summary>Finds each sample's slack, and whether that has changed.</summary>
    internal readonly struct SlackKernel(Problem fit) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int i = fit.Origin + y * fit.Pitch + x;
            T spare = T.Load(fit.FullLight, i) * fit.Cost.GreatestDrive - T.Load(fit.Desired, i);
            T sampleSlack = T.Max(spare, LeastSlack);
            T.Store(fit.Changes, i, T.Abs(sampleSlack - T.Load(fit.Slack, i)) * T.Load(fit.Gain, i));
            T.Store(fit.Slack, i, sampleSlack);
            T.Store(fit.WeightedScale, i, RowScale(sampleSlack, fit.IsConstrained) * T.Load(fit.Gain, i));
        }
    }

    /// <summary>
    /// Each zone's greatest saving: the one at which it alone would use up the slack of a sample within reach.
    /// </summary>
    internal readonly struct BoundKernel(Problem fit, View<float> drives) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T column = new Neighbours<T>(fit.Grid, x).Column;
            T tightest = 1 / fit.Cost.GreatestDrive;
            int spanX = 2 * fit.ReachX + 1;
            int taps = spanX * (2 * fit.ReachY + 1);
            for (int tap = 0; tap < fit.Constraints * taps; tap++)
            {
                int sample = tap / taps;
                int right = tap % spanX - fit.ReachX;
                int down = tap % taps / spanX - fit.ReachY;
                int i = fit.Origin + sample * fit.Pitch + x + down * fit.Grid.Columns + right;

                // A tap past the left or right edge has no weight. Above and below the grid the gain is 0 already.
                T fromMiddle = T.Abs(column + (right - (fit.Grid.Columns - 1) * 0.5f));
                T light = T.Load(fit.Gain, i) * T.Read(fit.LeastWeights, tap);
                T weight = T.IfLess(fromMiddle, fit.Grid.Columns * 0.5f, light, 0f);
                tightest = T.Max(tightest, weight / T.Max(T.Load(fit.Slack, i), LeastSlack));
            }

            T share = T.Load(fit.StepShares, fit.Origin + x) * Settling;
            share = T.IfLess(share, LeastStepShare, 0f, share);
            T changeAround = T.Load(fit.Gradient, fit.Origin + x);
            T.Store(fit.StepShares, fit.Origin + x, T.IfLess(0f, changeAround, 1f, share));
            T.Store(fit.GreatestSaving, fit.Origin + x, (T)1f / tightest);
            T.Store(drives, fit.Origin + x, (T)1f / tightest);
        }
    }

    /// <summary>
    /// Diagonal step sizes (Pock and Chambolle 2011). Each y below the number of samples sets dual steps. The last sets
    /// the primal steps, and starts from the last frame's savings.
    /// </summary>
    internal readonly struct StepKernel(Problem fit, View<float> light, View<float> drives, View<float> saving)
        : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int i = fit.Origin + y * fit.Pitch + x;
            int zone = fit.Origin + x;
            T share = T.Load(fit.StepShares, zone);
            if (y < fit.Samples)
            {
                T scale =
                    RowScale(T.Load(fit.Slack, i), fit.IsConstrained) * fit.Balance * T.Max(share, Floors.Divisor);
                T.Store(fit.DualStep, i, scale / T.Max(T.Load(light, i), Floors.NoLight));
                return;
            }

            T bound = T.Load(fit.GreatestSaving, zone);
            T start = T.Min(T.Load(saving, zone), bound);
            T columnSum = T.Max(T.Load(fit.Gradient, zone), Floors.NoLight);
            T.Store(fit.PrimalStep, zone, bound * share / (columnSum * fit.Balance));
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
        private readonly View<float> slack = fit.problem.Slack;
        private readonly View<float> dual = fit.dual;
        private readonly View<float> nextDual = fit.nextDual;
        private readonly View<float> steps = fit.problem.DualStep;
        private readonly float curvature = 2 * fit.problem.Cost.Squares;
        private readonly float price = fit.problem.Cost.Shortfall;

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
        private readonly View<float> greatestSaving = fit.problem.GreatestSaving;
        private readonly View<float> steps = fit.problem.PrimalStep;
        private readonly float power = fit.problem.Cost.Power;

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
    internal readonly struct FinishKernel(Problem fit, View<float> light, View<float> saving, DrivePlanes drives)
        : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            var neighbours = new Neighbours<T>(fit.Grid, x);
            T shortfall = 0f;
            for (int i = 0; i < Neighbours<T>.BlockZones * fit.Constraints; i++)
            {
                T zone = neighbours.InBlock(i % Neighbours<T>.BlockZones);
                int row = fit.Origin + i / Neighbours<T>.BlockZones * fit.Pitch;
                shortfall = T.Max(shortfall, T.Gather(light, row, zone) - T.Gather(fit.Slack, row, zone));
            }

            T drive = fit.Cost.GreatestDrive - T.Load(saving, fit.Origin + x) + shortfall;
            drives.Set(0, x, Rgb<T>.Grey(T.Min(drive, fit.Cost.GreatestDrive)));
        }
    }
}
