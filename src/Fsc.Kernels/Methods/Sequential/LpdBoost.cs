namespace Fsc.Kernels;

/// <summary>
/// Local primaries whose spare light brightens the picture, by up to three times (Hammer 2014, §4.2). It changes the
/// picture by design.
/// </summary>
/// <remarks>
/// Hammer's mean of 1.43 (§4.3) is headroom: how many times brighter than under plain RGB a pixel's colour could be
/// shown. It is not the gain that the picture gets, because the pixels of a zone share one gain, and each is held to
/// what its own light allows. He gives no value for <see cref="Knee"/> or <see cref="Balance"/>, so both are our own.
/// </remarks>
public sealed record LpdBoost : LocalPrimaryMethod
{
    /// <inheritdoc/>
    public override string Name => "lpd-boost";

    /// <inheritdoc/>
    public override string Summary =>
        "Local primaries whose spare light brightens the picture, by up to three times "
        + "(Hammer 2014, whose mean of 1.43 is headroom, not gain; the knee is our own).";

    /// <summary>
    /// The drive from which a primary is raised to full: c in Eq. 4.6. At 1 nothing is raised. The default is our own.
    /// </summary>
    [Option(
        "The drive from which a primary is raised to full: c in Eq. 4.6, with our own default. 1 raises none.",
        Least = 0.01,
        Most = 1
    )]
    public double Knee { get; init; } = 0.3;

    /// <summary>
    /// How far a primary that pixels crowd is moved outwards, so that they gain too. 0 turns balancing off.
    /// </summary>
    [Option(
        "How far a primary that pixels crowd is moved outwards, so that they gain too. 0 turns balancing off.",
        Most = 100
    )]
    public double Balance { get; init; } = 2;

    /// <summary>
    /// How far boosting is held back where the picture has much contrast, and so breaks up (our reading of Hammer 2014,
    /// §4.4). At 0 it is not.
    /// </summary>
    [Option("How far boosting is held back where contrast would make it break up. 0 boosts everywhere.", Most = 100)]
    public double BreakupWeight { get; init; }

    /// <summary>The light under which each pixel's headroom is found.</summary>
    [Option("Whether headroom is found under the light of all zones, or of a pixel's own zone as in the paper.")]
    public HeadroomLight HeadroomFrom { get; init; }

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        Action setPrimaries = PrimariesFor(context);
        ZoneStatistics<Crowding> crowding = context.CreateStatistics(new Crowding(), detail: MeasureDetail.EveryColour);
        var dimmer = new FieldDimmer<ThreeFieldNeed>(context, new(), firstField: 0);
        Func<ZoneValues> measureHeadroom =
            HeadroomFrom == HeadroomLight.OwnZone
                ? context.CreateStatistics(OwnZoneHeadroom.For(context)).Measure
                : context.CreateStatistics(new Headroom(), detail: MeasureDetail.EveryColour).Measure;
        var boost = new ZoneBoost(context, (float)Knee, (float)BreakupWeight);
        var plane = new UvPlane(context.Display.Primaries);
        return EncodeFrame;

        void EncodeFrame()
        {
            // 1. Fit the local primaries, and move the crowded ones outwards.
            boost.Weigh();
            setPrimaries();
            if (Balance > 0)
            {
                context.Plan(
                    new BalanceKernel(crowding.Measure(), plane, (float)Balance, boost.Shares, context.Drives)
                );
                context.Preview();
            }

            // 2. Dim each primary to its zone's need, and then raise the bright ones.
            dimmer.Dim();
            boost.RaiseDrives();

            // 3. Each zone's mean headroom is its gain, which reaches the pixels through the PSF (Eq. 4.9).
            context.Solve(new Solver(boost.Gain(measureHeadroom())));
        }
    }

    /// <summary>Means 0 to 2: the light of pixels that lie close to each local primary. Mean 3: that of all.</summary>
    internal readonly struct Crowding : IZoneMeasure
    {
        // A pixel is close to a primary that has more than this share of its transmittance. The value is our own.
        private const float CrowdedShare = 0.75f;

        public StatisticCounts Counts => new(Means: 4);

        [MethodImpl(AggressiveInlining)]
        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            Rgb<T> target = pixel.Target;
            Rgb<T> transmittances = ThreeFields.Transmittances(target, pixel.Light(0), pixel.Light(1), pixel.Light(2));
            T crowdedAbove = transmittances.Sum() * CrowdedShare;
            T level = target.Largest();
            pixel.Mean(0, T.IfLess(crowdedAbove, transmittances.R, level, 0f));
            pixel.Mean(1, T.IfLess(crowdedAbove, transmittances.G, level, 0f));
            pixel.Mean(2, T.IfLess(crowdedAbove, transmittances.B, level, 0f));
            pixel.Mean(3, level);
        }
    }

    /// <summary>
    /// Moves each primary outwards, along the bisector of its corner, in proportion to the pixels that crowd it.
    /// </summary>
    internal readonly struct BalanceKernel(
        ZoneValues crowding,
        UvPlane plane,
        float balance,
        View<float> shares,
        DrivePlanes drives
    ) : IKernel
    {
        // A length in u′v′, added to each side so that a triangle that is a point has no side of zero.
        private const float LeastSide = 1e-6f;

        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            Rgb<T> a = Chromaticity<T>(0, x);
            Rgb<T> b = Chromaticity<T>(1, x);
            Rgb<T> c = Chromaticity<T>(2, x);
            Rgb<T> crowd =
                crowding.MeanRgb<T>(0, x)
                * (T.Load(shares, x) * balance / T.Max(crowding.Mean<T>(3, x), Floors.NoLight));
            drives.Set(0, x, Extend(a, b, c, crowd.R));
            drives.Set(1, x, Extend(b, c, a, crowd.G));
            drives.Set(2, x, Extend(c, a, b, crowd.B));
        }

        private Rgb<T> Chromaticity<T>(int field, int zone)
            where T : struct, ILanes<T>
        {
            Rgb<T> light = plane.Weigh(drives.Get<T>(field, zone));
            return light * ((T)1f / T.Max(light.Sum(), Floors.NoLight));
        }

        /// <summary>
        /// Moves one corner by a share of its shorter side at most. At that distance the pixels at the corner are an
        /// even mix of two fields.
        /// </summary>
        [MethodImpl(AggressiveOptimization)]
        private Rgb<T> Extend<T>(in Rgb<T> corner, in Rgb<T> next, in Rgb<T> previous, T share)
            where T : struct, ILanes<T>
        {
            T toNext = plane.Length(corner - next) + LeastSide;
            T toPrevious = plane.Length(corner - previous) + LeastSide;
            Rgb<T> bisector = ((corner - next) * ((T)1f / toNext)).Plus(corner - previous, (T)1f / toPrevious);
            Rgb<T> step = bisector * (T.Min(toNext, toPrevious) * 0.5f);
            return plane.ToDrive(corner.Plus(step, UvPlane.Room(corner, step, T.Min(share, 1f))));
        }
    }

    /// <summary>
    /// Mean 0: how many times brighter than plain RGB a colour can be shown (Eq. 4.7), for pixels that are not black.
    /// Mean 1: their share.
    /// </summary>
    internal readonly struct Headroom : IZoneMeasure
    {
        // Pixels darker than this count as black, because their colour is mostly noise.
        private const float Black = 1e-4f;

        public StatisticCounts Counts => new(Means: 2);

        [MethodImpl(AggressiveInlining)]
        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            Rgb<T> target = pixel.Target;
            Rgb<T> transmittances = ThreeFields.Transmittances(target, pixel.Light(0), pixel.Light(1), pixel.Light(2));
            Add(ref pixel, target.Largest(), transmittances);
        }

        /// <summary>Adds a pixel whose greatest colour has this level, and that needs these transmittances.</summary>
        [MethodImpl(AggressiveInlining)]
        public static void Add<T, TPixel>(ref TPixel pixel, T level, in Rgb<T> transmittances)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            T isLit = T.IfLess(Black, level, 1f, 0f);
            pixel.Mean(0, isLit * level / T.AtLeast(transmittances.Largest(), Floors.NoLight));
            pixel.Mean(1, isLit);
        }
    }

    /// <summary>The means of <see cref="Headroom"/>, under the drives of each pixel's own zone (Eq. 4.8).</summary>
    /// <remarks>The two tables give the column and the row of zones for each column and row of pixels.</remarks>
    internal readonly struct OwnZoneHeadroom(
        DrivePlanes drives,
        View<float> zoneColumns,
        View<float> zoneRows,
        int zonesAcross
    ) : IZoneMeasure
    {
        public StatisticCounts Counts => new(Means: 2);

        public static OwnZoneHeadroom For(MethodContext context)
        {
            (int width, int height) = context.Pictures.Size;
            ZoneGrid zones = context.Zones;
            return new(context.Drives, ZonesAlong(width, zones.Columns), ZonesAlong(height, zones.Rows), zones.Columns);

            View<float> ZonesAlong(int pixels, int count) =>
                context.Memory.Upload<float>(new ZoneGrid(count, 1).CellsOf(new(pixels, 1)));
        }

        [MethodImpl(AggressiveInlining)]
        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            // Lanes past the end of the row take its last pixel's zone.
            T column = T.Gather(zoneColumns, 0, T.Min(T.Index + pixel.X, zoneColumns.Length - 1));
            T zone = T.MulAdd(T.Read(zoneRows, pixel.Y), zonesAcross, column);
            Rgb<T> target = pixel.Target;
            Headroom.Add(ref pixel, target.Largest(), Transmittances(target, zone));
        }

        [MethodImpl(AggressiveOptimization)]
        private Rgb<T> Transmittances<T>(in Rgb<T> target, T zone)
            where T : struct, ILanes<T> =>
            ThreeFields.Transmittances(target, Drive(0, zone), Drive(1, zone), Drive(2, zone));

        [MethodImpl(AggressiveInlining)]
        private Rgb<T> Drive<T>(int field, T zone)
            where T : struct, ILanes<T> =>
            new(
                T.Gather(drives.Values, 3 * field * drives.Zones, zone),
                T.Gather(drives.Values, (3 * field + 1) * drives.Zones, zone),
                T.Gather(drives.Values, (3 * field + 2) * drives.Zones, zone)
            );
    }

    /// <summary>The three-field solve, brightened by the gain.</summary>
    internal readonly struct Solver(LightField gain) : IPixelSolver
    {
        [MethodImpl(AggressiveInlining)]
        public void Solve<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IPanelPixel<T>
        {
            // A pixel with less headroom than its zone takes what it has, and keeps its colour.
            Rgb<T> transmittances = ThreeFields.Transmittances<T, TPixel>(ref pixel);
            T ownHeadroom = T.Max((T)1f / T.AtLeast(transmittances.Largest(), Floors.NoLight), 1f);
            PrimarySolver.ShowTransmittances(
                ref pixel,
                0,
                transmittances * T.Min(gain.AtPixel(0, pixel.Column, pixel.Row), ownHeadroom)
            );
        }
    }
}
