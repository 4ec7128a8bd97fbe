namespace Fsc.Kernels;

/// <summary>
/// Simulates colour breakup on a sample of the picture, under candidate colours of one dominant field (Chen 2009,
/// §4.3). A candidate's cost is the mean colour difference between the picture and what a moving eye sees.
/// </summary>
internal sealed class BreakupTrial
{
    /// <summary>
    /// The levels of each LED: three bits (Chen 2009, §4.4). A colour is numbered red + 8 green + 64 blue.
    /// </summary>
    public const int Levels = 8;

    /// <summary>The level of full drive.</summary>
    public const int TopLevel = Levels - 1;

    /// <summary>How many colours there are.</summary>
    public const int Colours = Levels * Levels * Levels;

    /// <summary>The horizontal bands of the picture in <see cref="BandMeans"/>.</summary>
    public const int Bands = 8;

    // Chen's sub-image has one pixel in each 2×4 (§4.4): here every fourth column of every second row.
    private const int PixelsPerSample = 2 * 4;
    private const int SampleAspect = 2;

    // The number of samples is rounded up to a multiple of this.
    private const int Batch = 128;

    // A candidate's cost over a run is added up in so many partial sums, side by side.
    private const int Lanes = 16;

    // All candidates are tried on one run of samples before the next, so that the run stays in the cache.
    private const int RunLength = 4 * Batch;

    // A cache line more between the planes keeps them out of each other's cache sets.
    private const int SpareFloats = 16;

    // The samples are planes: the red, green and blue of the pixel that each field puts at one place on the retina, and
    // then the first of those pixels in the metric's colour space.
    private const int Fields = 4;
    private const int ReferencePlane = 3 * Fields;
    private const int Planes = ReferencePlane + 3;

    private readonly Engine engine;
    private readonly LazyPicture picture;
    private readonly SampleKernel sampler;
    private readonly LuvDifference difference;
    private readonly PlaneMeter costMeter;
    private readonly PlaneMeter sampleMeter;
    private readonly View<float> samples;
    private readonly View<float> partialCosts;
    private readonly int count;
    private readonly int pitch;
    private readonly int runs;
    private readonly int candidates;

    public BreakupTrial(MethodContext context, DominantSearch method, int candidates)
    {
        engine = context.Engine;
        this.candidates = candidates;
        picture = context.Pictures.Sample(PictureDetail.Highlights);
        int width = picture.Picture.Width;
        int height = picture.Picture.Height;
        double scale = (double)width / context.Pictures.Size.Width;

        // Where Chen's sub-image would have more than the method's number of samples, it is thinned evenly.
        double spacing = Math.Max(
            Math.Sqrt(PixelsPerSample) * scale,
            Math.Sqrt((double)width * height / method.Samples)
        );
        int rows = Math.Clamp((int)(height / spacing * Math.Sqrt(SampleAspect)), 1, height);
        int columns = Math.Clamp((int)(width / spacing / Math.Sqrt(SampleAspect)), 1, width);
        count = (rows * columns + Batch - 1) / Batch * Batch;
        pitch = count + SpareFloats;
        runs = (count + RunLength - 1) / RunLength;
        int[] shown = method.ShownOrder();

        // How many pixels the eye moves between the dominant field and another.
        int Shift(int field)
        {
            int fieldsLater = Array.IndexOf(shown, field) - Array.IndexOf(shown, 0);
            return (int)Math.Round(method.Speed * scale * fieldsLater / Fields);
        }

        difference = new(
            context.Memory,
            context.Display.Primaries,
            method.Metric == TrialMetric.Cieluv ? Metric.Cieluv : Metric.ChenLuv
        );
        samples = context.Memory.Allocate<float>(Planes * pitch);
        partialCosts = context.Memory.Allocate<float>(runs * Lanes * candidates);
        sampler = new(picture.Picture, columns, rows, Shift(1), Shift(2), Shift(3), samples, pitch);
        costMeter = new(context.Memory, runs * Lanes, candidates, new(1, candidates));
        Costs = context.Memory.Allocate<float>(3 * candidates);
        sampleMeter = new(context.Memory, count, 3, new(Bands, 3));
        BandMeans = context.Memory.Allocate<float>(3 * 3 * Bands);
    }

    /// <summary>Each candidate's breakup, after <see cref="Evaluate"/>.</summary>
    public View<float> Costs { get; }

    /// <summary>The mean of each channel in each band, after <see cref="MeasureBands"/>.</summary>
    public View<float> BandMeans { get; }

    /// <summary>The drive of a numbered colour.</summary>
    public static Rgb<T> DriveOf<T>(int colour)
        where T : struct, ILanes<T> => new Rgb<T>(RedOf(colour), GreenOf(colour), BlueOf(colour)) * (1f / TopLevel);

    [MethodImpl(AggressiveInlining)]
    public static int ColourOf(int red, int green, int blue) => red + Levels * green + Levels * Levels * blue;

    [MethodImpl(AggressiveInlining)]
    public static int RedOf(int colour) => colour & TopLevel;

    [MethodImpl(AggressiveInlining)]
    public static int GreenOf(int colour) => (colour >> 3) & TopLevel;

    [MethodImpl(AggressiveInlining)]
    public static int BlueOf(int colour) => colour >> 6;

    /// <summary>The number of the cheapest candidate; the first of equals.</summary>
    public static int Cheapest<T>(in View<float> costs, int candidates)
        where T : struct, ILanes<T>
    {
        int best = 0;
        for (int candidate = 1; candidate < candidates; candidate++)
            best = T.Read(costs, candidate) < T.Read(costs, best) ? candidate : best;
        return best;
    }

    /// <summary>Samples the current frame. It comes before the other steps.</summary>
    public void Sample()
    {
        picture.Finish();
        engine.LaunchEach(sampler, count);
        engine.Launch(new ReferenceKernel(samples, pitch, difference), count);
    }

    public void MeasureBands() => sampleMeter.Measure(samples, pitch, BandMeans);

    /// <summary>Finds the <see cref="Costs"/> of these colours.</summary>
    public void Evaluate(View<int> colours)
    {
        engine.Launch(new TrialKernel(this, colours), Lanes, runs * candidates);
        costMeter.Measure(partialCosts, runs * Lanes, Costs);
    }

    /// <summary>
    /// Each sample is the pixel that the eye is fixed on, and the three that the residual fields put in its place.
    /// </summary>
    internal readonly struct SampleKernel(
        Picture picture,
        int columns,
        int rows,
        int red,
        int green,
        int blue,
        View<float> samples,
        int pitch
    ) : IKernel
    {
        // Each row of samples starts this much further along, so that the columns do not fall into step with a pattern.
        private const int RowStagger = 7;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int line = x / columns % rows;
            int step = picture.Width / columns;
            int row = (2 * line + 1) * picture.Height / (2 * rows);
            int column = x % columns * picture.Width / columns + line * RowStagger % step;
            for (int field = 0; field < Fields; field++)
            {
                int shift =
                    field == 0 ? 0
                    : field == 1 ? red
                    : field == 2 ? green
                    : blue;
                picture
                    .Load<T>(Math.Max(0, Math.Min(column + shift, picture.Width - 1)), row)
                    .Store(samples, 3 * field * pitch + x, pitch);
            }
        }
    }

    /// <summary>Converts each sample to the metric's colour space, once for all candidates.</summary>
    internal readonly struct ReferenceKernel(View<float> samples, int pitch, LuvDifference difference) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> =>
            difference.ToLuv(Rgb<T>.Load(samples, x, pitch)).Store(samples, ReferencePlane * pitch + x, pitch);
    }

    /// <summary>Partial sum x of the colour differences. Row y is (run, candidate).</summary>
    internal readonly struct TrialKernel(BreakupTrial trial, View<int> colours) : IKernel
    {
        // Ten times the floor on the light, so that a channel that is neither wanted nor lit sets no limit.
        private const float Trace = 1e-8f;

        private readonly View<float> samples = trial.samples;
        private readonly View<float> partialCosts = trial.partialCosts;
        private readonly LuvDifference difference = trial.difference;
        private readonly int count = trial.count;
        private readonly int pitch = trial.pitch;
        private readonly int runs = trial.runs;
        private readonly int candidates = trial.candidates;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int run = y / candidates;
            int candidate = y - run * candidates;
            Rgb<T> light = DriveOf<T>(T.Read(colours, candidate));
            Rgb<T> perLight = Rgb<T>.Grey(1f) / light.AtLeast(Floors.NoLight);
            T sum = 0f;
            for (int i = run * RunLength + x; i < Math.Min((run + 1) * RunLength, count); i += Lanes)
            {
                Rgb<T> seen = difference.ToLuv(RetinalColour(i, light, perLight));
                sum += LaneMath.Length(seen - Rgb<T>.Load(samples, ReferencePlane * pitch + i, pitch));
            }
            T.Store(partialCosts, (candidate * runs + run) * Lanes + x, sum);
        }

        /// <summary>
        /// What the eye adds up at one place: the dominant field of sample i, and the residuals of the three pixels
        /// that the other fields put there (Chen 2009, Eq. 4-1 to 4-3).
        /// </summary>
        [MethodImpl(AggressiveOptimization)]
        private Rgb<T> RetinalColour<T>(int i, in Rgb<T> light, in Rgb<T> perLight)
            where T : struct, ILanes<T>
        {
            Rgb<T> red = Rgb<T>.Load(samples, 3 * pitch + i, pitch);
            Rgb<T> green = Rgb<T>.Load(samples, 6 * pitch + i, pitch);
            Rgb<T> blue = Rgb<T>.Load(samples, 9 * pitch + i, pitch);
            T dominant = DominantTransmittance(Rgb<T>.Load(samples, i, pitch), perLight);
            return new(
                T.MulAdd(dominant - DominantTransmittance(red, perLight), light.R, red.R),
                T.MulAdd(dominant - DominantTransmittance(green, perLight), light.G, green.G),
                T.MulAdd(dominant - DominantTransmittance(blue, perLight), light.B, blue.B)
            );
        }

        /// <summary>Chen 2009, Eq. 4-4.</summary>
        [MethodImpl(AggressiveInlining)]
        private static T DominantTransmittance<T>(in Rgb<T> target, in Rgb<T> perLight)
            where T : struct, ILanes<T> => T.Min(((target + Rgb<T>.Grey(Trace)) * perLight).Smallest(), 1f);
    }
}
