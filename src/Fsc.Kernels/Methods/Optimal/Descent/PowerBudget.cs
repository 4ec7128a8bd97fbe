namespace Fsc.Kernels;

/// <summary>
/// Sets the price of power in the optimiser's loss, raising it as far as a cap requires, and scales the final drives to
/// that cap.
/// </summary>
internal sealed class PowerBudget
{
    /// <summary>What a cap of less than one LED code allows. It is above 0, as it is a divisor.</summary>
    private const double LeastMeanDrive = 1e-20;

    private readonly MethodContext context;
    private readonly PsfLattice lattice;
    private readonly PlaneMeter? meter;
    private readonly View<float> drives;
    private readonly View<float> meanDrive;
    private readonly int planes;
    private readonly float leastPrice;
    private readonly float mostMeanDrive;

    public PowerBudget(
        MethodContext context,
        PsfLattice lattice,
        View<float> drives,
        int planes,
        IOptimalSettings method
    )
    {
        this.drives = drives;
        this.context = context;
        this.lattice = lattice;
        this.planes = planes;
        Backlight leds = context.Display.Backlight;
        int fields = (planes + 2) / 3;

        leastPrice = (float)(method.PowerWeight * fields / planes);

        // Drives round up, by less than one code each, so the cap leaves room for that.
        mostMeanDrive = (float)Math.Max(LeastMeanDrive, method.PowerCap / fields - leds.Headroom / leds.TopCode);
        Price = context.Memory.Upload<float>([leastPrice]);
        meanDrive = context.Memory.Allocate<float>(PlaneMeter.Statistics);
        meter = method.PowerCap > 0 ? new(context.Memory, context.Zones.Count, planes, ZoneGrid.Whole) : null;
    }

    /// <summary>
    /// One value: the loss for a unit of one drive, on the scale of the mean loss of its zone's pixels.
    /// </summary>
    public View<float> Price { get; }

    /// <summary>Raises the price if the drives are over the cap, and lowers it if they are under.</summary>
    public void Reprice()
    {
        if (meter is null)
            return;
        meter.Measure(drives.Slice(lattice.Origin), lattice.Pitch, meanDrive);
        context.Engine.LaunchEach(new PriceKernel(meanDrive, mostMeanDrive, leastPrice, Price), 1);
    }

    /// <summary>Hands the drives to the method's context, scaled down to the cap if they are still over it.</summary>
    public void SetDrives()
    {
        meter?.Measure(drives.Slice(lattice.Origin), lattice.Pitch, meanDrive);

        // White LEDs have one plane, which serves all three colours.
        int pitch = planes == 1 ? 0 : lattice.Pitch;
        var kernel = new DriveKernel(drives.Slice(lattice.Origin), pitch, meanDrive, mostMeanDrive, context.Drives);
        context.Engine.Launch(kernel, context.Zones.Count, Math.Max(3, planes));
    }

    /// <summary>Multiplies the price by a factor that is 1 at the cap. The constants are our own.</summary>
    internal readonly struct PriceKernel(
        View<float> meanDrive,
        float mostMeanDrive,
        float leastPrice,
        View<float> price
    ) : IKernel
    {
        // The factor is 0.8 + 0.2 × power / cap, and at most 1.06.
        private const float FactorWhenDark = 0.8f;
        private const float FactorPerLoad = 0.2f;
        private const float MostLoad = 1.3f;

        /// <summary>A lower price counts as this, since no factor could raise a price of 0.</summary>
        private const float SeedPrice = 1e-3f;

        /// <summary>Keeps the price finite under a cap that cannot be met.</summary>
        private const float MostPrice = 1e3f;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T load = T.Min(T.Load(meanDrive, 0) / mostMeanDrive, MostLoad);
            T next = T.Max(T.Load(price, 0), SeedPrice) * T.MulAdd(load, FactorPerLoad, FactorWhenDark);
            T.Store(price, 0, T.Max(T.Min(next, MostPrice), leastPrice));
        }
    }

    internal readonly struct DriveKernel(
        View<float> optimised,
        int pitch,
        View<float> meanDrive,
        float mostMeanDrive,
        DrivePlanes drives
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            float scale = mostMeanDrive / Math.Max(T.Read(meanDrive, 0), mostMeanDrive);
            drives.Set(y / 3, y % 3, x, T.Load(optimised, y * pitch + x) * scale);
        }
    }
}
