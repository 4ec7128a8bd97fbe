namespace Fsc.Kernels;

/// <summary>
/// The weight of each field's power in the loss. Under a cap or a supply's limit it rises until the drives keep to
/// that, as a Lagrange multiplier.
/// </summary>
/// <remarks>
/// The limit itself is held by the <see cref="PowerLimiter"/>, which dims everything alike. The price does better.
/// </remarks>
internal sealed class PowerPrice(OptimiserParts parts)
{
    /// <summary>The drives aim a little over the cap, so that it is used although they swing about their aim.</summary>
    private const double Aim = 1.02;

    private readonly View<float> meanDrives = parts.Context.Memory.Allocate<float>(
        PlaneMeter.Statistics * parts.Grid.Fields
    );
    private PlaneMeter? meter;

    /// <summary>
    /// For each field: the loss for a unit of one drive, on the scale of the mean loss of its zone's pixels.
    /// </summary>
    public View<float> Value { get; } = parts.Context.Memory.Upload<float>(LeastPrices(parts));

    private bool IsLimited => parts.Method.PowerCap > 0 || parts.Display.Backlight.Current?.Limit is not null;

    /// <summary>Takes the frame's settings. Under a cap, the price that has been found is kept.</summary>
    public void StartFrame(bool hasNewAim)
    {
        parts.Context.PowerCap = parts.Method.PowerCap;
        if (hasNewAim && !IsLimited)
            parts.Context.Engine.Write<float>(LeastPrices(parts), Value);
    }

    /// <summary>Raises the price if the drives are over the cap, and lowers it if they are under.</summary>
    public void Adjust()
    {
        if (!IsLimited)
            return;
        int fields = parts.Grid.Fields;
        meter ??= new(parts.Context.Memory, parts.Grid.Zones.Count, parts.Grid.Planes, new(1, fields));
        meter.Measure(parts.Drives.Slice(parts.Grid.Origin), parts.Grid.Pitch, meanDrives);
        float perCap =
            parts.Method.PowerCap > 0 ? (float)(1 / Math.Max(Floors.Divisor, Aim * parts.Method.PowerCap)) : 0;
        float perSupply = (float)(1 / Math.Max(Floors.Divisor, parts.Context.SuppliedDrive));
        parts.Context.Engine.LaunchEach(new Kernel(meanDrives, fields, perCap, perSupply, Least(parts), Value), fields);
    }

    private static float Least(OptimiserParts parts) => (float)parts.Method.PowerWeight / parts.Grid.Colours;

    private static float[] LeastPrices(OptimiserParts parts) => [.. Enumerable.Repeat(Least(parts), parts.Grid.Fields)];

    /// <summary>Multiplies field x's price by 1 + gain × the share by which the drives are over.</summary>
    internal readonly struct Kernel(
        View<float> meanDrives,
        int fields,
        float perCap,
        float perSupply,
        float least,
        View<float> prices
    ) : IKernel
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
            T power = 0f;
            for (int field = 0; field < fields; field++)
                power += T.Load(meanDrives, field);
            T excess = T.Min(T.Max(power * perCap, T.Load(meanDrives, x) * perSupply) - 1f, MostExcess);
            T next = T.Max(T.Load(prices, x), SeedPrice) * T.MulAdd(excess, Gain, 1f);
            T.Store(prices, x, T.Max(T.Min(next, MostPrice), least));
        }
    }
}
