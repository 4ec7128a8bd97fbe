namespace Fsc.Kernels;

/// <summary>
/// Predicts planes of light from planes of drives, separably: zones to rows here, rows to pixels in
/// <see cref="LightField"/>.
/// </summary>
/// <remarks>The cost is pixels × taps, whatever the number of zones.</remarks>
internal sealed class LightModel
{
    /// <summary>
    /// How much smaller than the tolerance the PSF's trimmed tails must be. Light that is cut off shows on black, so it
    /// is held closer than the interpolation. The factor is our own.
    /// </summary>
    private const double TailsPerTolerance = 8;

    /// <summary>The error allowed, in steps of 1 / the panel's top code.</summary>
    private const double ToleranceInCodes = 0.25;

    /// <summary>Pixels that share a first zone. No vector is wider, so none straddles two groups.</summary>
    private const int Group = 16;

    private readonly Engine engine;

    /// <summary>Null for a Gaussian or a box, whose sources are the zones themselves.</summary>
    private readonly ICoarseLight? coarse;

    private readonly ZoneGrid sources;
    private readonly View<int> firstColumns;
    private readonly View<float> columnWeights;
    private readonly View<float> rows;
    private readonly int columnTaps;
    private readonly int width;
    private readonly int height;
    private readonly int stride;

    /// <param name="memory">Keeps the tables.</param>
    /// <param name="backlight">The zones and their PSF.</param>
    /// <param name="size">The pixels to predict.</param>
    /// <param name="planes">How many planes are held at once.</param>
    /// <param name="prediction">The model.</param>
    /// <param name="tolerance">The error allowed in a zone's weight, in exchange for speed.</param>
    /// <param name="byRows">
    /// Whether the light is read from <see cref="Rows"/>, and not from <see cref="Field"/>.
    /// </param>
    public LightModel(
        Workspace memory,
        Backlight backlight,
        (int Width, int Height) size,
        int planes,
        LightPrediction prediction,
        double tolerance,
        bool byRows = false
    )
    {
        engine = memory.Engine;
        width = size.Width;
        height = size.Height;
        stride = Picture.Padded(size.Width);
        if (prediction != LightPrediction.Psf)
            coarse = new BlurMask(memory, backlight, planes, fitted: prediction == LightPrediction.BlurMask);
        else if (backlight.Psf is not (GaussianSpread or BoxSpread))
            coarse = new SampledPsf(memory, backlight, planes);
        sources = coarse?.Grid ?? ZoneGrid.Of(backlight);

        // Along x, every pixel column has its own weights.
        double cutOff = tolerance / TailsPerTolerance;
        Band[] bands = BandsAlong(width, sources.Columns, isDown: false);
        Band[] across = [.. Enumerable.Range(0, stride).Select(x => bands[Math.Min(x, width - 1)].Trimmed(cutOff))];
        var columns = new TapTable(across, sources.Columns, Group);
        firstColumns = memory.Upload<int>(columns.First);
        columnWeights = memory.Upload<float>(columns.Weights);
        columnTaps = columns.Taps;

        rows = memory.Allocate<float>((long)planes * sources.Rows * stride);
        Band[] down = BandsAlong(height, sources.Rows, isDown: true);
        if (byRows)
        {
            Rows = ByRows(memory, down, cutOff);
        }
        else
        {
            Field = ByParabolas(
                memory,
                down,
                tolerance,
                coarse is SampledPsf ? TypicalLight(backlight, sources.Rows) : null
            );
        }

        Band[] BandsAlong(int pixels, int count, bool isDown)
        {
            Func<double, Band> bandAt = (coarse, backlight.Psf) switch
            {
                (not null, _) => coarse.Interpolator(isDown),
                (_, GaussianSpread psf) => position =>
                    Band.Gaussian(position, count, psf.Width * (isDown ? psf.Aspect : 1)),
                _ => position => new((int)position, [1]),
            };
            return [.. Enumerable.Range(0, pixels).Select(pixel => bandAt((pixel + 0.5) * count / pixels))];
        }
    }

    /// <summary>The tolerance at which a prediction is as good as single precision allows.</summary>
    public static double Exact => 1e-6;

    public LightField Field { get; }

    public int SourceRows => sources.Rows;

    public RowLight Rows { get; }

    /// <summary>The tolerance that keeps a prediction's error to a fraction of one LC code.</summary>
    public static double ToleranceFor(Panel panel) => ToleranceInCodes / Math.Max(panel.TopCode, byte.MaxValue);

    /// <summary>
    /// Takes new drives for a set of planes, whose first zones are <paramref name="planePitch"/> apart.
    /// </summary>
    public void Spread(View<float> drives, int planePitch, int planeMask)
    {
        (drives, planePitch) = Sources(drives, planePitch, planeMask);
        engine.Launch(new SpreadKernel(this, drives, planePitch, planeMask), stride, sources.Rows);
    }

    /// <summary>What is spread along x: the drives themselves, or their light on a finer grid.</summary>
    public (View<float> Values, int Pitch) Sources(View<float> drives, int planePitch, int planeMask) =>
        coarse is null ? (drives, planePitch) : (coarse.Apply(drives, planePitch, planeMask), sources.Count);

    /// <summary>What <see cref="SpreadKernel"/> gives a field, for a single lane whose place is a lane too.</summary>
    public Rgb<T> SpreadAt<T>(View<float> values, int planePitch, T field, T column, T row)
        where T : struct, ILanes<T>
    {
        T group = T.Floor(column * (1f / Group));
        T first = field * (3 * planePitch) + row * sources.Columns + T.ReadAt(firstColumns, 0, group);
        T firstWeight = T.MulAdd(group, Group * (columnTaps - 1), column);
        Rgb<T> light = default;
        for (int tap = 0; tap < columnTaps; tap++)
        {
            Rgb<T> source = new(
                T.Gather(values, tap, first),
                T.Gather(values, planePitch + tap, first),
                T.Gather(values, 2 * planePitch + tap, first)
            );
            light = light.Plus(source, T.Gather(columnWeights, tap * Group, firstWeight));
        }

        return light;
    }

    /// <summary>Writes out the light of a set of planes, each at its own place in <paramref name="light"/>.</summary>
    /// <param name="light">Receives the planes.</param>
    /// <param name="planeMask">A bit for each plane to write.</param>
    /// <param name="signedMask">
    /// A bit for each plane that may be negative. The others are kept at or above <see cref="LightField.Faint"/>.
    /// </param>
    public void Render(View<float> light, int planeMask, int signedMask = 0) =>
        engine.Launch(new RenderKernel(Field, light, width, height, planeMask, signedMask), width, height);

    /// <summary>
    /// The light down the panel with every fourth row of zones lit, as a test signal for <see cref="SpanFit"/>.
    /// </summary>
    /// <remarks>
    /// Neighbouring samples of a PSF are much alike, so errors in their weights mostly cancel. It is their blend that
    /// must be right, and not each weight.
    /// </remarks>
    private static double[] TypicalLight(Backlight backlight, int samples)
    {
        const int LitRowPeriod = 4;
        const int ReachInRows = 8;

        double[] profile = new double[samples];
        for (int sample = 0; sample < samples; sample++)
        {
            double position = (sample + 0.5) * backlight.Rows / samples;
            double lit = 0;
            double all = SeparablePsf.LeastDivisor;
            for (int row = (int)position - ReachInRows; row <= position + ReachInRows; row++)
            {
                double light = backlight.Psf.At(0, position - row - 0.5);
                lit += row % LitRowPeriod == 0 ? light : 0;
                all += light;
            }

            profile[sample] = lit / all;
        }

        return profile;
    }

    /// <summary>Replaces the rows' weights by parabolas over spans of rows.</summary>
    private LightField ByParabolas(Workspace memory, Band[] down, double tolerance, double[]? typicalLight)
    {
        (int shift, Band[] coefficients) = SpanFit.Fit(down, tolerance, tolerance / TailsPerTolerance, typicalLight);
        var spans = new TapTable(coefficients, sources.Rows, groupSize: SpanFit.Coefficients);
        return new(
            rows,
            stride,
            sources.Rows * stride,
            memory.Upload<int>(spans.First),
            memory.Upload<float>(spans.Weights),
            spans.Taps,
            shift
        );
    }

    private RowLight ByRows(Workspace memory, Band[] down, double cutOff)
    {
        var bands = new Band[(height + RowLight.GroupRows - 1) / RowLight.GroupRows * RowLight.GroupRows];
        for (int y = 0; y < bands.Length; y++)
            bands[y] = down[Math.Min(y, height - 1)].Trimmed(cutOff);
        var table = new TapTable(bands, sources.Rows, RowLight.GroupRows);
        var zoneRows = new FloatPlanes(rows, stride, sources.Rows * stride);
        return new(zoneRows, memory.Upload<int>(table.First), memory.Upload<float>(table.Weights), table.Taps, height);
    }

    /// <summary>Spreads row y of the sources along x, to the pixel columns.</summary>
    internal readonly struct SpreadKernel(LightModel model, View<float> drives, int planePitch, int planeMask) : IKernel
    {
        private const int AllColours = 0b111;

        private readonly View<int> firstColumns = model.firstColumns;
        private readonly View<float> weights = model.columnWeights;
        private readonly View<float> rows = model.rows;
        private readonly int taps = model.columnTaps;
        private readonly int stride = model.stride;
        private readonly int sourceColumns = model.sources.Columns;
        private readonly int sourceRows = model.sources.Rows;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int first = y * sourceColumns + T.Read(firstColumns, x / Group);
            int firstWeight = x / Group * Group * taps + x % Group;
            for (int plane = 0; planeMask >> plane != 0; plane++)
            {
                if ((planeMask >> plane & 1) == 0)
                    continue;

                // A field's three colours share the loads of the weights, and hide each multiply's latency.
                if ((planeMask >> plane & AllColours) == AllColours)
                {
                    SpreadColours<T>(plane, first, firstWeight)
                        .Store(rows, (plane * sourceRows + y) * stride + x, sourceRows * stride);
                    plane += 2;
                    continue;
                }

                T light = 0f;
                for (int tap = 0; tap < taps; tap++)
                {
                    T weight = T.Load(weights, firstWeight + tap * Group);
                    light = T.MulAdd(weight, T.Read(drives, plane * planePitch + first + tap), light);
                }
                T.Store(rows, (plane * sourceRows + y) * stride + x, light);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private Rgb<T> SpreadColours<T>(int plane, int first, int firstWeight)
            where T : struct, ILanes<T>
        {
            View<float> values = drives;
            int red = plane * planePitch + first;
            int green = red + planePitch;
            int blue = green + planePitch;
            Rgb<T> light = default;
            for (int tap = 0; tap < taps; tap++)
            {
                Rgb<T> source = new(T.Read(values, red + tap), T.Read(values, green + tap), T.Read(values, blue + tap));
                light = light.Plus(source, T.Load(weights, firstWeight + tap * Group));
            }

            return light;
        }
    }

    /// <summary>Evaluates the light at each pixel, and stores it.</summary>
    internal readonly struct RenderKernel(
        LightField field,
        View<float> light,
        int width,
        int height,
        int planeMask,
        int signedMask
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            for (int plane = 0; planeMask >> plane != 0; plane++)
            {
                if ((planeMask >> plane & 1) == 0)
                    continue;
                T value = field.SignedAt<T>(plane, x, y);
                if ((signedMask >> plane & 1) == 0)
                    value = T.AtLeast(value, LightField.Faint);
                T.Store(light, (plane * height + y) * width + x, value);
            }
        }
    }
}
