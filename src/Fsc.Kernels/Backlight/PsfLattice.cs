namespace Fsc.Kernels;

/// <summary>
/// The light of any PSF at n×n samples in each zone, and the transpose of that map, which takes gradients back to the
/// drives.
/// </summary>
/// <remarks>
/// <para>
/// With the PSF as a sum of separable terms (<see cref="SeparablePsf"/>), the convolution takes two steps. The
/// horizontal one gives an intermediate row for each term and horizontal phase. The vertical one sums those over terms
/// and zone rows, for each vertical phase. The transpose takes the same steps backwards, with their shifts reversed. A
/// long tail goes through <see cref="FarLight"/> instead, and the last step adds to that.
/// </para>
/// <para>
/// A row here holds one value for every zone of the panel. Samples are stored by phase: a row of all zones' first
/// sample, then a row of their second. Every step is then a weighted sum of shifted rows. Rows are <see cref="Pitch"/>
/// apart, start at <see cref="Origin"/>, and have zeros between them for the shifts to read.
/// </para>
/// </remarks>
internal sealed partial class PsfLattice
{
    /// <summary>
    /// The lanes of the widest vector. A tap's weights run this far past their period, so that a load may start
    /// anywhere in it.
    /// </summary>
    private const int WidestVector = 16;

    private readonly Workspace memory;
    private readonly Backlight backlight;
    private readonly SeparablePsf psf;
    private readonly ZoneGrid grid;
    private readonly View<float> intermediate;
    private readonly Step across;
    private readonly Step down;
    private readonly FarLight? far;
    private readonly int planes;
    private Step? downTransposed;
    private Step? acrossTransposed;

    /// <summary>Takes the arguments of <see cref="SeparablePsf"/>, and the planes that it holds at once.</summary>
    public PsfLattice(
        Workspace memory,
        Backlight backlight,
        int phases,
        int planes,
        double tolerance = SeparablePsf.Fine,
        double scale = 1
    )
    {
        this.backlight = backlight;
        this.memory = memory;
        this.planes = planes;
        grid = ZoneGrid.Of(backlight);
        psf = new(backlight, phases, tolerance, scale);

        // The zeros between rows cover the longest shift, and never less than two rows of zones and a vector.
        Origin = Picture.Padded(
            Math.Max(psf.ReachY * grid.Columns + psf.ReachX, 2 * grid.Columns + Picture.Padded(1)) + 2
        );
        Pitch = Origin + Picture.Padded(grid.Count);
        Drives = NewRows(planes);
        intermediate = NewRows(planes * psf.Terms * phases);
        Light = NewRows(planes * Samples);
        Gain = NewRows(Samples);
        across = HorizontalStep(psf.Terms * phases, 1, forward: true);
        down = NewStep(Samples, psf.Terms * phases, psf.Terms * VerticalSpan, DownTap);
        far = psf.Tail is PsfTail tail ? new(memory, this, tail, grid, planes) : null;

        // The gain is 1, or for a normalised PSF the reciprocal of the light with every zone at drive 1.
        memory.Engine.Launch(new FillKernel(Gain.Slice(Origin), Pitch), grid.Count, Samples);
        if (!backlight.Psf.IsNormalised)
            return;
        ForwardFullDrive();
        memory.Engine.Launch(new InvertKernel(Light.Slice(Origin), Gain.Slice(Origin), Pitch), grid.Count, Samples);
    }

    public int Phases => psf.Phases;

    /// <summary>Samples in a zone. Number n is in row n / Phases and column n % Phases of it.</summary>
    public int Samples => Phases * Phases;

    /// <summary>The index of the first row, and the least number of zeros between two rows.</summary>
    public int Origin { get; }

    /// <summary>The distance between rows.</summary>
    public int Pitch { get; }

    /// <summary>A row of zones for each plane.</summary>
    public View<float> Drives { get; }

    /// <summary>A row of zones for each sample of each plane.</summary>
    public View<float> Light { get; }

    /// <summary>For each sample, what scales its weights to sum to 1.</summary>
    public View<float> Gain { get; }

    public SeparablePsf Psf => psf;

    /// <summary>The rows of zones that one zone lights.</summary>
    private int VerticalSpan => 2 * psf.ReachY + 1;

    private Step DownTransposed =>
        downTransposed ??= NewStep(psf.Terms * Phases, Samples, Phases * VerticalSpan, DownTransposedTap);

    private Step AcrossTransposed => acrossTransposed ??= HorizontalStep(1, psf.Terms * Phases, forward: false);

    /// <summary>A lattice with the same layout, for a PSF that is narrower by a factor.</summary>
    public PsfLattice Scaled(double scale) => new(memory, backlight, Phases, planes, psf.Tolerance, scale);

    /// <summary>Allocates zeroed rows in the lattice's layout.</summary>
    public View<float> NewRows(int count) => memory.Allocate<float>((long)count * Pitch + Origin);

    /// <summary>
    /// Spreads <see cref="Drives"/> to <see cref="Light"/>: all planes, or the first <paramref name="count"/>.
    /// </summary>
    public void Forward(int? count = null) => Forward(Drives, count ?? planes);

    /// <summary>Sets every drive of the first plane to 1, and spreads that plane.</summary>
    public void ForwardFullDrive()
    {
        memory.Engine.Launch(new FillKernel(Drives.Slice(Origin), Pitch), grid.Count);
        Forward(1);
    }

    /// <summary>
    /// Spreads <paramref name="count"/> planes that are laid out as <see cref="Drives"/> to the first planes of
    /// <see cref="Light"/>.
    /// </summary>
    public void Forward(View<float> drives, int count)
    {
        Run(across, drives, intermediate, count, applyGain: false);
        far?.Forward(drives, Light, count);
        Run(down, intermediate, Light, count, applyGain: true, adds: far is not null);
    }

    /// <summary>
    /// The transpose: turns a gradient with respect to the light into one with respect to the drives.
    /// </summary>
    /// <param name="gradient">Laid out as <see cref="Light"/>, and multiplied by <see cref="Gain"/> already.</param>
    /// <param name="result">Laid out as <see cref="Drives"/>.</param>
    /// <param name="count">How many planes, if not all.</param>
    public void Backward(View<float> gradient, View<float> result, int? count = null)
    {
        Run(DownTransposed, gradient, intermediate, count ?? planes, applyGain: false);
        far?.Backward(gradient, result, count ?? planes);
        Run(AcrossTransposed, intermediate, result, count ?? planes, applyGain: false, adds: far is not null);
    }

    /// <summary>A tap of the vertical step. A sample has one for each term and each row of zones in reach.</summary>
    private Tap DownTap(int sample, int tap)
    {
        int term = tap / VerticalSpan;
        int zonesBelow = tap % VerticalSpan - psf.ReachY;
        int offset = (term * Phases + sample % Phases) * Pitch - zonesBelow * grid.Columns;
        return new(offset, [(float)psf.Down(term, sample / Phases, zonesBelow)]);
    }

    /// <summary>
    /// A tap of the vertical step's transpose. An intermediate row has one for each vertical phase and each row of
    /// zones in reach.
    /// </summary>
    private Tap DownTransposedTap(int row, int tap)
    {
        int phase = tap / VerticalSpan;
        int zonesBelow = tap % VerticalSpan - psf.ReachY;
        int offset = (phase * Phases + row % Phases) * Pitch + zonesBelow * grid.Columns;
        return new(offset, [(float)psf.Down(row / Phases, phase, zonesBelow)]);
    }

    /// <summary>The horizontal step, or its transpose.</summary>
    /// <remarks>
    /// Its weights differ from zone to zone, if only by being 0 where a shift would pass the panel's edge. They repeat
    /// with each row of zones, unless each zone has a shape of its own.
    /// </remarks>
    private Step HorizontalStep(int results, int sources, bool forward)
    {
        int span = 2 * psf.ReachX + 1;
        int period = psf.Shapes > 1 ? grid.Count : grid.Columns;
        return NewStep(results, sources, sources * span, TapOf);

        Tap TapOf(int result, int tap)
        {
            int source = tap / span;
            int intermediateRow = forward ? result : source;
            int term = intermediateRow / Phases;
            int phase = intermediateRow % Phases;
            int zonesRight = tap % span - psf.ReachX;
            int shift = forward ? -zonesRight : zonesRight;
            float[] weights = new float[period + WidestVector];
            for (int i = 0; i < weights.Length; i++)
            {
                int litZone = i % period + (forward ? shift : 0);
                if ((uint)(i % grid.Columns + shift) < grid.Columns)
                    weights[i] = (float)psf.Across(term, phase, zonesRight, litZone);
            }

            return new(source * Pitch + shift, weights);
        }
    }

    /// <summary>Sets every zone of row y to 1.</summary>
    internal readonly struct FillKernel(View<float> rows, int pitch) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> => T.Store(rows, y * pitch + x, 1f);
    }

    /// <summary>Sets the gain to the reciprocal of the light.</summary>
    internal readonly struct InvertKernel(View<float> light, View<float> gain, int pitch) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> =>
            T.Store(gain, y * pitch + x, (T)1f / T.Max(T.Load(light, y * pitch + x), Floors.Invisible));
    }
}
