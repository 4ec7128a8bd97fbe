namespace Fsc.Kernels;

/// <summary>Drives that show every extreme pixel, with as much of its light as may be in the dominant field.</summary>
/// <remarks>
/// <para>
/// The dominant field takes the peak of each colour around. The other fields then take the most that it leaves of any
/// pixel, as in Stencil (Shieh 2010). A place of one hue, grey included, is so lit by the dominant field alone.
/// </para>
/// <para>
/// Of three fields, the outer ones are red and blue, so the dominant one must give all the green. Its red and blue are
/// then held down to the least share that any pixel has of them. The same holds behind two filters.
/// </para>
/// <para>
/// That would split white text on a green ground among the fields. So where what is left is dim and lacks red or blue,
/// the outer fields turn round the hues to take the green. Both turn: if only one changed its colour, the lights
/// would lie in one plane somewhere between the zones.
/// </para>
/// </remarks>
internal sealed class CoveringStart(OptimiserParts parts)
{
    /// <summary>A pixel with less light has no say in a field's hue.</summary>
    private const float Dark = 0.002f;

    // The planes of needs. The first seven are known from the pixels alone, and the rest once the peaks' light is.
    private const int Peaks = 0;
    private const int OwnShares = 3;
    private const int Colourfulness = 6;
    private const int Left = 7;
    private const int SharesLeft = 10;
    private const int Needs = 13;

    private readonly OptimiserParts parts = parts;
    private readonly PsfCover cover = new(parts);
    private readonly View<float> cellNeeds = parts.NewCellPlanes(Left);
    private readonly View<float> zoneNeeds = parts.NewZonePlanes(Needs);

    /// <summary>
    /// The colours that each field may take: 1 or 0. The dominant field's are those that no other has.
    /// </summary>
    private readonly View<float> colours = parts.Context.Memory.Upload<float>([
        .. ColoursOfFields(parts.Grid.Fields, TwoFilterScheme.For(parts.Display.Panel))
            .SelectMany(field => (float[])[(float)field.X, (float)field.Y, (float)field.Z]),
    ]);

    // A single field's drives are its needs.
    private readonly View<float>? drives = parts.Grid.Fields == 1 ? null : parts.NewZonePlanes(parts.Grid.Planes);

    /// <summary>Planes of zones, laid out as <see cref="OptimiserParts.Drives"/>.</summary>
    public View<float> Drives => drives ?? zoneNeeds;

    /// <summary>Computes the drives for the surveyed frame. It overwrites the lattice's light.</summary>
    public void Plan()
    {
        CellGrid grid = parts.Grid;
        parts.ForEachCell(new PeakKernel(this));
        cover.Apply(cellNeeds, zoneNeeds, grid.Fields == 1 ? grid.Colours : Left);
        if (grid.Fields == 1)
            return;
        parts.Lattice.Forward(zoneNeeds, 3);
        parts.ForEachCell(new LeftKernel(this));
        cover.Apply(cellNeeds, zoneNeeds.Slice(Left * grid.Pitch), Needs - Left);
        parts.ForEachZone(new FieldKernel(this));
    }

    /// <summary>Red comes before the dominant field, and blue after it.</summary>
    private static Triple[] ColoursOfFields(int fields, TwoFilterScheme? scheme)
    {
        (Triple none, Triple red, Triple green, Triple blue) = (default, new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));
        if (scheme is null)
        {
            return fields switch
            {
                1 => [none],
                2 => [new(1, 1, 1), none],
                3 => [red, green, blue],
                _ => [red, none, green, blue],
            };
        }

        var other = new Triple(
            Math.Ceiling(scheme.Other.X),
            Math.Ceiling(scheme.Other.Y),
            Math.Ceiling(scheme.Other.Z)
        );
        var own = new Triple(1 - other.X, 1 - other.Y, 1 - other.Z);
        return fields == 2 ? [other, own] : [other with { Z = 0 }, own, new(0, 0, other.Z), none];
    }

    [MethodImpl(AggressiveInlining)]
    private static Rgb<T> ColoursOf<T>(in View<float> colours, int field)
        where T : struct, ILanes<T> =>
        new(T.Read(colours, 3 * field), T.Read(colours, 3 * field + 1), T.Read(colours, 3 * field + 2));

    /// <summary>
    /// Finds each cell's peaks; and for each colour c the greatest share o / (o + c), where o is the colour that only
    /// the dominant field has.
    /// </summary>
    internal readonly struct PeakKernel(CoveringStart start) : IKernel
    {
        private readonly CellGrid grid = start.parts.Grid;
        private readonly View<float> extremes = start.parts.Survey.Colours;
        private readonly View<float> needs = start.cellNeeds;
        private readonly View<float> colours = start.colours;
        private readonly FilterSubpixels filters = start.parts.Context.Filters;
        private readonly float margin = start.parts.Tuning.CoverMargin;
        private readonly float leastColour = start.parts.Tuning.LeastColour;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int index = grid.IndexOf(x, y);
            Rgb<T> peak = default;
            Rgb<T> shares = default;
            T colourfulness = 0f;
            for (int extreme = 0; extreme < CellSurvey.Extremes; extreme++)
            {
                Rgb<T> colour = Rgb<T>.Load(extremes, index + 3 * extreme * grid.Size, grid.Size);
                colourfulness = T.Max(colourfulness, colour.Largest() - colour.Smallest());
                if (grid.Colours == 1 || !filters.AreRgb)
                    colour = Rgb<T>.Grey(filters.Need(colour));
                peak = Rgb<T>.Max(peak, colour);
                T own = (colour * ColoursOf<T>(colours, grid.Dominant)).Largest();
                shares = Rgb<T>.Max(
                    shares,
                    Rgb<T>.Grey(own) / (colour.AtLeast(colour.Largest() * leastColour) + Rgb<T>.Grey(own + Dark))
                );
            }

            (peak * margin).Store(needs, index + Peaks * grid.Size, grid.Size);
            shares.Store(needs, index + OwnShares * grid.Size, grid.Size);
            T.Store(needs, index + Colourfulness * grid.Size, colourfulness);
        }
    }

    /// <summary>
    /// Finds the most that the peaks' light leaves of a cell's extreme pixels; and the greatest share of a pixel that
    /// is left for its hue alone.
    /// </summary>
    internal readonly struct LeftKernel(CoveringStart start) : IKernel
    {
        private readonly CellGrid grid = start.parts.Grid;
        private readonly View<float> extremes = start.parts.Survey.Colours;
        private readonly View<float> dominant = start.parts.Lattice.Light;
        private readonly View<float> needs = start.cellNeeds;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int index = grid.IndexOf(x, y);
            Rgb<T> light = Rgb<T>.Load(dominant, index, grid.Size).AtLeast(Floors.Divisor);
            Rgb<T> perLight = Rgb<T>.Grey(1f) / light;
            Rgb<T> left = default;
            Rgb<T> shares = default;
            for (int extreme = 0; extreme < CellSurvey.Extremes; extreme++)
            {
                Rgb<T> colour = Rgb<T>.Load(extremes, index + 3 * extreme * grid.Size, grid.Size);
                T taken = (colour * perLight).Smallest();
                left = Rgb<T>.Max(left, colour.Plus(light, -T.Min(taken, 1f)));
                shares = Rgb<T>.Max(shares, colour.Plus(light, -taken) * (1f / (colour.Largest() + Dark)));
            }

            left.Store(needs, index, grid.Size);
            shares.Store(needs, index + (SharesLeft - Left) * grid.Size, grid.Size);
        }
    }

    /// <summary>Shares a zone's needs among its fields.</summary>
    internal readonly struct FieldKernel(CoveringStart start) : IKernel
    {
        /// <summary>
        /// Hues are looked for so many zones around, so that the fields turn well away from any that forbid it.
        /// </summary>
        private const int Reach = 2;

        /// <summary>A whole turn is allowed where the green is under the most by a share of one over this.</summary>
        private const float DimRate = 4;

        private readonly CellGrid grid = start.parts.Grid;
        private readonly View<float> needs = start.zoneNeeds;
        private readonly View<float> drives = start.Drives;
        private readonly View<float> colours = start.colours;
        private readonly View<float> colourfulness = start.parts.Colourfulness;
        private readonly float headroom = (float)start.parts.Display.Backlight.Headroom;
        private readonly float margin = start.parts.Tuning.OuterMargin;
        private readonly float idleShare = start.parts.Tuning.IdleShare;
        private readonly float faintShare = start.parts.Tuning.FaintShare;
        private readonly float turnRate = start.parts.Tuning.TurnRate;
        private readonly float mostGreen = start.parts.Tuning.MostGreen;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T.Store(colourfulness, grid.IndexOf(x, 0), T.Load(needs, grid.IndexOf(x, Colourfulness)));
            Rgb<T> turn = Turn<T>(x);
            Rgb<T> heldBack = HeldBack<T>(x) * turn.G;
            Rgb<T> left = (Need<T>(x, Left) + heldBack) * margin;
            for (int field = 0; field < grid.Fields; field++)
            {
                Rgb<T> own = ColoursOf<T>(colours, field);
                Rgb<T> turned = (own * turn.G)
                    .Plus(new(own.B, own.R, own.G), turn.B)
                    .Plus(new(own.G, own.B, own.R), turn.R);
                Rgb<T> drive = field == grid.Dominant ? Need<T>(x, Peaks) - heldBack : left * turned;
                drive.AtMost(headroom).Store(drives, grid.IndexOf(x, 3 * field), grid.Pitch);
            }
        }

        /// <summary>How far each colour is the one that the outer fields do without. The three add up to 1.</summary>
        [MethodImpl(AggressiveOptimization)]
        private Rgb<T> Turn<T>(int x)
            where T : struct, ILanes<T>
        {
            var around = new Neighbours<T>(grid.Zones, x);
            T red = 0f;
            T blue = 0f;
            for (int down = -Reach; down <= Reach; down++)
            {
                for (int right = -Reach; right <= Reach; right++)
                {
                    T zone = around.At(right, down);
                    red = T.Max(red, T.Gather(needs, grid.IndexOf(0, SharesLeft), zone));
                    blue = T.Max(blue, T.Gather(needs, grid.IndexOf(0, SharesLeft + 2), zone));
                }
            }

            T isDim = LaneMath.Clamp(
                DimRate * (1f - Need<T>(x, Left).G / T.MulAdd(Need<T>(x, Peaks).G, mostGreen, Floors.Divisor))
            );
            T green = Need<T>(x, SharesLeft).G * idleShare;
            T idle =
                LaneMath.Clamp((green - T.Min(red, blue) - faintShare) * turnRate / (green + Floors.Divisor)) * isDim;
            return new(T.IfLess(red, blue, idle, 0f), 1f - idle, T.IfLess(red, blue, 0f, idle));
        }

        /// <summary>
        /// What the dominant field must give up of its peaks, if it is to give all of its own colour.
        /// </summary>
        [MethodImpl(AggressiveOptimization)]
        private Rgb<T> HeldBack<T>(int x)
            where T : struct, ILanes<T>
        {
            Rgb<T> peak = Need<T>(x, Peaks);
            Rgb<T> isOwn = ColoursOf<T>(colours, grid.Dominant);
            var own = Rgb<T>.Grey((peak * isOwn).Largest());

            // A share s = o / (o + c) allows c = o / s − o. Where there is no o at all, it allows any.
            Rgb<T> allowed =
                (own + Rgb<T>.Grey(Floors.Divisor)) / (Need<T>(x, OwnShares) + Rgb<T>.Grey(Floors.Product)) - own;
            return (peak - allowed).AtLeast(0f) * (Rgb<T>.Grey(1f) - isOwn);
        }

        [MethodImpl(AggressiveInlining)]
        private Rgb<T> Need<T>(int x, int plane)
            where T : struct, ILanes<T> => Rgb<T>.Load(needs, grid.IndexOf(x, plane), grid.Pitch);
    }
}
