namespace Fsc.Kernels;

/// <summary>
/// Gives each zone the greatest need of any cell that it helps to light: a dilation, weighted by the PSF.
/// </summary>
/// <remarks>
/// A zone supplies only part of the light on its own pixels, so a cell asks the zones around it too: the nearest for
/// all that it needs, and the further ones in proportion to their light.
/// </remarks>
internal sealed class PsfCover
{
    /// <summary>A zone that would be asked for less than this share is left out.</summary>
    private const double LeastWeight = 0.1;

    /// <summary>A PSF with long tails would otherwise make every cell ask every zone.</summary>
    private const int MostZones = 7 * 7;

    /// <summary>The search for the light from which a zone is asked in full goes down by this factor.</summary>
    private const double SearchFactor = 0.9;

    private readonly OptimiserParts parts;
    private readonly View<int> offsets;
    private readonly View<float> columnShifts;
    private readonly View<float> weights;

    public PsfCover(OptimiserParts parts)
    {
        this.parts = parts;
        CellGrid grid = parts.Grid;
        Tap[] taps =
        [
            .. Enumerable
                .Range(0, parts.Lattice.Samples)
                .SelectMany(i => TapsOf(parts.Lattice.Psf, i, parts.Tuning.CoveredShare)),
        ];
        offsets = parts.Context.Memory.Upload<int>([
            .. taps.Select(tap => grid.IndexOf(tap.Down * grid.Zones.Columns + tap.Right, tap.Sample)),
        ]);
        columnShifts = parts.Context.Memory.Upload<float>([.. taps.Select(tap => (float)tap.Right)]);
        weights = parts.Context.Memory.Upload<float>([.. taps.Select(tap => (float)tap.Weight)]);
    }

    /// <summary>Turns planes of cells' needs, none negative, into planes of zones.</summary>
    public void Apply(View<float> cells, View<float> zones, int planes) =>
        parts.ForEachZone(new Kernel(this, cells, zones), planes);

    /// <summary>
    /// The zones around a zone whose cell number <paramref name="sample"/> it helps to light, with the share of that
    /// cell's need that it takes on.
    /// </summary>
    private static IEnumerable<Tap> TapsOf(SeparablePsf psf, int sample, double coveredShare)
    {
        IEnumerable<Tap> all =
            from down in Enumerable.Range(-psf.ReachY, 2 * psf.ReachY + 1)
            from right in Enumerable.Range(-psf.ReachX, 2 * psf.ReachX + 1)
            select new Tap(sample, right, down, psf.At(sample, right, down));
        Tap[] lights = [.. all.OrderByDescending(tap => tap.Weight).Take(MostZones).Where(tap => tap.Weight > 0)];

        // Zones that give this much light or more are asked in full. It is lowered until a lone cell is covered.
        double fullWeight = lights.FirstOrDefault().Weight;
        double wanted = coveredShare * lights.Sum(tap => tap.Weight);
        while (lights.Sum(tap => tap.Weight * Math.Min(1, tap.Weight / fullWeight)) < wanted)
            fullWeight *= SearchFactor;
        return lights
            .Select(tap => tap with { Weight = Math.Min(1, tap.Weight / fullWeight) })
            .Where(tap => tap.Weight > LeastWeight);
    }

    /// <summary>A cell in the zone that lies so many zones to the right and down, and its weight.</summary>
    private readonly record struct Tap(int Sample, int Right, int Down, double Weight);

    internal readonly struct Kernel(PsfCover cover, View<float> cells, View<float> zones) : IKernel
    {
        private readonly View<int> offsets = cover.offsets;
        private readonly View<float> columnShifts = cover.columnShifts;
        private readonly View<float> weights = cover.weights;
        private readonly CellGrid grid = cover.parts.Grid;
        private readonly float headroom = (float)cover.parts.Display.Backlight.Headroom;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            // Past the top and bottom there are zeros to read. Past the sides there is another row, to be left out.
            float halfWidth = grid.Zones.Columns * 0.5f;
            T fromMiddle = new Neighbours<T>(grid.Zones, x).Column + (0.5f - halfWidth);
            T most = 0f;
            for (int tap = 0; tap < weights.Length; tap++)
            {
                T asked = T.Load(cells, y * grid.Size + T.Read(offsets, tap) + x) * T.Read(weights, tap);
                most = T.AtLeast(T.IfLess(T.Abs(fromMiddle + T.Read(columnShifts, tap)), halfWidth, asked, 0f), most);
            }

            T.Store(zones, grid.IndexOf(x, y), T.Min(most, headroom));
        }
    }
}
