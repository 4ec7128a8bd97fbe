namespace Fsc.Kernels;

/// <summary>
/// The weight of power in the loss. Under a cap it rises until the drives keep to it, as a Lagrange multiplier.
/// </summary>
/// <remarks>
/// The cap itself is held by the <see cref="PowerLimiter"/>, which dims everything alike. The price does better.
/// </remarks>
internal sealed class PowerPrice
{
    /// <summary>The drives aim a little over the cap, so that it is used although they swing about their aim.</summary>
    private const double Aim = 1.02;

    private readonly OptimiserParts parts;
    private readonly View<float> meanDrive;
    private PlaneMeter? meter;

    public PowerPrice(OptimiserParts parts)
    {
        this.parts = parts;
        Value = parts.Context.Memory.Upload<float>([Least]);
        meanDrive = parts.Context.Memory.Allocate<float>(PlaneMeter.Statistics);
    }

    /// <summary>
    /// One value: the loss for a unit of one drive, on the scale of the mean loss of its zone's pixels.
    /// </summary>
    public View<float> Value { get; }

    private float Least => (float)parts.Method.PowerWeight / parts.Grid.Colours;

    /// <summary>Takes the frame's settings. Under a cap, the price that has been found is kept.</summary>
    public void StartFrame(bool hasNewAim)
    {
        parts.Context.PowerCap = parts.Method.PowerCap;
        if (hasNewAim && parts.Method.PowerCap == 0)
            parts.Context.Engine.Write<float>([Least], Value);
    }

    /// <summary>Raises the price if the drives are over the cap, and lowers it if they are under.</summary>
    public void Adjust()
    {
        if (parts.Method.PowerCap == 0)
            return;
        meter ??= new(parts.Context.Memory, parts.Grid.Zones.Count, parts.Grid.Planes, ZoneGrid.Whole);
        meter.Measure(parts.Drives.Slice(parts.Grid.Origin), parts.Grid.Pitch, meanDrive);
        float wanted = (float)Math.Max(Floors.Divisor, Aim * parts.Method.PowerCap / parts.Grid.Fields);
        parts.Context.Engine.LaunchEach(new Kernel(meanDrive, wanted, Least, Value), 1);
    }

    /// <summary>Multiplies the price by 1 + gain × the share by which the drives are over.</summary>
    internal readonly struct Kernel(View<float> meanDrive, float wanted, float least, View<float> price) : IKernel
    {
        private const float Gain = 0.3f;
        private const float MostExcess = 0.3f;

        /// <summary>A lower price counts as this, since no factor could raise a price of 0.</summary>
        private const float SeedPrice = 1e-2f;

        /// <summary>Keeps the price finite under a cap that cannot be met.</summary>
        private const float MostPrice = 1e3f;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T excess = T.Min(T.Load(meanDrive, 0) / wanted - 1f, MostExcess);
            T next = T.Max(T.Load(price, 0), SeedPrice) * T.MulAdd(excess, Gain, 1f);
            T.Store(price, 0, T.Max(T.Min(next, MostPrice), least));
        }
    }
}
