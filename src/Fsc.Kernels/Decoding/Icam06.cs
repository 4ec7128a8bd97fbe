namespace Fsc.Kernels;

/// <summary>
/// iCAM06 (Kuang, Johnson and Fairchild 2007), for an average surround, with p = 0.75 and the degree of adaptation
/// scaled by 0.3.
/// </summary>
/// <remarks>
/// A bilateral filter splits the picture into a base layer and detail. The base is adapted to a blurred copy of the
/// picture, its local white, and compressed as cones and rods would. Then the detail is put back, colourfulness is
/// adjusted, and the result is stretched over the display's range. That would stretch black to white too, so a picture
/// that is darker than the display's peak fades into its own plain light. Light is in cd/m² until the compression.
/// </remarks>
internal sealed class Icam06
{
    // The exponent of the cones' response. The paper allows a range; higher values give more contrast.
    private const float P = 0.75f;

    // The response is 400 x^p / (27.13 + x^p), as in CIECAM02.
    private const float MaxResponse = 400;
    private const float SemiSaturation = 27.13f;

    // The bilateral filter reaches over 2% of the picture's longer side, and over 0.35 decades of luminance.
    private const int CellsOnLongerSide = 50;
    private const double RangeSigmaInDecades = 0.35;

    // The local white is the picture averaged in 4×4 zones and spread as a backlight is: our way to a very wide blur.
    private const int SurroundSide = 4;
    private const int SurroundZones = SurroundSide * SurroundSide;

    // The surround has a PlaneMeter's results for X, Y and Z in turn.
    private const int SurroundPitch = PlaneMeter.Statistics * SurroundZones;
    private const int LuminancePlane = 1;
    private const int AllThreePlanes = 0b111;

    // Floors in cd/m² that keep a black surround from a division by zero.
    private const float LeastWhite = 1e-6f;
    private const float LeastConeWhite = 1e-9f;

    // From XYZ to the sharpened cones of CIECAM02's chromatic adaptation.
    private static readonly Matrix3 Cat02 = new(
        new(0.7328, 0.4296, -0.1624),
        new(-0.7036, 1.6975, 0.0061),
        new(0.0030, 0.0136, 0.9834)
    );

    // From XYZ to the cones of Hunt, Pointer and Estévez.
    private static readonly Matrix3 Hpe = new(
        new(0.38971, 0.68898, -0.07868),
        new(-0.22981, 1.18340, 0.04641),
        new(0, 0, 1)
    );

    // From XYZ to the cones of the IPT space (Ebner and Fairchild 1998).
    private static readonly Matrix3 IptCones = new(
        new(0.4002, 0.7075, -0.0807),
        new(-0.2280, 1.1500, 0.0612),
        new(0, 0, 0.9184)
    );

    private static readonly Backlight Surround = new()
    {
        Columns = SurroundSide,
        Rows = SurroundSide,
        Psf = new GaussianSpread(1.5),
    };

    private readonly Engine engine;
    private readonly Picture result;
    private readonly Matrix3 toXyz;
    private readonly PlaneMeter cellMeter;
    private readonly PlaneMeter surroundMeter;
    private readonly JointBilateral bilateral;
    private readonly LightModel white;
    private readonly RankFinder ranks;
    private readonly RankFinder inputRank;

    // Three planes that each stage rewrites: XYZ, then CAT02 cones, then cone responses, then the display's RGB.
    private readonly View<float> colours;
    private readonly View<float> logLuminance;

    // What one stage hands to the next for each pixel: first log₂ of the detail, then the adaptation factor F_L.
    private readonly View<float> carried;
    private readonly View<float> cells;
    private readonly View<float> surround;
    private readonly View<float> percentiles;
    private readonly View<float> inputTop;
    private readonly float peak;
    private readonly int width;
    private readonly int height;

    public Icam06(Workspace memory, Picture result, DisplayModel display)
    {
        engine = memory.Engine;
        this.result = result;
        toXyz = display.Primaries.ToXyz();
        peak = (float)display.PeakLuminance;
        width = result.Width;
        height = result.Height;
        int pixels = width * height;
        int cellSide = Math.Max(2, Math.Max(width, height) / CellsOnLongerSide);
        var grid = new ZoneGrid(Math.Max(1, width / cellSide), Math.Max(1, height / cellSide));
        Input = new(memory, width, height);
        colours = memory.Allocate<float>(3L * pixels);
        logLuminance = memory.Allocate<float>(pixels);
        carried = memory.Allocate<float>(pixels);
        cells = memory.Allocate<float>(PlaneMeter.Statistics * grid.Count);
        surround = memory.Allocate<float>(3 * SurroundPitch);
        percentiles = memory.Allocate<float>(2);
        inputTop = memory.Allocate<float>(1);
        cellMeter = new(memory, width, height, grid);
        surroundMeter = new(memory, width, height, ZoneGrid.Of(Surround));
        bilateral = new(grid, width, height, cells, cells, RangeSigmaInDecades * Math.Log2(10));
        white = new(memory, Surround, (width, height), 3, LightPrediction.Psf, LightModel.Exact);

        // The 1st and 99th percentiles of all three planes together.
        ranks = new(memory, width, 3 * height, [(int)(0.03 * pixels), (int)(2.97 * pixels)]);
        inputRank = new(memory, width, height, [(int)(0.99 * pixels)]);
    }

    /// <summary>Takes the logarithmic codes of <see cref="HdrSignal"/>.</summary>
    public Picture Input { get; }

    public void Run()
    {
        engine.Launch(new XyzKernel(this), width, height);
        inputRank.Find(colours.Slice(LuminancePlane * width * height), width, inputTop);
        cellMeter.Measure(logLuminance, width, cells);
        for (int c = 0; c < 3; c++)
            surroundMeter.Measure(colours.Slice(c * width * height), width, surround.Slice(c * SurroundPitch));
        white.Spread(surround, SurroundPitch, AllThreePlanes);
        engine.Launch(new AdaptKernel(this), width, height);
        engine.Launch(new CompressKernel(this), width, height);
        engine.Launch(new ColourfulnessKernel(this), width, height);
        ranks.Find(colours, width, percentiles);
        engine.Launch(new StretchKernel(this), width, height);
    }

    /// <summary>Cones that respond alike to D65, so that equal compression keeps grey grey.</summary>
    private static Matrix3 Neutral(Matrix3 cones) =>
        Matrix3.Diagonal(cones * Chromaticity.D65.ToXyz()).Inverse() * cones;

    /// <summary>A call that is not inlined, which keeps the kernels within the JIT's budget.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static T Pow<T>(T value, T exponent)
        where T : struct, ILanes<T> => LaneMath.Pow(value, exponent);

    [MethodImpl(AggressiveOptimization)]
    private static T Response<T>(T light)
        where T : struct, ILanes<T> =>
        MaxResponse - (T)(MaxResponse * SemiSaturation) / (LaneMath.Pow<T>(light, P) + SemiSaturation);

    /// <summary>The input's light, in cd/m².</summary>
    [MethodImpl(AggressiveInlining)]
    private static Rgb<T> LightAt<T>(in Picture input, int x, int y)
        where T : struct, ILanes<T>
    {
        int i = y * input.Stride + x;
        return new(Light<T>(input, i), Light<T>(input, i + input.PlaneSize), Light<T>(input, i + 2 * input.PlaneSize));
    }

    [MethodImpl(AggressiveOptimization)]
    private static T Light<T>(in Picture picture, int index)
        where T : struct, ILanes<T> => HdrSignal.FromLogCode(T.Load(picture.Codes, index));

    /// <summary>Turns the logarithmic codes into XYZ, and keeps log₂ of the luminance.</summary>
    internal readonly struct XyzKernel(Icam06 model) : IKernel
    {
        private readonly Picture input = model.Input;
        private readonly ColourMatrix toXyz = new(model.toXyz);
        private readonly View<float> colours = model.colours;
        private readonly View<float> logLuminance = model.logLuminance;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            Rgb<T> xyz = toXyz.Apply(LightAt<T>(input, x, y));
            xyz.Store(colours, y * input.Width + x, input.Width * input.Height);
            T.Store(logLuminance, y * input.Width + x, LaneMath.Log2(new Xyz<T>(xyz).Y));
        }
    }

    /// <summary>Splits off the detail, and adapts the base layer to the colour of the surround.</summary>
    internal readonly struct AdaptKernel(Icam06 model) : IKernel
    {
        // The white that the picture is adapted to, at Y = 1.
        private const float D65X = 0.9505f;
        private const float D65Z = 1.0888f;

        // The degree of adaptation is D = 0.3 (1 − exp(−(L_A + 42) / 92) / 3.6): CIECAM02's, scaled. The adapting
        // luminance L_A is a fifth of the white's.
        private const float DegreeScale = 0.3f;
        private const float AdaptingShare = 0.2f;
        private const float Log2E = 1.442695f;

        private readonly JointBilateral bilateral = model.bilateral;
        private readonly LightField white = model.white.Field;
        private readonly ColourMatrix cat02 = new(Cat02);
        private readonly View<float> colours = model.colours;
        private readonly View<float> logLuminance = model.logLuminance;
        private readonly View<float> carried = model.carried;
        private readonly int width = model.width;
        private readonly int pixels = model.width * model.height;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int i = y * width + x;
            T log = T.Load(logLuminance, i);
            T detail = log - bilateral.At(T.Index + x, y, log, log);
            Rgb<T> localWhite = white.ColourAt<T>(0, x, y).AtLeast(LeastWhite);
            T luminance = new Xyz<T>(localWhite).Y;

            // Von Kries gains that take the local white to D65 of the same luminance, so only the colour adapts.
            Rgb<T> fullGain =
                cat02.Apply(new Rgb<T>(D65X, 1f, D65Z)) * luminance / cat02.Apply(localWhite).AtLeast(LeastConeWhite);
            T decay = Exp2(T.MulAdd(luminance, AdaptingShare, 42f) * (-Log2E / 92));
            T degree = T.MulAdd(decay, -DegreeScale / 3.6f, DegreeScale);
            Rgb<T> gain = Rgb<T>.Grey(1f - degree).Plus(fullGain, degree);
            Rgb<T> baseLayer = cat02.Apply(Rgb<T>.Load(colours, i, pixels)) * gain * Exp2(-detail);
            baseLayer.Store(colours, i, pixels);
            T.Store(carried, i, detail);
        }

        [MethodImpl(AggressiveOptimization)]
        private static T Exp2<T>(T x)
            where T : struct, ILanes<T> => LaneMath.Exp2(x);
    }

    /// <summary>Cone and rod responses, with the detail put back.</summary>
    /// <remarks>
    /// The comments give each formula as it is computed here. The local white's luminance W is 5 L_A.
    /// </remarks>
    internal readonly struct CompressKernel(Icam06 model) : IKernel
    {
        // The rods add 3.05 B_S × their response to every cone. The offset stands for the noise of both.
        private const float RodGain = 3.05f;
        private const float ResponseOffset = 0.13f;

        private readonly LightField white = model.white.Field;
        private readonly ColourMatrix toCones = new(Neutral(Hpe) * Cat02.Inverse());
        private readonly View<float> colours = model.colours;
        private readonly View<float> surround = model.surround;
        private readonly View<float> carried = model.carried;
        private readonly int width = model.width;
        private readonly int pixels = model.width * model.height;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int i = y * width + x;
            Rgb<T> cones = toCones.Apply(Rgb<T>.Load(colours, i, pixels));
            T localWhite = T.Max(white.At<T>(LuminancePlane, x, y), LeastWhite);
            T brightestWhite = LeastWhite;
            for (int zone = 0; zone < SurroundZones; zone++)
                brightestWhite = T.Max(brightestWhite, T.Read(surround, LuminancePlane * SurroundPitch + zone));

            // The cones' adaptation to luminance: F_L = 0.2 k⁴ W + 0.1 (1 − k⁴)² W^(1/3), with k = 1 / (W + 1).
            T k = (T)1f / (localWhite + 1f);
            T k4 = k * k * k * k;
            T coneAdaptation = k4 * localWhite * 0.2f + (1f - k4) * (1f - k4) * Pow<T>(localWhite, 1 / 3f) * 0.1f;

            // The rods': F_LS = 3800 j² W + 0.2 (1 − j²)⁴ W^(1/6), with j = 10⁻⁵ / (W + 10⁻⁵).
            T j = (T)1e-5f / (localWhite + 1e-5f);
            T jTerm = (1f - j * j) * (1f - j * j);
            T rodAdaptation = j * j * localWhite * 3800f + jTerm * jTerm * Pow<T>(localWhite, 1 / 6f) * 0.2f;

            // Bright light bleaches the rods: B_S = 0.5 / (1 + 0.3 (W S)^0.3) + 0.5 / (1 + 5 W). Their signal S is the
            // green cones' over the brightest white.
            T rodSignal = cones.G / brightestWhite;
            T unbleached =
                (T)0.5f / (Pow<T>(localWhite * rodSignal, 0.3f) * 0.3f + 1f) + (T)0.5f / (localWhite * 5f + 1f);
            T rods = T.MulAdd(unbleached * Response(rodAdaptation * rodSignal), RodGain, ResponseOffset);

            // The Stevens effect, that contrast grows with luminance: the detail is raised to (F_L + 0.8)^0.25.
            T detail = LaneMath.Exp2(T.Load(carried, i) * T.Sqrt(T.Sqrt(coneAdaptation + 0.8f)));
            cones *= coneAdaptation / localWhite;
            var responses = new Rgb<T>(Response(cones.R) + rods, Response(cones.G) + rods, Response(cones.B) + rods);
            (responses * detail).Store(colours, i, pixels);
            T.Store(carried, i, coneAdaptation);
        }
    }

    /// <summary>The Hunt effect, that colourfulness grows with luminance. It is applied in the IPT space.</summary>
    internal readonly struct ColourfulnessKernel(Icam06 model) : IKernel
    {
        private const float IptExponent = 0.43f;

        private readonly ColourMatrix toCones = new(IptCones * Neutral(Hpe).Inverse());
        private readonly ColourMatrix toDisplay = new((IptCones * model.toXyz).Inverse());
        private readonly View<float> colours = model.colours;
        private readonly View<float> carried = model.carried;
        private readonly int width = model.width;
        private readonly int pixels = model.width * model.height;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int i = y * width + x;
            Rgb<T> cones = toCones.Apply(Rgb<T>.Load(colours, i, pixels));
            cones = new(Pow<T>(cones.R, IptExponent), Pow<T>(cones.G, IptExponent), Pow<T>(cones.B, IptExponent));

            // The rows of IPT's matrix: P is red against green, T is yellow against blue, and I is the intensity.
            T protan = cones.Dot(new(4.455f, -4.851f, 0.396f));
            T tritan = cones.Dot(new(0.8056f, 0.3572f, -1.1628f));
            var intensity = Rgb<T>.Grey(cones.Dot(new(0.4f, 0.4f, 0.2f)));
            T chroma = LaneMath.Length(protan, tritan);

            // The paper's gain on P and T: (F_L + 1)^0.2 (1.29 C² − 0.27 C + 0.42) / (C² − 0.31 C + 0.42).
            T gain =
                Pow<T>(T.Load(carried, i) + 1f, 0.2f)
                * ((chroma * 1.29f - 0.27f) * chroma + 0.42f)
                / ((chroma - 0.31f) * chroma + 0.42f);

            // Scaling P and T is scaling each cone's distance from I.
            cones = intensity.Plus(cones - intensity, gain);
            var linear = new Rgb<T>(
                Pow<T>(cones.R, 1 / IptExponent),
                Pow<T>(cones.G, 1 / IptExponent),
                Pow<T>(cones.B, 1 / IptExponent)
            );
            toDisplay.Apply(linear).AtLeast(0f).Store(colours, i, pixels);
        }
    }

    /// <summary>Puts the 1st and 99th percentiles at black and white.</summary>
    internal readonly struct StretchKernel(Icam06 model) : IKernel
    {
        // Our own limit, so that a flat picture is not stretched to black.
        private const float MostFloorOverTop = 0.1f;

        private readonly View<float> colours = model.colours;
        private readonly View<float> percentiles = model.percentiles;
        private readonly View<float> inputTop = model.inputTop;
        private readonly Picture input = model.Input;
        private readonly Picture result = model.result;
        private readonly float perPeak = 1 / model.peak;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T top = T.Max(T.Read(percentiles, 1), 1f);
            T floor = T.Min(T.Read(percentiles, 0), top * MostFloorOverTop);
            Rgb<T> light =
                Rgb<T>.Load(colours, y * result.Width + x, result.Width * result.Height) - Rgb<T>.Grey(floor);
            light = (light * ((T)1f / (top - floor))).AtLeast(0f);

            // By the square, no flat picture gains more than a quarter, so a fade stays a fade.
            T level = T.Min(T.Read(inputTop, 0) * perPeak, 1f);
            Rgb<T> plain = LightAt<T>(input, x, y) * perPeak;
            plain *= (1f - level * level) / T.Max(plain.Largest(), 1f);
            result.StoreCodes(x, y, Picture.ToCodes(plain.Plus(light, level * level)));
        }
    }
}
