using static System.FormattableString;

namespace Fsc.Video;

/// <summary>
/// Figures of merit for a backlight's design, with each zone at its brightest pixel (Hammer 2014, §2.6 and ch. 6; Chen
/// 2009,
/// ch. 5).
/// </summary>
/// <remarks>A display without a size is taken as 1920×1080. Contrasts stop at a million.</remarks>
public sealed class DisplaySheet
{
    private const double MostContrast = 1e6;

    // Keeps the contrast finite where no light leaks at all.
    private const double LeastBlack = 1e-30;

    // The angle that a zone should span (Chen 2009, ch. 5).
    private const double AdvisedZoneDegrees = 2;

    private const int MostCycles = 24;
    private const int SinusoidPhases = 4;

    // The white disc, and the angle from its centre at which the halo is first measured, clear of its edge.
    private const double DiscRadiusDegrees = 0.5;
    private const double HaloStartDegrees = 0.75;

    // The shares of the screen that the corner boxes cover: for the figure, and for the chart.
    private const double CornerBoxShare = 0.4;
    private static readonly double[] ChartedShares = [0.1, 0.2, 0.4, 0.6, 0.8, 0.9];

    // Hsu (§5.6) takes the room for middle grey, and cites TCO'03: white should be 10 to 100 times as bright.
    private const double RoomReflectance = 0.18;
    private const double LeastOverRoom = 10;
    private const double MostOverRoom = 100;

    private readonly DisplayModel display;
    private readonly double ambient;

    // The points of the charts.
    private readonly List<(double X, double Y)> displayContrast = [];
    private readonly List<(double X, double Y)> eyeContrast = [];
    private readonly List<(double X, double Y)> cornerBox = [];
    private readonly List<(double X, double Y)> halo = [];
    private readonly List<(double X, double Y)> glare = [];

    /// <summary>Works out every figure.</summary>
    public DisplaySheet(Engine engine, DisplayModel display)
        : this(engine, display, ambient: 0) { }

    /// <summary>Works out every figure in a lit room.</summary>
    /// <param name="engine">The engine to compute on.</param>
    /// <param name="display">The display.</param>
    /// <param name="ambient">The room's light on the screen, in lux.</param>
    public DisplaySheet(Engine engine, DisplayModel display, double ambient)
    {
        ArgumentNullException.ThrowIfNull(display);
        Limits.Require("The ambient light in lux", ambient, 0, Limits.Lux);
        this.ambient = ambient;
        this.display = display = display.ResolveFor(new(1920, 1080, new(PixelLayout.Yuv420), ColourEncoding.Bt709));
        Backlight leds = display.Backlight;
        double across = display.DegreesOf(display.Panel.Width!.Value);
        double down = display.DegreesOf(display.Panel.Height!.Value);

        // Places are counted in zones. These are a corner zone's centre, the middle zone's centre, and its far border.
        double centreX = leds.Columns / 2 + 0.5;
        double centreY = leds.Rows / 2 + 0.5;
        double[] xs = [0.5, centreX, centreX + 0.5];
        double[] ys = [0.5, centreY, centreY + 0.5];
        double[] lights = [.. xs.SelectMany(x => ys.Select(y => LightWithAllOn(x, y)))];
        int middleZone = leds.Rows / 2 * leds.Columns + leds.Columns / 2;
        Uniformity = lights.Min() / lights.Max();
        Ripple = PsfFit.RippleOf(leds.Psf);
        DirectContribution = leds.Psf.At(0, 0, middleZone) / LightWithAllOn(centreX, centreY);
        AdvisedZones = ((int)Math.Ceiling(across / AdvisedZoneDegrees), (int)Math.Ceiling(down / AdvisedZoneDegrees));

        using var bench = new TestBench(engine, display, across);
        MeasureSinusoids(bench);
        foreach (double share in ChartedShares)
            cornerBox.Add((share, Math.Log10(CornerContrast(bench, share))));
        CornerBoxContrast = CornerContrast(bench, CornerBoxShare);
        InvisibleStep = MeasureInvisibleStep(bench);
        HaloOverGlare = MeasureHalo(bench, across, down);
    }

    /// <summary>
    /// With all zones on and no mirrors at the edges: the least light of a corner zone, an edge zone and the middle,
    /// over the greatest.
    /// </summary>
    public double Uniformity { get; }

    /// <summary>The range of that light within a zone far from the edges, over its mean.</summary>
    public double Ripple { get; }

    /// <summary>The middle zone's share of the light at its own centre.</summary>
    public double DirectContribution { get; }

    /// <summary>The gamut's area in u′v′, as a share of NTSC's.</summary>
    public double GamutOfNtsc => display.Primaries.GamutArea() / Primaries.Standards["ntsc"].GamutArea();

    /// <summary>White over the black centre, with white boxes in the corners that cover 40% of the screen.</summary>
    public double CornerBoxContrast { get; }

    /// <summary>
    /// The greatest step in drive between neighbouring zones, as a share, whose gradient cannot be seen.
    /// </summary>
    public double InvisibleStep { get; }

    /// <summary>
    /// Around a white disc of 1°, the greatest ratio of leaked light to the eye's own glare and the screen's
    /// reflection. Under 1, the glare hides the halo.
    /// </summary>
    public double HaloOverGlare { get; }

    /// <summary>Zones of 2° at the viewing distance.</summary>
    public (int Columns, int Rows) AdvisedZones { get; }

    /// <summary>The figures, in words.</summary>
    public IReadOnlyList<(string Name, string Value)> Summary
    {
        get
        {
            string uniformity = Invariant($"{100 * Uniformity:F0}% at the edges without mirrors");
            double gamut = display.Primaries.GamutArea();
            string orMore = CornerBoxContrast == MostContrast ? " or more" : "";
            string haloVerdict = HaloOverGlare < 1 ? "hidden by the eye's own glare" : "can be seen";
            string grid = Invariant($"{display.Backlight.Columns}×{display.Backlight.Rows}");
            return
            [
                ("Uniformity", Invariant($"{uniformity}; ripple {100 * Ripple:F2}%")),
                ("Direct contribution", Invariant($"{100 * DirectContribution:F0}% (20 to 40% is usual)")),
                ("Gamut area", Invariant($"{gamut:F3} in u′v′, {100 * GamutOfNtsc:F0}% of NTSC")),
                (
                    "Filter efficiency",
                    Invariant($"{100 * display.Panel.Efficiency:F0}% of the backlight passes for white")
                ),
                .. InTheRoom(),
                ("Corner-box contrast", Invariant($"{CornerBoxContrast:N0}:1{orMore}")),
                ("Zone boundaries", Invariant($"unseen for steps in drive under {100 * InvisibleStep:F0}%")),
                ("Halo over glare", Invariant($"{HaloOverGlare:F2}: {haloVerdict}")),
                ("Zones advised", Invariant($"{AdvisedZones.Columns}×{AdvisedZones.Rows}; it has {grid}")),
                ("LED peak over steady", string.Join("; ", FieldCounts().Select(LedPeakInWords))),
            ];
        }
    }

    /// <summary>What the screen reflects, with its white at 1.</summary>
    private double Reflected => display.Panel.Reflected(ambient) / display.PeakLuminance;

    /// <summary>One page with the figures and their charts. It needs no other file.</summary>
    public string ToHtml()
    {
        var sinusoids = new Chart("Contrast of sinusoids", "Cycles across the screen", "log₁₀ contrast");
        var boxes = new Chart("Corner boxes", "Share of the screen that is white", "log₁₀ contrast at the centre");
        var disc = new Chart("Around a white disc of 1°", "Degrees from its centre", "log₁₀ of millionths of white");
        ChartSeries ideal = new("An ideal display, on the retina", [.. eyeContrast]);

        var page = new HtmlPage($"Display {display.Name}");
        page.Text(display.Source ?? "");
        page.Table(["Figure", "Value"], Summary.Select(line => (string[])[line.Name, line.Value]), textColumns: 2);
        page.Chart(sinusoids.ToSvg([new("On the display", [.. displayContrast]), ideal]));
        page.Chart(boxes.ToSvg([new("On the display", [.. cornerBox])]));
        page.Chart(disc.ToSvg([new("Halo", [.. halo]), new("Glare in the eye", [.. glare])]));
        page.Text(
            Invariant($"Fsc.Gpu {Product.Version}; {display.PixelsPerDegree():F0} pixels a degree; ")
                + "each zone at its brightest pixel; glare by CIE 146:2002 at age 25."
        );
        return page.ToString();
    }

    private (string, string)[] InTheRoom()
    {
        double least = LeastOverRoom * RoomReflectance * ambient / Math.PI;
        string advised = Invariant($"{least:F0} to {least * MostOverRoom / LeastOverRoom:F0} cd/m²");
        return ambient == 0
            ? []
            :
            [
                ("Reflected light", Invariant($"{display.Panel.Reflected(ambient):G3} cd/m² in {ambient:0.#} lux")),
                (
                    "Luminance advised",
                    Invariant($"{advised}; the least is {100 * least / display.PeakLuminance:F0}% of its white")
                ),
            ];
    }

    // Behind a full set of colour filters, one field is usual. Otherwise a method needs two or more.
    private IEnumerable<int> FieldCounts() =>
        MethodList.BestFor(display).Fields.Count == 1 ? [1, 2] : Enumerable.Range(2, Limits.Fields - 1);

    private string LedPeakInWords(int fields)
    {
        double peak = (display.Timing ?? new()).LedPeak(display.FrameRate, fields);
        string count = fields == 1 ? "1 field" : Invariant($"{fields} fields");
        return double.IsFinite(peak) ? Invariant($"{peak:F1}× for {count}") : $"no time for {count}";
    }

    private double LightWithAllOn(double x, double y)
    {
        Backlight leds = display.Backlight;
        return Enumerable
            .Range(0, leds.Zones)
            .Sum(zone => leds.Psf.At(x - zone % leds.Columns - 0.5, y - zone / leds.Columns - 0.5, zone));
    }

    /// <summary>White over what leaks through a black pixel, from the backlight behind each.</summary>
    private double Contrast(double behindWhite, double behindBlack) =>
        Math.Min(
            MostContrast,
            (behindWhite + Reflected) / Math.Max(LeastBlack, behindBlack * display.Panel.Leak + Reflected)
        );

    // The contrast depends on where the peaks fall among the zones, so it is averaged over phases.
    private void MeasureSinusoids(TestBench bench)
    {
        for (int cycles = 1; cycles <= MostCycles; cycles++)
        {
            float[][] phases = [.. Enumerable.Range(0, SinusoidPhases).Select(phase => Sinusoid(cycles, phase))];
            double contrast = phases.Select(bench.BacklightOf).Average(light => Contrast(light.Max(), light.Min()));
            displayContrast.Add((cycles, Math.Log10(contrast)));
            float[] veil = [.. bench.VeilOf(phases[0]).Select(scattered => scattered + (float)Reflected)];
            eyeContrast.Add((cycles, Math.Log10(EyeGlare.Contrast(phases[0], veil))));
        }

        float[] Sinusoid(int cycles, int phase) =>
            bench.Paint((x, _) => 0.5 + 0.5 * double.CosPi(2 * cycles * x + 2.0 * phase / SinusoidPhases));
    }

    private double CornerContrast(TestBench bench, double share)
    {
        double halfGap = (1 - Math.Sqrt(share)) / 2;
        float[] boxes = bench.Paint((x, y) => Math.Min(Math.Abs(x - 0.5), Math.Abs(y - 0.5)) > halfGap ? 1 : 0);
        float[] row = bench.MiddleRow(bench.BacklightOf(boxes));
        return Contrast(1, row[row.Length / 2]);
    }

    // The left half of the zones is on and the rest off. A smaller step has a gradient that is smaller in proportion.
    private double MeasureInvisibleStep(TestBench bench)
    {
        int columns = display.Backlight.Columns;
        float[] edge = bench.MiddleRow(bench.BacklightOf(bench.Paint((x, _) => x * columns < columns / 2 ? 1 : 0)));
        float steepest = edge.Zip(edge[1..], (left, right) => Math.Abs(left - right)).Max();
        return Math.Min(1, Vision.BoundaryGradient * bench.DegreesPerPixel / steepest);
    }

    /// <summary>
    /// Charts the halo and the glare to the right of a white disc on black, and gives their greatest ratio.
    /// </summary>
    private double MeasureHalo(TestBench bench, double degreesAcross, double degreesDown)
    {
        double radius = Math.Max(DiscRadiusDegrees, bench.DegreesPerPixel);
        float[] disc = bench.Paint((x, y) => DegreesFromCentre(x, y) < radius ? 1 : 0);
        float[] backlight = bench.MiddleRow(bench.BacklightOf(disc));
        float[] veil = bench.MiddleRow(bench.VeilOf(disc));
        double greatest = 0;
        for (int x = backlight.Length / 2; x < backlight.Length; x += 2)
        {
            double angle = (x + 0.5 - backlight.Length / 2.0) * bench.DegreesPerPixel;
            double leaked = Math.Max(0, backlight[x]) * display.Panel.Leak;
            if (angle < HaloStartDegrees || veil[x] <= 0)
                continue;
            greatest = Math.Max(greatest, leaked / (veil[x] + Reflected));
            halo.Add((angle, Math.Log10(Math.Max(1, MostContrast * leaked))));
            glare.Add((angle, Math.Log10(Math.Max(1, MostContrast * (veil[x] + Reflected)))));
        }

        return greatest;

        double DegreesFromCentre(double x, double y) =>
            double.Hypot((x - 0.5) * degreesAcross, (y - 0.5) * degreesDown);
    }
}
