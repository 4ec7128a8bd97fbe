namespace Fsc.Benchmarks;

/// <summary>
/// The pictures on which the optimiser's constants are set, and the figures that are taken from them.
/// </summary>
/// <remarks>
/// None is a picture that the manual reports: the photographs are the user's, and the patterns have other seeds. They
/// are small, to be quick. The zones and the eye's speed scale with a picture, so the problem stays the same.
/// </remarks>
internal sealed class TuningSuite
{
    private const int ClipFrames = 12;

    /// <summary>From the photograph of one clip to that of the next.</summary>
    private const int PhotographStride = 4;

    /// <summary>Half the usual size, with the letters and the scrolling halved to match.</summary>
    private const string Screen = "size=480x270,frames=14,height=10,speed=6.5,seed=7";

    /// <summary>FFmpeg's filters for each clip, which move a photograph.</summary>
    private static readonly (string Name, string Filters)[] Moves =
    [
        ("shake", "scale=768:432,crop=384:216:192+170*sin(n/5.5):108+90*sin(n/4)"),
        ("sway", "scale=768:432,crop=384:216:192+150*cos(n/6):108+90*sin(n/3.6)"),
        ("zoom", "scale=1536:864,zoompan=z=1+on/50:x=iw/2-iw/zoom/2:y=ih/2-ih/zoom/2:d=1:s=384x216"),
        ("fade", "scale=384:216,fade=t=in:s=0:n=6,fade=t=out:s=6:n=6"),
        (
            "captions",
            "scale=448:256,crop=384:216:2*n:20,drawtext=text=Nobody has seen it since the rain"
                + ":fontcolor=white:fontsize=20:x=30:y=170:enable=gt(n\\,1)"
        ),
    ];

    private static readonly (string Name, string Pattern)[] SmallThings =
    [
        ("pointer", "pointer,seed=6,colour=red,direction=70"),
        ("dot", "pointer,seed=5,width=1,height=1,colour=green,speed=71,direction=33"),
        ("blue dot", "pointer,seed=7,width=1,height=1,colour=blue,speed=53,direction=-20"),
        ("subtitles", "subtitles,seed=4,rate=10,colour=yellow+white"),
        ("stars", "stars,seed=3,rate=10,count=12,speed=7"),
        ("ticker", "ticker,seed=4,speed=5"),
    ];

    private static readonly EvaluationOptions OtherMetrics = new() { Metrics = [Metric.Flip, Metric.Rcs] };
    private static readonly EvaluationOptions Itp = new() { Metrics = [Metric.Itp] };

    private readonly TuningSubject subject;
    private readonly Footage[] photographs;
    private readonly (string Name, Footage Footage)[] moving;
    private readonly (string Name, Footage Footage)[] things;
    private readonly Footage slowPan;
    private readonly Footage hdrStars = Footage.Pattern("stars,size=640x360,frames=3,hdr=1000,seed=5");

    public TuningSuite(TuningSubject subject, string folder)
    {
        this.subject = subject;
        string[] paths = [.. Directory.GetFiles(folder).Order(StringComparer.Ordinal)];
        photographs = [.. paths.Select(path => Footage.Of(path, "scale=384:256"))];
        slowPan = Footage.Of(paths[^1], "scale=448:256,crop=384:216:5*n:20", frames: 6);
        string[] screens = ["document", "editor", "dashboard"];
        moving =
        [
            .. screens.Select(name => (name, Footage.Pattern($"{name},{Screen}"))),
            .. Moves.Select(
                (move, i) =>
                    (move.Name, Footage.Of(paths[i * PhotographStride % (paths.Length - 1)], move.Filters, ClipFrames))
            ),
        ];
        things =
        [
            .. SmallThings.Select(thing => (thing.Name, Footage.Pattern($"{thing.Pattern},size=384x216,frames=7"))),
        ];
    }

    public Dictionary<string, double> Measure(Engine engine, Method method)
    {
        Dictionary<string, double> figures = [];
        MeasurePhotographs(engine, method, figures);
        foreach ((string name, Footage footage) in moving)
        {
            Showing shown = footage.Show(engine, method, subject.Display);
            figures[$"{name} first breakup"] = shown.Frames[0].Breakup;
            figures[$"{name} breakup"] = shown.Later.Average(frame => frame.Breakup);
            figures[$"{name} worst P99"] = shown.Frames.Max(frame => frame.ErrorP99);
            figures[$"{name} P99.9"] = shown.Later.Average(frame => frame.ErrorP999);
            figures[$"{name} power"] = shown.Later.Average(frame => frame.Power);
            figures[$"{name} change"] = shown.BacklightChange;
        }

        foreach ((string name, Footage footage) in things)
        {
            Showing shown = footage.Show(engine, method, subject.Display, hasBrightThings: true);
            figures[$"{name} error"] = shown.OnBrightThings;
            figures[$"{name} peak error"] = shown.Frames.Max(frame => frame.ErrorMax);
            figures[$"{name} peak power"] = shown.Frames.Max(frame => frame.Power);
        }

        if (subject.IsDimming)
        {
            Showing shown = hdrStars.Show(engine, method, DisplayModel.Load("study-hdr"), Itp);
            figures["HDR stars ITP"] = shown.Frames.Average(frame => frame.Metrics[Metric.Itp].Error.Mean);
        }

        return figures;
    }

    private void MeasurePhotographs(Engine engine, Method method, Dictionary<string, double> figures)
    {
        EvaluationOptions? options = subject.IsDimming ? null : OtherMetrics;
        Figures[] stills = [.. photographs.Select(one => one.Show(engine, method, subject.Display, options).Frames[0])];
        figures["photographs error"] = stills.Average(still => still.Error);
        figures["photographs P99"] = stills.Average(still => still.ErrorP99);
        figures["photographs power"] = stills.Average(still => still.Power);
        if (subject.IsDimming)
            return;
        figures["photographs breakup"] = stills.Average(still => still.Breakup);
        figures["photographs FLIP"] = stills.Average(still => still.Metrics[Metric.Flip].Breakup.Mean);
        figures["photographs RCS"] = stills.Average(still => still.Metrics[Metric.Rcs].Breakup.Mean);
        DisplayModel slow = subject.Display with { Timing = DisplayModel.Load("study-slow").Timing };
        figures["slow error"] = slowPan.Show(engine, method, slow).Frames.Average(frame => frame.Error);
    }
}
