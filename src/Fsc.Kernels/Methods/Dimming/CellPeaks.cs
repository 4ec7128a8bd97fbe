namespace Fsc.Kernels;

/// <summary>The desired light, from the peaks of cells of pixels.</summary>
/// <remarks>
/// For <see cref="LightProfile.Max"/> a sample has one cell. For the spatio-temporal profile it has several along each
/// side, and each cell within the 3×3 samples around has a weight of its own.
/// </remarks>
internal sealed class CellPeaks : DesiredLight
{
    // Cells are about this many pixels wide, as far as the limits on their number along a sample's side allow.
    private const int CellPixels = 8;
    private const int FewestCells = 3;
    private const int MostCells = 15;

    private readonly MethodContext context;
    private readonly ZoneStatistics<PeakNeed> peaks;
    private readonly ZoneGrid cells;
    private readonly View<float> weights;

    // As (sample, row of its window, zone): the greatest weighted peak in that row.
    private readonly View<float> rowPeaks;
    private readonly int phases;
    private readonly int cellsPerSample;

    public CellPeaks(MethodContext context, int phases, LightProfile profile)
    {
        this.context = context;
        this.phases = phases;
        ZoneGrid samples = new(context.Zones.Columns * phases, context.Zones.Rows * phases);

        cellsPerSample = profile == LightProfile.Max ? 1 : CellsPerSample(context.Pictures.Size, samples);
        weights = context.Memory.Upload<float>([
            .. Enumerable.Range(-cellsPerSample, 3 * cellsPerSample).Select(WeightOf),
        ]);
        cells = new(samples.Columns * cellsPerSample, samples.Rows * cellsPerSample);
        rowPeaks = context.Memory.Allocate<float>((long)samples.Count * Window);
        peaks = context.CreateStatistics(new PeakNeed(context.Filters), cells, MeasureDetail.EveryColour);
    }

    /// <summary>The cells that a sample sees along each axis.</summary>
    private int Window => cellsPerSample == 1 ? 1 : 3 * cellsPerSample;

    /// <summary>An odd number, so that one cell lies at the sample's centre and has the full weight.</summary>
    private static int CellsPerSample((int Width, int Height) panel, ZoneGrid samples)
    {
        int samplePixels = Math.Min(panel.Width / samples.Columns, panel.Height / samples.Rows);
        return Math.Clamp((samplePixels / CellPixels) | 1, FewestCells, MostCells);
    }

    /// <summary>The weight along one axis, for cells that are numbered from the first of the sample's own.</summary>
    private float WeightOf(int cell) => (float)Weight(Math.Abs((cell + 0.5) / cellsPerSample - 0.5));

    public override void Find(View<float> result, int pitch)
    {
        int zones = context.Zones.Count;
        int samples = phases * phases;
        View<float> cellPeaks = peaks.Measure().Values;
        if (Window == 1)
        {
            context.Engine.Launch(new RowKernel(this, cellPeaks, result, pitch), zones, samples);
            return;
        }

        // Row by row, so that no GPU thread has to read a whole window.
        context.Engine.Launch(new RowKernel(this, cellPeaks, rowPeaks, zones), zones, samples * Window);
        context.Engine.Launch(new WindowKernel(rowPeaks, zones, Window, result, pitch), zones, samples);
    }

    /// <summary>The greatest weighted peak in one row of a window of zone x. Row y is (sample, row).</summary>
    internal readonly struct RowKernel(CellPeaks owner, View<float> peaks, View<float> result, int pitch) : IKernel
    {
        private readonly ZoneGrid zones = owner.context.Zones;
        private readonly ZoneGrid cells = owner.cells;
        private readonly View<float> weights = owner.weights;
        private readonly int phases = owner.phases;
        private readonly int cellsPerSample = owner.cellsPerSample;
        private readonly int window = owner.Window;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int sample = y / window;
            int first = (cellsPerSample - window) / 2;
            int down = first + y % window;
            var zone = new Neighbours<T>(zones, x);
            T left = T.MulAdd(zone.Column, phases, sample % phases) * cellsPerSample;
            T top = T.MulAdd(zone.Row, phases, sample / phases) * cellsPerSample;
            T row = T.Min(T.Max(top + down, 0f), cells.Rows - 1) * cells.Columns;
            T peak = 0f;
            for (int across = first; across < first + window; across++)
            {
                T column = T.Min(T.Max(left + across, 0f), cells.Columns - 1);
                float weight = T.Read(weights, down + cellsPerSample) * T.Read(weights, across + cellsPerSample);
                peak = T.Max(peak, T.Gather(peaks, 0, row + column) * weight);
            }

            T.Store(result, y * pitch + x, peak);
        }
    }

    /// <summary>The greatest of the rows of sample y of zone x.</summary>
    internal readonly struct WindowKernel(View<float> rowPeaks, int zones, int window, View<float> result, int pitch)
        : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T peak = 0f;
            for (int row = y * window; row < (y + 1) * window; row++)
                peak = T.Max(peak, T.Load(rowPeaks, row * zones + x));
            T.Store(result, y * pitch + x, peak);
        }
    }
}
