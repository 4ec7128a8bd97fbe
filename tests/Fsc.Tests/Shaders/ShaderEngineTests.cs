using Fsc.Benchmarks;

namespace Fsc.Tests;

/// <summary>Encoders whose pixels are drawn by traced shaders, against the same on the CPU.</summary>
[Outside]
public class ShaderEngineTests
{
    /// <summary>Just too many pixels to be read back whole.</summary>
    private const string Moving = "layers,size=672x378,frames=3";

    private static readonly Backlight Zones = new() { Columns = 7, Rows = 5 };

    private static readonly Dictionary<string, FrameFormat> Formats = new()
    {
        ["4:2:0"] = Frames.Yuv420(61, 37),
        ["4:2:0, centred, with alpha"] = new(
            62,
            38,
            new(PixelLayout.Yuv420, Alpha: true),
            ColourEncoding.Bt709 with
            {
                Siting = ChromaSiting.Centre,
            }
        ),
        ["4:2:2 in 10 bits"] = new(61, 37, new(PixelLayout.Yuv422, 10), ColourEncoding.Bt709),
        ["PQ"] = new(61, 37, new(PixelLayout.Yuv444, 10), new(Primaries.Bt2020, new PqCurve(), SignalRange.Limited)),
        ["HLG"] = new(61, 37, new(PixelLayout.Yuv444, 10), new(Primaries.Bt2020, new HlgCurve(), SignalRange.Limited)),
        ["RGB"] = Frames.Srgb(61, 37),
        ["BGRA"] = new(61, 37, new(PixelLayout.Bgrx, Alpha: true), ColourEncoding.Srgb),
        ["grey"] = new(61, 37, new(PixelLayout.Grey, 16), ColourEncoding.Srgb),
        ["floats"] = new(61, 37, new(PixelLayout.PlanarGbr, 32), ColourEncoding.Linear),
        ["larger, and between bars"] = Frames.Yuv420(150, 60),
        ["smaller, and between bars"] = Frames.Srgb(20, 20),
    };

    private static readonly Dictionary<string, (string Method, DisplayModel Display)> Panels = new()
    {
        ["a leak"] = (
            "rgb-dimmed",
            new()
            {
                Backlight = Zones,
                Panel = new() { Contrast = 500 },
            }
        ),
        ["long tails"] = ("rgb-dimmed", new() { Backlight = Zones with { Psf = new LorentzianSpread(1) } }),
        ["white LEDs"] = (
            "max",
            new()
            {
                Backlight = Zones with { Leds = LedKind.White },
                Panel = new() { Filters = ColourFilters.Rgbw },
            }
        ),
        ["10 bits"] = ("rgbw:order=RWGB", new() { Panel = new() { Bits = 10 } }),
        ["a measured curve"] = (
            "rgb",
            DisplayModel.Parse("""{ "panel": { "curve": [[0, 0], [100, 0.1], [255, 1]] } }""")
        ),
        ["overdrive"] = ("cfa3", Frames.StudyFsc with { Timing = DisplayModel.Load("study-slow").Timing }),
        ["an uneven panel"] = ("rgb-dimmed", UnevenPanelTests.WithGains(UnevenPanelTests.Timed("all of them"))),
        ["dither"] = (
            "rgb",
            new()
            {
                Panel = new() { Bits = 5, Dither = true },
            }
        ),
        ["six fields behind two filters"] = ("rgbrgb", DisplayModel.Load("study-two-filter")),
    };

    public static TheoryData<string> Methods => [.. MethodList.All.Select(method => method.Name)];

    public static TheoryData<string> FormatNames => [.. Formats.Keys];

    public static MatrixTheoryData<string, bool> PanelNames => new(Panels.Keys, [false, true]);

    [Theory, MemberData(nameof(Methods))]
    public void Every_method_is_traced_once_and_has_the_cpus_figures(string name)
    {
        Method method = MethodList.Find(name) is Blink ? new Blink { AllowFlashing = true } : MethodList.Find(name);
        AssertSameFigures(method, Frames.UsualDisplay(method), Moving, embedded: false);
    }

    [Theory]
    [InlineData("optimal-3", "study-slow", Moving)]
    [InlineData("optimal-2", "study-two-filter", Moving)]
    [InlineData("optimal-dimming", "study-hdr", "scene,size=672x378,frames=3,hdr=1000")]
    [InlineData("optimal-3:motion=estimate", "study-slow", Moving)]
    [InlineData("stencil:motion=given:smoothing=0.5", "study-fsc", Moving)]
    public void Slow_filtered_and_hdr_panels_and_motion_have_them_too_under_es(
        string method,
        string display,
        string pattern
    ) => AssertSameFigures(MethodList.Parse(method), DisplayModel.Load(display), pattern, embedded: true);

    [Theory, MemberData(nameof(FormatNames))]
    public void Each_kind_of_frame_gives_the_cpus_codes(string name)
    {
        var display = new DisplayModel
        {
            Panel = new() { Width = 61, Height = 37 },
        };
        AssertSameCodes(new SequentialRgb(), display, [Frames.Noise(Formats[name])], embedded: false);
    }

    [Theory, MemberData(nameof(PanelNames))]
    public void Each_kind_of_panel_gives_the_cpus_codes(string name, bool embedded) =>
        AssertSameCodes(
            MethodList.Parse(Panels[name].Method),
            Panels[name].Display,
            [Frames.Scene(83, 47), Frames.Scene(83, 47, seed: 2)],
            embedded
        );

    [Fact]
    public void Moved_fields_have_the_cpus_codes()
    {
        using var source = TestPattern.Parse("layers,size=150x90,frames=3");
        AssertSameCodes(MethodList.Parse("rgbw:motion=given"), new(), Read(source), embedded: false);
    }

    [Theory, InlineData("pointer,frames=3,size=1280x720"), InlineData("subtitles,frames=4,rate=10,pause=0.25")]
    public void Small_bright_things_are_right_from_their_first_frame(string pattern)
    {
        using var graphics = new Graphics();
        using var source = TestPattern.Parse(pattern);
        using var simulation = new Simulation(graphics.Engine, Frames.StudyFsc, new Optimal3(), source.Format, new());
        List<float[]> onBrightThings = [];
        foreach (Frame frame in Read(source))
        {
            simulation.Show(frame);
            onBrightThings.Add([
                .. simulation
                    .Evaluator.Read(Sight.ErrorMap)
                    .Zip(simulation.Evaluator.Read(Sight.Target))
                    .Where(pixel => pixel.Second > 0.2)
                    .Select(pixel => pixel.First),
            ]);
        }

        Assert.NotEmpty(onBrightThings[^1]);
        Assert.All(onBrightThings, errors => Assert.InRange(errors.DefaultIfEmpty().Average(), 0, 3));
    }

    [Fact]
    public void A_frame_of_1080p_takes_one_small_read_one_wait_and_thirty_fetches_a_pixel()
    {
        var device = new WatchedDevice();
        using (Engine engine = Engine.CreateShaded(device))
        {
            engine.Shaders!.KeepsCodes = true;
            using var encoder = new FrameEncoder(
                engine,
                Frames.StudyFsc,
                new Optimal3 { FirstSteps = 1 },
                Frames.Yuv420(1920, 1080)
            );
            (FrameSlot input, PlanesSlot output) = (encoder.CreateFrameSlot(), encoder.CreatePlanesSlot());
            encoder.Encode(input, output);
            device.Reset();

            encoder.Encode(input, output);
            output.Download();

            Assert.InRange(device.BytesRead, 1, 1_000_000);
            Assert.Equal(1, device.Waits);
            Assert.InRange(device.Fetches / (1920.0 * 1080), 10, 31);
        }

        Assert.Equal(0, device.Textures);
    }

    [Fact]
    public async Task Playback_never_looks_at_codes_that_are_kept_on_the_device()
    {
        var device = new WatchedDevice();
        using Engine engine = Engine.CreateShaded(device);
        engine.Shaders!.KeepsCodes = true;
        using var source = TestPattern.Parse("bars,size=64x36,frames=12,rate=24");
        var player = new Player { Clock = PlaybackClock.CreateSimulated() };

        PlaybackReport report = await player.PlayAsync(
            engine,
            DisplayModel.Load("study-slow"),
            new SequentialRgb(),
            source,
            new NullOutput()
        );

        Assert.Equal((12, 0), (report.Shown, device.BytesRead));
    }

    [Fact]
    public void Codes_that_were_kept_on_the_device_come_to_whoever_looks_at_them()
    {
        using var graphics = new Graphics();
        graphics.Engine.Shaders!.KeepsCodes = true;
        Frame frame = Frames.Scene(64, 36);
        using var encoder = new FrameEncoder(graphics.Engine, new(), new SequentialRgb(), frame.Format);
        (FrameSlot input, PlanesSlot output) = (encoder.CreateFrameSlot(), encoder.CreatePlanesSlot());
        frame.Data.CopyTo(input.Frame.Data);

        encoder.Encode(input, output);

        Assert.Equal(0, graphics.Device.BytesRead);
        Assert.Equal(encoder.Encode(frame).LcCodes(), output.Planes.LcCodes());
    }

    [Theory]
    [InlineData(Way.Lanes, null)]
    [InlineData(Way.Integers, "X or Y")]
    [InlineData(Way.First, "First")]
    public void An_own_solver_is_right_whether_or_not_it_can_be_traced(Way way, string? reason)
    {
        using var graphics = new Graphics();
        Frame white = Frames.Paint(40, 30, (_, _) => (1, 1, 1));
        using var encoder = new FrameEncoder(
            graphics.Engine,
            new() { Panel = new() { Gamma = 1 } },
            new Ramp(way),
            white.Format
        );

        for (int frame = 0; frame < 4; frame++)
        {
            IEnumerable<int> ramp = Enumerable.Range(0, 40 * 30).Select(i => i % 40 + 2 * (i / 40) + 10 * frame);
            Assert.Equal(ramp, encoder.Encode(white).LcCodes());
        }

        // Decoding, two for the light, and the solver with its number as a literal and then as a uniform.
        Assert.Equal(reason is null ? 5 : 3, graphics.Device.Shaders);
        Assert.Equal(reason is null ? 0 : 1, graphics.Warnings.Count);
        Assert.All(graphics.Warnings, warning => Assert.Contains(reason!, warning, StringComparison.Ordinal));
    }

    [Fact]
    public void What_needs_the_whole_picture_says_so_and_has_the_cpus_codes()
    {
        var iCam = new ColourEncoding(
            Primaries.Bt2020,
            new PqCurve { ToneMapping = ToneMapping.Icam06 },
            SignalRange.Limited
        );
        Frame frame = Frames.Noise(Formats["PQ"] with { Colour = iCam });

        AssertSameCodes(new SequentialRgb(), new(), [frame], embedded: false, warning: "icam06");
        AssertSameCodes(
            new LpdBoost { HeadroomFrom = HeadroomLight.OwnZone },
            Frames.Zoned(4, 3),
            [Frames.Scene(48, 36)],
            embedded: false,
            warning: "places"
        );
    }

    public enum Way
    {
        Lanes,
        Integers,
        First,
    }

    private static Frame[] Read(TestPattern source)
    {
        List<Frame> frames = [];
        for (var frame = new Frame(source.Format); source.Read(frame, default); frame = new(source.Format))
            frames.Add(frame);
        return [.. frames];
    }

    private static void AssertSameFigures(Method method, DisplayModel display, string pattern, bool embedded)
    {
        using var source = TestPattern.Parse(pattern);
        Frame[] frames = Read(source);
        using Engine cpu = BackEnds.Cpu();
        double[] expected = FiguresOn(cpu, _ => { });
        using var graphics = new Graphics(embedded);
        List<int> shaders = [];

        double[] found = FiguresOn(graphics.Engine, shaders.Add, graphics.Device);

        Close.All([1, 1, 1, 1], [.. found.Zip(expected, (ours, theirs) => ours / theirs)], 0.1);
        Assert.Empty(graphics.Warnings);
        Assert.Equal(shaders[method.Overdrive && display.Timing is not null ? 1 : 0], shaders[^1]);

        double[] FiguresOn(Engine engine, Action<int> afterFrame, WatchedDevice? device = null)
        {
            using var encoder = new FrameEncoder(engine, display, method, source.Format);
            using var evaluator = new Evaluator(cpu, encoder.Run, source.Format);
            foreach (Frame frame in frames)
            {
                evaluator.Show(frame, encoder.Encode(frame));
                evaluator.Measure();
                afterFrame(device?.Shaders ?? 0);
            }

            return [evaluator.Mean!.Error, evaluator.Mean.ErrorP99, evaluator.Mean.Breakup, evaluator.Mean.Power];
        }
    }

    /// <summary>A shader rounds otherwise, which now and then moves a code.</summary>
    private static void AssertSameCodes(
        Method method,
        DisplayModel display,
        Frame[] frames,
        bool embedded,
        string? warning = null
    )
    {
        using Engine cpu = BackEnds.Cpu();
        using var graphics = new Graphics(embedded);
        using var expected = new FrameEncoder(cpu, display, method, frames[0].Format);
        using var found = new FrameEncoder(graphics.Engine, display, method, frames[0].Format);
        foreach (Frame frame in frames)
        {
            (FieldPlanes ours, FieldPlanes theirs) = (found.Encode(frame), expected.Encode(frame));
            int[] apart = [.. ours.LcCodes().Zip(theirs.LcCodes(), (a, b) => Math.Abs(a - b))];
            Assert.InRange(apart.Max(), 0, 3);
            Assert.InRange(apart.Average(), 0, 0.02);
            Assert.InRange(ours.BlCodes().Zip(theirs.BlCodes(), (a, b) => Math.Abs(a - b)).Max(), 0, 1);
        }

        Assert.Equal(
            warning is null ? 0 : 1,
            graphics.Warnings.Count(line => line.Contains(warning ?? "", StringComparison.Ordinal))
        );
    }

    /// <summary>Its codes are the column, plus twice the row, plus ten for each frame.</summary>
    private sealed record Ramp(Way Way) : Method
    {
        public override string Name => "ramp";

        public override IReadOnlyList<Field> Fields => Field.FromLetters("W");

        protected internal override Action Start(MethodContext context) =>
            () => context.Solve(new Solver((int)Way, 10 * context.FrameIndex));

        private readonly struct Solver(int way, float offset) : IPixelSolver
        {
            public void Solve<T, TPixel>(ref TPixel pixel)
                where T : struct, ILanes<T>
                where TPixel : struct, IPanelPixel<T>
            {
                T row = (Way)way switch
                {
                    Way.Lanes => pixel.Row,
                    Way.Integers => pixel.Y,
                    _ => T.First(pixel.Row),
                };
                pixel.Show(0, (pixel.Column + row + row + offset) / 255f);
            }
        }
    }
}
