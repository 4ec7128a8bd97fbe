namespace Fsc.Kernels;

/// <summary>
/// D-FSC (Chu, Chiu and Chen 2010, §II): a fourth field of white, cyan, magenta or yellow, for the screen or for each
/// block. A pixel votes for the colour that lacks its least primary, if that primary is clearly the least.
/// </summary>
/// <remarks>
/// In the paper every pixel counts for its least primary, by however little: that is a <see cref="VoteRatio"/> of 1.
/// The default of 2 is our own. It keeps nearly grey pixels, which a white field serves best, from voting against it.
/// </remarks>
public sealed record DFsc() : ReorderableMethod("RGBD")
{
    /// <inheritdoc/>
    public override string Name => "d-fsc";

    /// <inheritdoc/>
    public override string Summary =>
        "A fourth field of white, cyan, magenta or yellow, for the screen or by block, "
        + "with optional dimming (Chu, Chiu and Chen 2010).";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("DRGB");

    /// <inheritdoc/>
    public override bool Lossless => Dimming != DFscDimming.ReDim || Blocks == 1;

    /// <summary>Blocks across and down, each with its own colour; the paper uses 1 or 4.</summary>
    [Option("Blocks across and down, each with its own colour; the paper uses 1 or 4.", Least = 1, Most = 256)]
    public int Blocks { get; init; } = 1;

    /// <summary>How power is saved.</summary>
    [Option("How power is saved.")]
    public DFscDimming Dimming { get; init; }

    /// <summary>The fourth field's greatest drive when dimming, in linear light.</summary>
    [Option("The fourth field's greatest drive when dimming, in linear light.", Most = 1)]
    public double Threshold { get; init; } = 0.5;

    /// <summary>How many times weaker than the next a pixel's least primary must be, for the pixel to vote.</summary>
    [Option(
        "How many times weaker than the next a pixel's least primary must be to vote; the paper's rule is 1.",
        Least = 1,
        Most = 100
    )]
    public double VoteRatio { get; init; } = 2;

    /// <summary>The share of votes that a colour needs to replace white.</summary>
    [Option("The share of votes that a colour needs to replace white.", Most = 1)]
    public double Majority { get; init; } = 0.5;

    /// <summary>Choose the colour from the frame before, as the paper's hardware does.</summary>
    [Option("Choose the colour from the frame before, as the paper's hardware does.")]
    public bool Delayed { get; init; }

    /// <inheritdoc/>
    protected internal override ZoneGrid PlanGrid(DisplayModel display) =>
        Blocks == 1 ? ZoneGrid.Whole : base.PlanGrid(display);

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        ZoneGrid blocks = new(Math.Min(Blocks, context.Zones.Columns), Math.Min(Blocks, context.Zones.Rows));
        View<float> blockOfZone = context.Memory.Upload<float>(blocks.CellsOf(context.Zones));
        View<float> colours = context.Memory.Allocate<float>(3 * blocks.Count);
        ZoneStatistics<Votes> votes = context.CreateStatistics(
            new Votes((float)VoteRatio),
            blocks,
            MeasureDetail.EveryColour
        );
        ZoneStatistics<PatternLevels>? levels =
            Dimming == DFscDimming.ReDim ? context.CreateStatistics(new PatternLevels(), blocks) : null;
        ZoneStatistics<DominantResidual>? residuals = levels is null
            ? null
            : context.CreateStatistics(new DominantResidual(), blocks);
        float greatestDrive = Dimming == DFscDimming.None ? 1 : (float)Threshold;
        EvenDrives.Set(context, 1);
        return EncodeFrame;

        void EncodeFrame()
        {
            var choose = new ChooseKernel(votes.Values, (float)Majority, colours, blocks.Count);
            context.Plan(votes, Delayed, choose, blocks.Count);

            // Without re-dimming the planner reads no levels, and any buffer will do in their place.
            View<float> blockLevels = levels?.Measure().Values ?? colours;
            int useLevels = levels is null ? 0 : 1;
            context.Plan(
                new DominantPlanner(
                    colours,
                    blocks.Count,
                    blockOfZone,
                    blockLevels,
                    useLevels,
                    greatestDrive,
                    context.Drives
                )
            );
            if (residuals is not null)
            {
                context.Light(0);
                View<float> needs = residuals.Measure().Values;
                var planner = new ResidualPlanner(needs, blocks.Count, blockOfZone, context.Zones, context.Drives);
                context.Engine.Launch(planner, context.Zones.Count, 3);
            }

            context.Solve(new DominantSolver());
        }
    }

    /// <summary>Means 0 to 2: the share of pixels that vote for cyan, magenta and yellow.</summary>
    internal readonly struct Votes(float ratio) : IZoneMeasure
    {
        public StatisticCounts Counts => new(Means: 3);

        [MethodImpl(AggressiveInlining)]
        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            Rgb<T> target = pixel.Target;
            pixel.Mean(0, T.IfLess(target.R * ratio, T.Min(target.G, target.B), 1f, 0f));
            pixel.Mean(1, T.IfLess(target.G * ratio, T.Min(target.R, target.B), 1f, 0f));
            pixel.Mean(2, T.IfLess(target.B * ratio, T.Min(target.R, target.G), 1f, 0f));
        }
    }

    /// <summary>Maxima 0 to 3: the most that a cyan, magenta, yellow or white field could carry.</summary>
    internal readonly struct PatternLevels : IZoneMeasure
    {
        public StatisticCounts Counts => new(Maxima: 4);

        [MethodImpl(AggressiveInlining)]
        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            Rgb<T> target = pixel.Target;
            pixel.Max(0, T.Min(target.G, target.B));
            pixel.Max(1, T.Min(target.R, target.B));
            pixel.Max(2, T.Min(target.R, target.G));
            pixel.Max(3, target.Smallest());
        }
    }

    /// <summary>
    /// Picks each block's colour: white, less the primary whose votes pass the majority and both rivals'.
    /// </summary>
    internal readonly struct ChooseKernel(ZoneValues votes, float majority, View<float> colours, int blocks) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            Rgb<T> share = votes.MeanRgb<T>(0, x);
            T red = T.IfLess(T.Max(T.Max(share.G, share.B), majority), share.R, 0f, 1f);
            T green = T.IfLess(T.Max(T.Max(share.R, share.B), majority), share.G, 0f, 1f);
            T blue = T.IfLess(T.Max(T.Max(share.R, share.G), majority), share.B, 0f, 1f);
            new Rgb<T>(red, green, blue).Store(colours, x, blocks);
        }
    }

    /// <summary>Drives the fourth field of each zone in its block's colour.</summary>
    internal readonly struct DominantPlanner(
        View<float> colours,
        int blocks,
        View<float> blockOfZone,
        View<float> levels,
        int useLevels,
        float greatestDrive,
        DrivePlanes drives
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T block = T.Load(blockOfZone, x);
            T level = greatestDrive;
            var colour = new Rgb<T>(
                T.Gather(colours, 0, block),
                T.Gather(colours, blocks, block),
                T.Gather(colours, 2 * blocks, block)
            );
            if (useLevels != 0)
            {
                // 0 for cyan, 1 for magenta, 2 for yellow and 3 for white, as PatternLevels numbers them.
                T pattern = colour.R * (1f + colour.G * (1f + colour.B));
                level = T.Min(level, T.Gather(levels, 0, T.MulAdd(pattern, blocks, block)));
            }

            drives.Set(0, x, colour * level);
        }
    }

    /// <summary>
    /// Drives residual field y to its block's need. A zone at a block's edge also serves the next block, so that the
    /// light does not sag there.
    /// </summary>
    internal readonly struct ResidualPlanner(
        View<float> needs,
        int blocks,
        View<float> blockOfZone,
        ZoneGrid zones,
        DrivePlanes drives
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            var neighbours = new Neighbours<T>(zones, x);
            T drive = 0f;
            for (int i = 0; i < Neighbours<T>.BlockZones; i++)
                drive = T.Max(drive, T.Gather(needs, y * blocks, T.Gather(blockOfZone, 0, neighbours.InBlock(i))));
            drives.Set(1 + y, y, x, drive);
        }
    }
}
