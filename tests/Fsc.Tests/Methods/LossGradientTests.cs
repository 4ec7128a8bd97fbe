namespace Fsc.Tests;

/// <summary>The gradient of each term of the optimiser's loss, against central differences of its value.</summary>
public class LossGradientTests
{
    /// <summary>
    /// Large enough for single floats to resolve the change, and small enough that few pixels meet a clamp.
    /// </summary>
    private const float Nudge = 6e-4f;

    private const int DrivesTried = 24;

    /// <summary>Of twice that many differences, so many may span a corner at which a solver changes its case.</summary>
    private const int Corners = 4;

    private const string White = ", \"leds\": \"white\"";
    private const string Slow = ", \"timing\": {\"response\": 4}";

    /// <summary>The mean of exp(−t / τ) over a field of 1/120 s, with τ = 4 ms / ln 9.</summary>
    private const double OldStateInFlash = 0.2162;

    /// <summary>Each kind of panel: its method, and what its display file says beside the zones.</summary>
    private static readonly Dictionary<string, (string Method, string Panel, string Backlight, string Timing)> Kinds =
        new()
        {
            ["three fields"] = ("optimal-3", "", "", ""),
            ["four fields"] = ("optimal-4", "", "", ""),
            ["two fields"] = ("optimal-2", "", "", ""),
            ["three fields that leak"] = ("optimal-3", "\"contrast\": 30", "", ""),
            ["four fields that leak"] = ("optimal-4", "\"contrast\": 30", "", ""),
            ["three slow fields"] = ("optimal-3", "", "", Slow),
            ["four slow fields that leak"] = ("optimal-4", "\"contrast\": 30", "", Slow),
            ["two slow fields that leak"] = ("optimal-2", "\"contrast\": 30", "", Slow),
            ["a PSF with tails"] = ("optimal-3", "", ", \"psf\": {\"shape\": \"lorentzian\"}", ""),
            ["yellow and cyan"] = ("optimal-2", "\"filters\": [[1,1,0],[0,1,1]]", "", ""),
            ["green and magenta, slow"] = ("optimal-2", "\"filters\": [[0,1,0],[1,0,1]]", "", Slow),
            ["yellow and cyan, three fields"] = (
                "optimal-3",
                "\"filters\": [[1,1,0],[0,1,1]], \"contrast\": 30",
                "",
                ""
            ),
            ["green and magenta, four fields"] = ("optimal-4", "\"filters\": [[0,1,0],[1,0,1]]", "", ""),
            ["RGB filters, white LEDs"] = ("optimal-dimming", "\"filters\": \"rgb\", \"contrast\": 30", White, ""),
            ["RGB filters, RGB LEDs"] = ("optimal-dimming", "\"filters\": \"rgb\"", "", ""),
            ["RGBW filters"] = ("optimal-dimming", "\"filters\": \"rgbw\", \"contrast\": 30", White, ""),
            ["listed filters"] = ("optimal-dimming", "\"filters\": [[1,0,0],[0,1,0],[0,0,1],[1,1,0]]", White, ""),
        };

    public enum Term
    {
        Error,
        Breakup,
        WorstPixel,
        PsfTolerance,
    }

    public static TheoryData<string, Term> TermsOnPanels =>
        [
            .. from kind in Kinds
            from term in Enum.GetValues<Term>()
            where term != Term.Breakup || kind.Value.Method != "optimal-dimming"
            select (kind.Key, term),
        ];

    [Theory, MemberData(nameof(TermsOnPanels))]
    public void A_term_on_the_pixels_has_the_slope_of_its_value(string kind, Term term)
    {
        (string name, string panel, string backlight, string timing) = Kinds[kind];
        DisplayModel display = DisplayModel.Parse(
            $$"""{ "panel": { {{panel}} }, "backlight": { "columns": 7, "rows": 5{{backlight}} }{{timing}} }"""
        );
        Method method = MethodList.Find(name).With("first-steps", "1");
        List<(double Gradient, double Difference)> slopes = [];

        new Probe(method, context => Prepare(context, method, new OneTerm(term), slopes)).Run(display, Speckles());

        double size = Math.Sqrt(slopes.Sum(slope => slope.Difference * slope.Difference));
        double miss = Math.Sqrt(
            slopes.Select(slope => Math.Pow(slope.Gradient - slope.Difference, 2)).Order().SkipLast(Corners).Sum()
        );
        Assert.InRange(size, 1, double.MaxValue);
        Assert.InRange(miss / size, 0, 0.01);
    }

    [Theory]
    [InlineData("", 0.7f, 0f, 0f, 0.4f, 0.112)] // Power: 0.7 × 0.4².
    [InlineData("", 0f, 5f, 0f, 0.4f, 0)] // An instant panel has no ghosts.
    [InlineData(Slow, 0f, 5f, 0f, 0.4f, 0.8 * OldStateInFlash)] // 5 × 0.4².
    [InlineData("", 0f, 0f, 60f, 0.29f, 0.006)] // A small move: 60 × 0.01².
    [InlineData("", 0f, 0f, 60f, 0.5f, 0.5625)] // A large one: 60 × 0.025 × (2 × 0.2 − 0.025).
    [InlineData("", 0f, 0f, 60f, 0.1f, 0.5625)]
    public void A_term_on_the_drives_has_its_value_and_the_slope_of_that(
        string timing,
        float price,
        float ghosts,
        float steadiness,
        float root,
        double value
    )
    {
        const float LastRoot = 0.3f;
        OptimiserTuning tuning = new(TuningSet.TwoFields)
        {
            GhostWeight = ghosts,
            Steadiness = steadiness,
            LargeMove = 0.025f,
        };
        var method = new Optimal2
        {
            FirstSteps = 1,
            ErrorWeight = 1,
            Trial = tuning,
        };
        List<(float Value, float Gradient)> found = [];

        new Probe(method, Prepare).Run(
            DisplayModel.Parse($$"""{ "name": "plain"{{timing}} }"""),
            Speckles(),
            Speckles()
        );

        Assert.Equal(value, found[^2].Value, 1e-4);
        Assert.Equal((found[^1].Value - found[^3].Value) / (2 * Nudge), found[^2].Gradient, 1e-3);

        Action Prepare(MethodContext context)
        {
            var parts = new OptimiserParts(context, method);
            View<float> prices = context.Memory.Upload<float>([price, price]);
            View<float> lastRoots = context.Memory.Upload<float>([LastRoot]);
            return () =>
            {
                var terms = new DriveTerms(parts, prices, lastRoots);
                foreach (float at in (float[])[root - Nudge, root, root + Nudge])
                {
                    found.Add(
                        (HostLane.First(terms.Evaluate<HostLane>(0, at, out HostLane slope)), HostLane.First(slope))
                    );
                }
            };
        }
    }

    /// <summary>Pixels of any brightness and of pale colours.</summary>
    private static Frame Speckles()
    {
        var random = new Random(1);
        return Frames.Paint(140, 90, (_, _) =>
        {
            double level = random.NextDouble();
            return (Colour(), Colour(), Colour());

            double Colour() => level * (0.5 + 0.5 * random.NextDouble());
        });
    }

    private static Action Prepare(MethodContext context, Method method, OneTerm settings, List<(double, double)> slopes)
    {
        var parts = new OptimiserParts(context, settings);
        Panel panel = context.Display.Panel;
        return method switch
        {
            OptimalDimming => With(new FilterFit(context.Filters), new() { Filters = ColourFilters.Rgb }),
            _ when panel.FilterList is not null => With(new TwoFilterFit(panel, context.Fields), panel),
            Optimal2 => With(new TwoFieldFit(), new()),
            Optimal3 => With(new ThreeFieldFit(), new()),
            _ when context.LagToSolve is not null => With(new MixedFourFieldFit(), new()),
            _ => With(new FourFieldFit(), new()),
        };

        Action With<TFit>(TFit fit, Panel filters)
            where TFit : struct, IFit
        {
            var loss = new Loss<TFit>(parts, fit, new(context.Memory, filters));
            var start = new CoveringStart(parts);
            View<float> values = parts.NewCellPlanes(1);
            return () =>
            {
                parts.Survey.Take();
                start.Plan();

                // The rings lie across the zones' borders the first time, and within the zones the second.
                slopes.AddRange(Slopes(parts, loss, start.Drives, values, seed: 1));
                slopes.AddRange(Slopes(parts, loss, start.Drives, values, seed: 2));
            };
        }
    }

    /// <summary>The gradient and the central difference, for some drives of a start that is spoilt at random.</summary>
    private static IEnumerable<(double, double)> Slopes<TFit>(
        OptimiserParts parts,
        Loss<TFit> loss,
        View<float> start,
        View<float> values,
        int seed
    )
        where TFit : struct, IFit
    {
        CellGrid grid = parts.Grid;
        Engine engine = parts.Context.Engine;
        var random = new Random(seed);
        float[] drives = Read(start)[..parts.Drives.Length];
        foreach (int at in Places(grid.Planes))
            drives[at] = drives[at] * (0.4f + 0.7f * random.NextSingle()) + 0.01f + 0.02f * random.NextSingle();

        // Where two fields have one colour a solver jumps between them, so the first is kept redder.
        foreach (int at in Places(planes: Math.Min(1, grid.Fields - 1)))
            drives[at] += 0.5f;

        loss.TakeNewPixels();
        Light();
        loss.ChooseWorstPixels();
        loss.Evaluate(values, differentiate: true);
        float[] gradient = Read(loss.Gradient);
        float[] gain = Read(parts.Lattice.Gain);
        foreach (int at in random.GetItems([.. Places(grid.Planes)], DrivesTried))
        {
            float[] above = ValuesWith(at, Nudge);
            float[] below = ValuesWith(at, -Nudge);
            double change = Places(grid.CellsInZone).Sum(cell => ((double)above[cell] - below[cell]) / gain[cell]);
            yield return (gradient[at], change / (2 * Nudge));
        }

        IEnumerable<int> Places(int planes) =>
            from plane in Enumerable.Range(0, planes)
            from zone in Enumerable.Range(0, grid.Zones.Count)
            select grid.IndexOf(zone, plane);

        void Light()
        {
            engine.Write<float>(drives, parts.Drives);
            loss.Light(parts.Drives);
        }

        float[] ValuesWith(int at, float nudge)
        {
            float kept = drives[at];
            drives[at] += nudge;
            Light();
            drives[at] = kept;
            loss.Evaluate(values, differentiate: false);
            return Read(values);
        }

        float[] Read(View<float> view)
        {
            float[] copy = new float[view.Length];
            engine.Read<float>(view, copy);
            return copy;
        }
    }

    /// <summary>Settings that give every other term no weight.</summary>
    private sealed record OneTerm(Term Term) : IOptimalSettings
    {
        public double BreakupWeight => Term == Term.Breakup ? 1 : 0;

        public double ErrorWeight => 1;

        public double PowerWeight => 0;

        public double PowerCap => 0;

        public double PsfTolerance => Term == Term.PsfTolerance ? 0.2 : 0;

        public int Steps => 1;

        public int FirstSteps => 1;

        public double Cut => 0;

        public OptimiserTuning TuningFor(DisplayModel display) =>
            new(TuningSet.ThreeFields)
            {
                ErrorLinear = Term == Term.Error ? 1 : 0,
                ErrorSquare = Term == Term.Error ? 0.3f : 0,
                WorstWeight = Term == Term.WorstPixel ? 1 : 0,
            };
    }
}
