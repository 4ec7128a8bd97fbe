namespace Fsc.Kernels;

/// <summary>
/// Solves Eq. 3.16 of Hammer (2014) by the primal-dual method of Chambolle and Pock (2011), warm from the last frame.
/// It minimises Σ (H d − b)² + penalty × c, where H d ≥ b − c at every sample, and the slack c is one number, c ≥ 0.
/// </summary>
/// <remarks>
/// <para>
/// Each sample has a price for falling short by more than c. At the optimum the prices add up to the penalty, or to
/// less if c is 0. So each step moves c by one Newton step towards the value at which they do.
/// </para>
/// <para>
/// That needs sums over all samples, and takes no launch of its own. The dual kernel sums each zone's samples, the
/// primal kernel sums groups of zones, and the next dual kernel sums the groups. A thread so adds up about the square
/// root of the number of zones, and every zone keeps an identical copy of c.
/// </para>
/// </remarks>
internal sealed class SharedSlackFit
{
    // The size of a dual step. The primal steps follow from it.
    private const float DualStep = 3;

    // The second derivative of a squared error.
    private const float Curvature = 2;

    // How fast a sample's price falls as c rises.
    private const float PriceSlope = DualStep + Curvature;

    // The sums are one step old, and a true Newton step on them can cycle. It is damped by counting every sample that
    // falls short by this share of c as if it had a price.
    private const float NearShare = 0.5f;

    // Groups come in whole vectors of the widest kind, so that all lanes of a vector take the same branch.
    private const int GroupAlignment = 16;

    private readonly MethodContext context;
    private readonly PsfLattice lattice;
    private readonly DesiredLight desired;
    private readonly State state;

    public SharedSlackFit(MethodContext context, int phases, LightProfile profile, float penalty, float greatestDrive)
    {
        this.context = context;
        int zones = context.Zones.Count;
        desired = DesiredLight.For(context, phases, profile);
        lattice = new(context.Memory, context.Display.Backlight, phases, 1);
        int groups = GroupAlignment * (int)Math.Ceiling(Math.Sqrt(zones) / GroupAlignment);
        state = new(context.Memory, lattice, zones, groups, penalty, greatestDrive);

        // The row sums of HᵀH bound it, so their reciprocals over the dual step are primal steps that converge.
        lattice.ForwardFullDrive();
        context.Engine.Launch(new FullLightKernel(state), zones, lattice.Samples);
        lattice.Backward(state.WeightedDual, state.InverseStep);
    }

    /// <summary>Takes so many steps towards the optimum, and sets field 0's drives.</summary>
    public void Plan(int steps)
    {
        desired.Find(state.Wanted.Slice(lattice.Origin), lattice.Pitch);
        for (int step = 0; step < steps; step++)
        {
            lattice.Forward();
            context.Plan(new DualKernel(state));
            lattice.Backward(state.WeightedDual, state.Gradient);
            context.Plan(new PrimalKernel(state));
        }

        context.Plan(new GreyDrives(state.Drives, context.Drives, state.GreatestDrive));
    }

    internal readonly struct State(
        Workspace memory,
        PsfLattice lattice,
        int zones,
        int groups,
        float penalty,
        float greatestDrive
    )
    {
        public readonly float Penalty = penalty;
        public readonly float GreatestDrive = greatestDrive;
        public readonly int Zones = zones;
        public readonly int Origin = lattice.Origin;
        public readonly int Pitch = lattice.Pitch;
        public readonly int Samples = lattice.Samples;

        // One value for each sample. The weighted dual is the dual times the gain, ready for the lattice's transpose.
        public readonly View<float> Light = lattice.Light;
        public readonly View<float> Gain = lattice.Gain;
        public readonly View<float> Wanted = lattice.NewRows(lattice.Samples);
        public readonly View<float> Dual = lattice.NewRows(lattice.Samples);
        public readonly View<float> WeightedDual = lattice.NewRows(lattice.Samples);

        // One value for each zone. The first frame starts from full drive.
        public readonly View<float> Drives = memory.Upload<float>([.. Enumerable.Repeat(1f, zones)]);
        public readonly View<float> Extrapolated = lattice.Drives;
        public readonly View<float> Slack = memory.Allocate<float>(zones);
        public readonly View<float> Gradient = lattice.NewRows(1);
        public readonly View<float> InverseStep = lattice.NewRows(1);

        // The prices, and the number of samples that are near to having one. Group g holds zones g, g + groups and so
        // on. The zones' rows are padded with zeros to whole groups.
        public readonly int Groups = groups;
        public readonly View<float> ZonePrices = memory.Allocate<float>(zones + groups);
        public readonly View<float> ZoneCounts = memory.Allocate<float>(zones + groups);
        public readonly View<float> GroupPrices = memory.Allocate<float>(groups);
        public readonly View<float> GroupCounts = memory.Allocate<float>(groups);
    }

    /// <summary>Readies the light of full drive, times the dual step, for the transpose.</summary>
    internal readonly struct FullLightKernel(State fit) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int i = fit.Origin + y * fit.Pitch + x;
            T.Store(fit.WeightedDual, i, T.Load(fit.Light, i) * T.Load(fit.Gain, i) * DualStep);
        }
    }

    /// <summary>Moves the slack, and then takes the proximal step of each of the zone's samples.</summary>
    internal readonly struct DualKernel(State fit) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T threshold = MoveSlack<T>(x) * PriceSlope;
            T prices = 0f;
            T count = 0f;
            for (int sample = 0; sample < fit.Samples; sample++)
            {
                int i = fit.Origin + sample * fit.Pitch + x;
                T moved = T.MulAdd(T.Load(fit.Wanted, i) - T.Load(fit.Light, i), DualStep, T.Load(fit.Dual, i));
                T price = T.Max(moved - threshold, 0f);
                T next = T.MulAdd(moved - price, Curvature / PriceSlope, price);
                T.Store(fit.Dual, i, next);
                T.Store(fit.WeightedDual, i, next * T.Load(fit.Gain, i));
                prices += price;
                count += T.IfLess(threshold * NearShare, moved, 1f, 0f);
            }

            T.Store(fit.ZonePrices, x, prices);
            T.Store(fit.ZoneCounts, x, count);
        }

        [MethodImpl(AggressiveInlining)]
        private T MoveSlack<T>(int x)
            where T : struct, ILanes<T>
        {
            T prices = 0f;
            T count = 0f;
            for (int group = 0; group < fit.Groups; group++)
            {
                prices += T.Read(fit.GroupPrices, group);
                count += T.Read(fit.GroupCounts, group);
            }

            T moved = T.Max(T.Load(fit.Slack, x) + (prices - fit.Penalty) / (T.Max(count, 1f) * PriceSlope), 0f);
            T.Store(fit.Slack, x, moved);
            return moved;
        }
    }

    /// <summary>
    /// A projected gradient step on each zone's drive, which the next dual step sees extrapolated. The first zones also
    /// sum a group each.
    /// </summary>
    internal readonly struct PrimalKernel(State fit) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T before = T.Load(fit.Drives, x);
            T moved =
                before
                + T.Load(fit.Gradient, fit.Origin + x) / T.Max(T.Load(fit.InverseStep, fit.Origin + x), Floors.NoLight);
            T after = T.Min(T.Max(moved, 0f), fit.GreatestDrive);
            T.Store(fit.Drives, x, after);
            T.Store(fit.Extrapolated, fit.Origin + x, after + after - before);
            if (x >= fit.Groups)
                return;

            T prices = 0f;
            T count = 0f;
            for (int first = 0; first < fit.Zones; first += fit.Groups)
            {
                prices += T.Load(fit.ZonePrices, first + x);
                count += T.Load(fit.ZoneCounts, first + x);
            }

            T.Store(fit.GroupPrices, x, prices);
            T.Store(fit.GroupCounts, x, count);
        }
    }
}
