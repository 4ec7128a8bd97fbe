namespace Fsc.Kernels;

/// <summary>Takes <see cref="DimmingFigures"/> on the device, and keeps their means.</summary>
internal sealed class DimmingMeter
{
    /// <summary>The floats that the two kinds of measure write between them.</summary>
    public static readonly int Floats = LoadAt + LoadKernel.Planes * Limits.Fields * FloatsPerPlane;

    // A mean, a maximum and a minimum.
    private const int FloatsPerPlane = 3;

    // After the pixels' statistics come those of the backlight's absolute change since the frame measured before, and
    // those of the LEDs' load.
    private const int ChangeAt = DimmingPixels.Statistics;
    private const int LoadAt = ChangeAt + FloatsPerPlane;

    // The backlight is smooth, so its change is sampled on a coarse grid.
    private const int SamplesPerZone = 4;
    private const int LeastSamples = 64;

    // Below this share of white, the darkest pixel has no light and the contrast no value.
    private const double NoLight = 1e-9;

    private readonly Engine engine;
    private readonly DisplayModel display;
    private readonly PlaneLayout layout;
    private readonly PlaneMeter changeMeter;
    private readonly PlaneMeter loadMeter;
    private readonly LoadKernel loadKernel;
    private readonly LightModel change;
    private readonly View<float> map;
    private readonly View<float> previousDrives;
    private readonly View<float> loads;
    private readonly double[] peakOverFullOn;
    private readonly double duty;
    private readonly int columns;
    private readonly int rows;
    private readonly RunningMean clipped = new();
    private readonly RunningMean blackLevel = new();
    private readonly RunningMean halo = new();
    private readonly RunningMean contrast = new();
    private readonly RunningMean backlightChange = new();
    private readonly RunningMean watts = new();
    private readonly RunningMean equalPower = new();
    private readonly RunningMean amps = new();

    /// <summary>It takes each field's LED light at drive 1 while it is on, as a multiple of a steady LED's.</summary>
    public DimmingMeter(Workspace memory, RunInfo run, double[] ledPerDrive)
    {
        engine = memory.Engine;
        display = run.Display;
        layout = run.Layout;
        columns = Math.Min(layout.Width, Math.Max(LeastSamples, SamplesPerZone * layout.Columns));
        rows = Math.Min(layout.Height, Math.Max(LeastSamples, SamplesPerZone * layout.Rows));
        PixelMeter = new(memory, layout.Width, layout.Height, ZoneGrid.Whole, DimmingPixels.Counts);
        changeMeter = new(memory, columns, rows, ZoneGrid.Whole);
        map = memory.Allocate<float>((long)columns * rows);
        previousDrives = memory.Allocate<float>(layout.BlCodes);
        loads = memory.Allocate<float>((long)LoadKernel.Planes * layout.Fields * display.Backlight.Zones);
        duty = run.Blinking?.Duty ?? 1;
        loadKernel = new(display, loads, layout.Fields);
        int loadPlanes = LoadKernel.Planes * layout.Fields;
        loadMeter = new(memory, display.Backlight.Zones, loadPlanes, new(1, loadPlanes));
        peakOverFullOn = [.. ledPerDrive.Select(peak => peak / new FieldSchedule(display, fields: 1).LedPeak(0))];
        change = new(
            memory,
            display.Backlight,
            (columns, rows),
            3 * layout.Fields,
            LightPrediction.Psf,
            LightModel.Exact
        );
    }

    /// <summary>Takes the <see cref="DimmingPixels"/>, whose statistics are the first of the floats.</summary>
    public FigureMeter PixelMeter { get; }

    /// <summary>Each figure's mean over the frames that define it.</summary>
    public DimmingFigures Mean =>
        new()
        {
            Clipped = clipped.Value ?? 0,
            BlackLevel = blackLevel.Value,
            Halo = halo.Value,
            Contrast = contrast.Value,
            BacklightChange = backlightChange.Value,
            Watts = watts.Value,
            Amps = amps.Value,
            PowerAtEqualLuminance = equalPower.Value ?? 0,
        };

    /// <summary>Writes the rest of the floats, which stay on the device.</summary>
    public void MeasureDrives(View<float> drives, View<float> result)
    {
        // Light is linear in the drives, so the change in light is the light of the change.
        engine.Launch(new SubtractKernel(drives, previousDrives), layout.BlCodes);
        change.Spread(previousDrives, display.Backlight.Zones, (1 << (3 * layout.Fields)) - 1);
        engine.Launch(new ChangeKernel(change.Field, 3 * layout.Fields, map, columns), columns, rows);
        changeMeter.Measure(map, columns, result.Slice(ChangeAt));
        engine.Launch(new CopyFloats(drives, previousDrives), layout.BlCodes);

        engine.Launch(loadKernel with { Input = drives }, display.Backlight.Zones, layout.Fields);
        loadMeter.Measure(loads, display.Backlight.Zones, result.Slice(LoadAt));
    }

    /// <summary>Turns the floats into figures, and adds them to <see cref="Mean"/>.</summary>
    public DimmingFigures Read(ReadOnlySpan<float> result)
    {
        double peak = display.PeakLuminance;
        double blackShare = result[DimmingPixels.BlackShare];
        float darkest = result[DimmingPixels.Darkest];
        bool isFirstFrame = clipped.Value is null;
        float[] meanLoads = [.. result[LoadAt..]];

        // A flash that is k times as bright lasts 1/k as long, so it adds k times the square of its drive.
        double meanSquare = Load(LoadKernel.Squares).Zip(peakOverFullOn, (square, factor) => square * factor).Sum();
        var figures = new DimmingFigures
        {
            Clipped = result[DimmingPixels.ClippedShare],
            BlackLevel = blackShare > 0 ? peak * result[DimmingPixels.LuminanceIfBlack] / blackShare : null,
            Halo =
                blackShare > 0
                    ? peak * (result[DimmingPixels.BrightestBlack] - result[DimmingPixels.DarkestBlack])
                    : null,
            Contrast = darkest > NoLight ? result[DimmingPixels.Brightest] / darkest : null,
            BacklightChange = isFirstFrame ? null : result[ChangeAt],
            Watts = display.Power?.Watts(Load(LoadKernel.Drives).Sum(), meanSquare),
            Amps =
                display.Backlight.Current?.WhenDark(display.Backlight)
                + Load(LoadKernel.Amps).Max() * display.Backlight.Zones / duty,
            PowerAtEqualLuminance = Load(LoadKernel.BehindFilters).Sum(),
        };
        clipped.Add(figures.Clipped);
        blackLevel.Add(figures.BlackLevel);
        halo.Add(figures.Halo);
        contrast.Add(figures.Contrast);
        backlightChange.Add(figures.BacklightChange);
        watts.Add(figures.Watts);
        amps.Add(figures.Amps);
        equalPower.Add(figures.PowerAtEqualLuminance);
        return figures;

        IEnumerable<double> Load(int plane) =>
            meanLoads.Skip(plane * layout.Fields).Take(layout.Fields).Select(mean => (double)mean);
    }

    /// <summary>The mean of the values that are not null.</summary>
    private sealed class RunningMean
    {
        private double sum;
        private long count;

        public double? Value => count == 0 ? null : sum / count;

        public void Add(double? value)
        {
            if (value is null)
                return;
            sum += value.Value;
            count++;
        }
    }

    /// <summary>Replaces each value by <paramref name="from"/> less that value.</summary>
    internal readonly struct SubtractKernel(View<float> from, View<float> values) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> => T.Store(values, x, T.Load(from, x) - T.Load(values, x));
    }

    /// <summary>The absolute change in light, summed over fields and averaged over the three colours.</summary>
    internal readonly struct ChangeKernel(LightField light, int planes, View<float> map, int width) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T sum = 0f;
            for (int plane = 0; plane < planes; plane++)
                sum += T.Abs(light.SignedAt<T>(plane, x, y));
            T.Store(map, y * width + x, sum / 3f);
        }
    }
}
