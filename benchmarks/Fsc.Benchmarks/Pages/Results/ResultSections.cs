using static Fsc.Benchmarks.Figure;
using static Fsc.Benchmarks.StudyMaterial;

namespace Fsc.Benchmarks;

/// <summary>The sections of docs/results.md, one for each study, in the page's order.</summary>
internal static class ResultSections
{
    // Hammer (2014) counts the pictures in which fewer than this share of the pixels are wrong.
    private const double FewWrongPixels = 0.01;

    private static readonly Setting[] ByMethod = [Setting.Method];
    private static readonly Setting[] ByDisplayAndMethod = [Setting.Display, Setting.Method];

    private static readonly Figure Breakup = Mean("breakup");
    private static readonly Figure Error = Mean("error", "F3");
    private static readonly Figure ErrorP99 = Mean("errorP99");
    private static readonly Figure WorstErrorP99 = Mean("worstErrorP99");
    private static readonly Figure Power = Mean("power");
    private static readonly Figure EqualPower = Mean("powerAtEqualLuminance");
    private static readonly Figure OfRgb = Share("breakup", "of `rgb`");
    private static readonly Figure BreakupShare = Share("breakup", "breakup as a share of `rgb`'s");

    public static ResultSection[] All { get; } =
    [.. Methods(), .. Comparisons(), .. OptimalMethods(), .. Panels(), .. DesignQuestions()];

    private static ResultSection[] Methods() =>
        [
            new("methods", Photographs)
            {
                Chart = ("breakup-power", "breakup-power.svg", "Breakup against power"),
                ReportTable = (
                    "orders",
                    "The figures are for each method's default order of fields, and `share` is breakup as a share of "
                        + "`rgb`'s. Where another order has less breakup, it is given too, and the chart uses it."
                ),
            },
            new("dimming", Photographs, new Pivot([Setting.Method, Setting.Display], [Error, ErrorP99, Power]))
            {
                HasMovingEye = false,
                Note = "From `scaling-cheng` on, the methods change the picture by design.",
            },
            new("published-forms", Photographs, new Pivot(ByMethod, [Breakup, Error, ErrorP99, Power]))
            {
                Note = "Read these beside [the defaults](#methods).",
            },
            new(
                "dimming-backlights",
                Hammers,
                new Pivot(ByMethod, [Mean("backlightContrast", "F1"), Mean("backlightError"), Power])
                {
                    Across = new("Inputs", cell => PatternName.Is(cell["input"]) ? "Sinusoids" : "Photographs"),
                    Where = cell => !IsMoving(cell),
                },
                new Pivot(ByMethod, [Mean("unsteadiness", "F4") with { Head = "unsteadiness, on the circles" }])
                {
                    Where = IsMoving,
                }
            )
            {
                HasMovingEye = false,
                Note = "These are the figures of Hammer (2014, Table 3.1).",
            },
            new(
                "flicker",
                Photographs,
                new Pivot(
                    ByMethod,
                    [
                        .. MeanAndWorst("frameModulation", "F2"),
                        .. MeanAndWorst("flickerVisibility", "F1"),
                        .. MeanAndWorst("fusionFrameRate", "F0"),
                    ]
                )
            )
            {
                HasMovingEye = false,
                Note =
                    "The display shows 60 frames a second, and each flash lasts a whole field. Flicker is seen at a "
                    + "visibility above 1, and not above the fusion rate. \"Worst\" is the worst photograph.",
            },
            new(
                "brightness",
                Photographs,
                new Pivot(ByMethod, [Share("flickerLuminance", "luminance, of `rgb`'s"), Breakup, Power])
                {
                    Where = IsNotBaseline,
                }
            ),
            Motion("motion"),
            Motion("motion-slow"),
        ];

    private static ResultSection[] Comparisons() =>
        [
            new(
                "comparison-eyes",
                Photographs,
                new Pivot(ByMethod, [BreakupShare]) { Across = Setting.Eye, Where = IsNotBaseline }
            )
            {
                Note =
                    "Each optimal method is followed by the two best published methods that have as many fields. "
                    + "A saccade is at 200°/s.",
            },
            new(
                "comparison",
                Photographs,
                new Pivot(ByMethod, Shares("s-cielab", "flip", "rcs", "rcs-chroma")) { Where = IsNotBaseline }
            )
            {
                Note = "Each entry is breakup by that metric, as a share of `rgb`'s.",
            },
            new("comparison-slow", Photographs, new Pivot(ByMethod, [Breakup, OfRgb, Error, Power])),
            new(
                "comparison-clips",
                Clips,
                new Pivot(ByMethod, [BreakupShare, Share("rcs.breakup", "the same by `rcs`")])
                {
                    Across = Setting.Input,
                    Where = IsNotBaseline,
                },
                new Pivot(ByMethod, [Mean("error"), Power]) { Across = Setting.Input }
            ),
            new("rcs-patches", Own, new Pivot(ByMethod, Shares("rcs", "rcs-chroma")) { Where = IsNotBaseline })
            {
                Note =
                    "The patches are white, two skin tones, red and blue: squares of 2 cm that move over black at "
                    + "800 mm/s (Shieh 2010). Each entry is breakup by that metric, as a share of `rgb`'s.",
            },
        ];

    private static ResultSection[] OptimalMethods() =>
        [
            new("optimal-panels", Photographs, new Pivot(ByDisplayAndMethod, [Breakup, Error, ErrorP99, Power]))
            {
                Note =
                    "See also [`study-fsc`](#methods) and [`study-dimming`](#dimming). On a panel of a fixed size, the "
                    + "black beside the photograph counts in the means. With one field, breakup is little but error.",
            },
            new(
                "optimal-clips",
                Own,
                new Pivot(
                    [Setting.Input, Setting.Method],
                    [Breakup, Error, WorstErrorP99, Power, Mean("backlightChange", "F4")]
                )
            )
            {
                Note = "`worstErrorP99` is the worst frame's `errorP99`.",
            },
            new(
                "screens",
                Own,
                new Pivot(ByMethod, [Mean("breakup", "F3") with { Head = "the breakup of a still" }])
                {
                    Across = Setting.Input,
                    Where = cell => !IsMoving(cell),
                },
                new Pivot(
                    ByMethod,
                    [
                        Mean("breakup", "F3") with
                        {
                            Head = "the breakup while it scrolls",
                        },
                        WorstErrorP99 with
                        {
                            Head = "the worst frame's errorP99",
                        },
                    ]
                )
                {
                    Across = Setting.Input,
                    Where = IsMoving,
                }
            ),
            new(
                "small-lights",
                Own,
                new Pivot(ByMethod, [Mean("peakError", "F1"), Mean("peakPower")]) { Across = Setting.Input }
            )
            {
                HasMovingEye = false,
                Note =
                    "`peakError` is the error of the worst pixel in any frame. That pixel may be anywhere, and it "
                    + "changes much with the least change in rounding.",
            },
            WrongPsf("psf-error"),
            WrongPsf("psf-error-dimming"),
        ];

    private static ResultSection[] Panels() =>
        [
            new(
                "filters",
                Photographs,
                new Pivot(ByDisplayAndMethod, [Breakup, OfRgb, Error, ErrorP99, Power, EqualPower])
                {
                    Where = IsNotBaseline,
                }
            )
            {
                Note = "`study-two-filter` has yellow and cyan subpixels.",
            },
            new(
                "primaries",
                Photographs,
                new Pivot([Setting.Display], [Mean("efficiency", "F3"), Error, ErrorP99, Power, EqualPower])
            )
            {
                HasMovingEye = false,
                Note = "The method is `optimal-dimming`.",
            },
            new("white-led", Photographs, new Pivot(ByMethod, [Mean("watts", "F0"), Share("watts", "of `rgb`")]))
            {
                HasMovingEye = false,
            },
        ];

    private static ResultSection[] DesignQuestions() =>
        [
            new(
                "field-rate",
                Photographs,
                new Pivot([Setting.Eye, Setting.Method], [Breakup]) { Across = Setting.FieldRate }
            )
            {
                Note = "The LC and the flashes are instant, and the screen is seen from three picture heights.",
                Chart = (
                    "breakup-fieldRate",
                    "field-rate.svg",
                    "Breakup against the field rate, for three methods at three speeds of the eye"
                ),
                ReportTable = (
                    "matches-fieldRate",
                    "Plain RGB needs these field rates, in Hz, to have as little breakup as each method has at the "
                        + "rate that heads the column. A dash means that no rate in the study is enough."
                ),
            },
            new(
                "stencil-zones",
                Photographs,
                new Pivot(ByMethod, [BreakupShare, Power]) { Across = Setting.Zones, Where = IsNotBaseline }
            ),
            TwoFieldErrors("two-field-zones", "The PSF is the usual Gaussian."),
            TwoFieldErrors("two-field-blocks", "The PSF is `box`, as in Hammer (2014)."),
            new(
                "glare-zones",
                Own,
                new Pivot([Cycles], [Mean("contrast", "N0") with { Head = "the display's contrast under `max`" }])
                {
                    Across = Setting.Zones,
                    Where = IsSinusoid,
                },
                new Pivot(
                    [Cycles],
                    [
                        Mean("glareContrast", "N0") with
                        {
                            Head = "Limit on the retina, if it fills the screen",
                        },
                        Mean("rowGlareContrast", "N0") with
                        {
                            Head = "If it is one pixel high",
                        },
                    ]
                )
                {
                    Where = IsSinusoid,
                }
            )
            {
                HasMovingEye = false,
                Note =
                    "The PSF is a Lorentzian. Light that scatters in the eye limits the contrast on the retina, even "
                    + "for an ideal display.",
            },
        ];

    private static Setting Cycles =>
        new("Sinusoid", cell =>
            Markdown.Code(
                cell["input"].Split(',').First(option => option.StartsWith("cycles=", StringComparison.Ordinal))
            )
        );

    private static ResultSection Motion(string stem) =>
        new(stem, Own, new Pivot(ByMethod, [Breakup, Mean("breakupP99", "F1"), Mean("error")]))
        {
            Note =
                "Two layers move at 4 to 40 pixels a frame. Every pixel and frame counts, with the layers' borders "
                + "and the first frame.",
        };

    private static ResultSection WrongPsf(string stem) =>
        new(stem, Photographs, new Pivot(ByMethod, [Mean("error"), Power]) { Across = Setting.ShownOn })
        {
            HasMovingEye = false,
            Note = "The planes are shown on a display whose PSF is 10% narrower, or wider.",
        };

    private static ResultSection TwoFieldErrors(string stem, string note)
    {
        Figure pixels = Mean("shareOverUv", "0.0%") with { Head = "the share of pixels whose Δu′v′ is over 0.02" };
        var pictures = new Figure(
            "the share of pictures with under 1% of such pixels",
            cells => cells.Average(cell => cell.Number("shareOverUv") < FewWrongPixels ? 1 : 0),
            "0%"
        );
        return new(stem, Photographs, new Pivot(ByMethod, [pixels, pictures]) { Across = Setting.Zones })
        {
            HasMovingEye = false,
            Note = note,
        };
    }

    private static Figure[] MeanAndWorst(string column, string format) =>
        [Mean(column, format), Most(column, format) with { Head = "worst" }];

    private static Figure[] Shares(params string[] metrics) =>
        [.. metrics.Select(metric => Share($"{metric}.breakup", Markdown.Code(metric)))];

    private static bool IsNotBaseline(Cell cell) => cell.Baseline != cell;

    private static bool IsMoving(Cell cell) => cell.Number("frames") > 1;

    private static bool IsSinusoid(Cell cell) => cell["input"].StartsWith("pattern:sinusoid", StringComparison.Ordinal);
}
