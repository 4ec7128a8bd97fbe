namespace Fsc.Kernels;

/// <summary>
/// The light of any PSF, convolved at a few samples in each zone and interpolated between them. A Gaussian does without
/// this, since it is separable and can be evaluated at each pixel.
/// </summary>
internal sealed class SampledPsf : ICoarseLight
{
    /// <summary>The lattice is quickest on three planes.</summary>
    private const int PlanesAtOnce = 3;

    private readonly Engine engine;
    private readonly PsfLattice lattice;
    private readonly Backlight backlight;
    private readonly ZoneGrid zones;
    private readonly View<float> light;

    public SampledPsf(Workspace memory, Backlight backlight, int planes)
    {
        engine = memory.Engine;
        zones = ZoneGrid.Of(backlight);
        this.backlight = backlight;
        int phases = Math.Max(
            new PsfAxis(backlight, isDown: false).PhasesNeeded(),
            new PsfAxis(backlight, isDown: true).PhasesNeeded()
        );
        lattice = new(memory, backlight, phases, Math.Min(planes, PlanesAtOnce));
        Grid = new(zones.Columns * lattice.Phases, zones.Rows * lattice.Phases);
        light = memory.Allocate<float>((long)planes * Grid.Count);
    }

    public ZoneGrid Grid { get; }

    public Func<double, Band> Interpolator(bool isDown)
    {
        // An axis remembers megabytes of fits, which only setting up needs.
        var axis = new PsfAxis(backlight, isDown);
        return position => axis.At(position / lattice.Phases, lattice.Phases);
    }

    public View<float> Apply(View<float> drives, int planePitch, int planeMask)
    {
        View<float> latticeDrives = lattice.Drives.Slice(lattice.Origin);
        View<float> samples = lattice.Light.Slice(lattice.Origin);
        for (int plane = 0, count; planeMask >> plane != 0; plane += count)
        {
            count = int.TrailingZeroCount(~(planeMask >> plane)) >= PlanesAtOnce ? PlanesAtOnce : 1;
            if ((planeMask >> plane & 1) == 0)
                continue;
            for (int i = 0; i < count; i++)
            {
                engine.Launch(
                    new CopyFloats(drives.Slice((plane + i) * planePitch), latticeDrives.Slice(i * lattice.Pitch)),
                    zones.Count
                );
            }
            lattice.Forward(count);
            for (int i = 0; i < count; i++)
            {
                View<float> own = samples.Slice(i * lattice.Samples * lattice.Pitch);
                View<float> result = light.Slice((plane + i) * Grid.Count);
                engine.Launch(
                    new InterleaveKernel(own, lattice.Pitch, lattice.Phases, zones.Columns, result),
                    Grid.Columns,
                    Grid.Rows
                );
            }
        }

        return light;
    }

    /// <summary>Reorders the lattice's samples, which are stored by phase, into an image.</summary>
    internal readonly struct InterleaveKernel(
        View<float> samples,
        int pitch,
        int phases,
        int columns,
        View<float> light
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T column = T.Index + x;
            T zone = T.Floor((column + 0.5f) / phases);
            int rowStart = y % phases * phases * pitch + y / phases * columns;
            T offset = T.MulAdd(column - zone * phases, pitch, zone);
            T.Store(light, y * phases * columns + x, T.Gather(samples, rowStart, offset));
        }
    }
}
