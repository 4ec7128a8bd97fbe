using System.Runtime.InteropServices;

namespace Fsc.Kernels;

/// <summary>A small job whose results can be compared between engines.</summary>
internal sealed record TourStop(string Name, Func<Engine, float[]> Run)
{
    /// <summary>
    /// For results that are figures of quality, the share by which each may differ; null for codes and pictures.
    /// </summary>
    public double? FigureTolerance { get; init; }
}

/// <summary>Small jobs that between them launch every kernel of the library.</summary>
internal static partial class KernelTour
{
    private const int Width = 118;
    private const int Height = 66;

    private static readonly Backlight Zones = new() { Columns = 7, Rows = 5 };

    private static readonly DisplayModel Unfiltered = WithPanel(new() { Contrast = 2000 });
    private static readonly DisplayModel RgbPanel = WithPanel(Unfiltered.Panel with { Filters = ColourFilters.Rgb });
    private static readonly DisplayModel YellowAndCyan = WithPanel(
        Unfiltered.Panel with
        {
            FilterList = Table([1, 1, 0], [0, 1, 1]),
        }
    );
    private static readonly DisplayModel RgbwPanel = new()
    {
        Backlight = Zones with { Leds = LedKind.White, Headroom = 2 },
        Panel = new() { Filters = ColourFilters.Rgbw },
        PeakLuminance = 500,
    };
    private static readonly DisplayModel[] Displays = [Unfiltered, RgbPanel, RgbwPanel, YellowAndCyan];
    private static readonly Backlight WideZones = Zones with { Psf = new LorentzianSpread(1) };

    /// <summary>Every method, and those options that take another way through the kernels.</summary>
    public static IReadOnlyList<Method> Methods { get; } =
    [
        .. MethodList.All.Select(method =>
            method switch
            {
                Blink => new Blink { AllowFlashing = true },
                ProfileMethod slow => slow with { Steps = 2 },
                OptimalMethod slow => slow with { FirstSteps = 5, Steps = 1 },
                OptimalDimming slow => slow with { FirstSteps = 5, Steps = 1 },
                _ => method,
            }
        ),
        new OptimalDimming
        {
            FirstSteps = 5,
            Steps = 1,
            PowerCap = 0.3,
            PsfTolerance = 0.1,
        },
        .. DimmingOptions,
        .. SequentialOptions,
    ];

    public static IReadOnlyList<TourStop> Cases { get; } =
    [
        Decode("yuv420", new(PixelLayout.Yuv420), ColourEncoding.Bt709),
        Decode(
            "yuv422, 10 bits, BT.2020",
            new(PixelLayout.Yuv422, 10),
            ColourEncoding.Bt709 with
            {
                Primaries = Primaries.Bt2020,
            }
        ),
        Decode("rgb", new(PixelLayout.Rgb), ColourEncoding.Srgb),
        Decode("planar, resized", new(PixelLayout.PlanarGbr, 16, Alpha: true), ColourEncoding.Srgb, OfSize(51, 40)),
        Decode("PQ", new(PixelLayout.Yuv420, 10), new(Primaries.Bt2020, new PqCurve(), SignalRange.Limited)),
        Decode(
            "HLG, iCAM06",
            new(PixelLayout.Yuv420, 10),
            new(Primaries.Bt2020, new HlgCurve { ToneMapping = ToneMapping.Icam06 }, SignalRange.Limited)
        ),
        Encode(
            "stencil, measured curve and wide PSF",
            new Stencil(),
            WithPanel(new() { Curve = Table([0, 0], [100, 0.1], [255, 1]) }) with
            {
                Backlight = WideZones,
            }
        ),
        Encode("qp, wide PSF", new QuadraticProgramme { Steps = 1 }, RgbPanel with { Backlight = WideZones }),
        Encode("rgb, overdriven", new SequentialRgb(), Slow(new(), 4)),
        .. MethodList
            .All.OfType<OptimalMethod>()
            .Select(method =>
                Encode(
                    $"{method.Name}, through a lag and with a tolerance",
                    method with
                    {
                        FirstSteps = 7,
                        Steps = 2,
                        PsfTolerance = 0.1,
                    },
                    Slow(Unfiltered, 3)
                )
            ),
        Encode("max, overdriven", new MaxDimming(), Slow(WithPanel(RgbPanel.Panel with { Bits = 10 }), 12)),
        new("any lights behind any filters", SolveAnyLights),
        new("a frame of another format", EncodeOtherFormat),
        .. FilterStops,
        .. Operations,
        .. Evaluations,
        .. Motions,
        .. Embeddings,
        .. FiguresAtDefaults,
        .. Methods.Select(method => Encode(MethodList.All.Contains(method) ? method.Name : method.ToString(), method)),
    ];

    public static DisplayModel DisplayFor(Method method) =>
        Displays.First(display => method.Objection(display) is null);

    private static DisplayModel WithPanel(Panel panel) => new() { Backlight = Zones, Panel = panel };

    private static DisplayModel Slow(DisplayModel display, double response) =>
        display with
        {
            Timing = new() { Response = response },
        };

    private static DisplayModel OfSize(int width, int height) =>
        new()
        {
            Panel = new() { Width = width, Height = height },
        };

    private static MeasuredTable Table(params double[][] rows) => new(rows);

    private static TourStop Decode(
        string name,
        PixelFormat pixels,
        ColourEncoding colour,
        DisplayModel? display = null
    ) => new($"decode {name}", engine =>
        {
            var frame = new Frame(new(Width, Height, pixels, colour));
            new Random(1).NextBytes(frame.Data.Span);
            Span<ushort> words = pixels.SampleBytes == 2 ? MemoryMarshal.Cast<byte, ushort>(frame.Data.Span) : [];
            foreach (ref ushort word in words)
                word >>= 16 - pixels.Bits;
            using var decoder = new FrameDecoder(engine, display ?? new(), frame.Format);
            return Filled(3 * decoder.Width * decoder.Height, result => decoder.Decode(frame.Data.Span, result));
        });

    private static TourStop Encode(string name, Method method, DisplayModel? special = null) =>
        new($"method {name}", engine =>
        {
            using var encoder = new FrameEncoder(engine, special ?? DisplayFor(method), method, SceneFormat);
            List<float> codes = [];
            for (int index = 0; index < 3; index++)
            {
                FieldPlanes planes = encoder.Encode(Scene(index));
                codes.AddRange([.. planes.Lc, .. planes.Bl]);
            }

            return [.. codes];
        });

    private static float[] EncodeOtherFormat(Engine engine)
    {
        using var encoder = new FrameEncoder(engine, Unfiltered, new Optimal3 { FirstSteps = 2 }, SceneFormat);
        Frame scene = Scene(0);
        var frame = new Frame(SceneFormat with { PixelAspect = 0.75 }) { MayChangeFormat = true };
        scene.Data.CopyTo(frame.Data);
        return [.. encoder.Encode(frame).Lc];
    }

    private static FrameFormat SceneFormat => new(Width, Height, new(PixelLayout.Yuv420), ColourEncoding.Bt709);

    // Ramps of brightness and colour that move from frame to frame, with some grain.
    private static Frame Scene(int index, FrameFormat? format = null)
    {
        var frame = new Frame(format ?? SceneFormat);
        var random = new Random(index);
        Span<byte> samples = frame.Data.Span;
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = (byte)(
                i < Width * Height
                    ? 16 + (i % Width + 2 * (i / Width) + 3 * index) % 190 + random.Next(24)
                    : 90 + (i % (Width / 2) + i / (Width / 2)) % 70 + random.Next(6)
            );
        }

        return frame;
    }

    private static float[] Noise(int count, int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextSingle())];
    }

    private static float[] Filled(int length, Action<float[]> fill)
    {
        float[] result = new float[length];
        fill(result);
        return result;
    }
}
