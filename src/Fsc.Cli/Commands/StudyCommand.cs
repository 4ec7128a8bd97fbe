namespace Fsc.Cli;

/// <summary>Runs a study, or writes the jobs that run it on a cluster. Flags override the study file.</summary>
internal sealed class StudyCommand : Command
{
    private const int DefaultJobs = 16;

    private readonly Argument<string[]> inputs = new("INPUT")
    {
        Description =
            "Pictures, videos, folders of them and test patterns; and at most one study file, ending in .json. "
            + "[default: a built-in suite of hard patterns, which takes a few minutes]",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string> output = Choices.Output(
        "DIR",
        "The study's folder. Cells that this build has stored in it are not computed again. "
            + "[default: none, and only the table is printed]",
        required: false
    );
    private readonly Option<string[]> methods = new("--method", "-m")
    {
        Description =
            "A method, as NAME, NAME:key=value or planes:FOLDER; or all. Repeat the flag, "
            + "or separate them with commas.",
        HelpName = "NAME",
    };
    private readonly Option<string[]> displays = new("--display", "-d")
    {
        Description = "A display. May be repeated. [default: a built-in one that suits each method]",
        HelpName = "NAME|FILE",
    };
    private readonly Option<string[]> shownOn = new("--shown-on")
    {
        Description = "Show the planes on this display, not on the one that they are made for. May be repeated.",
        HelpName = "NAME|FILE",
    };

    private readonly Option<int?> frames = Choices.Frames();
    private readonly Option<int?> hold = Choices.Hold();
    private readonly Option<bool> timed = Choices.Timed();
    private readonly Option<int?> jobs = Choices.Whole(
        "--jobs",
        "N",
        $"The tasks in the Slurm job array. [default: {DefaultJobs}]",
        1,
        1000
    );
    private readonly Option<(int, int)?> shard = Choices.Parsed<(int, int)>(
        "--shard",
        "K/N",
        "Do only part K of N, counted from 1. A plain run then finishes and merges.",
        "K/N, with K from 1 to N",
        text => OptionText.Wholes(text, least: 1, '/') is [int part, int parts] && part <= parts ? (part, parts) : null
    );

    private readonly Option<bool> slurm = new("--slurm")
    {
        Description = "Compute nothing, and write a Slurm job array and its merge job into DIR/slurm.",
    };
    private readonly Option<bool> keepStale = new("--keep-stale")
    {
        Description = "Take cells from another release or build as they are, and mark them in the report.",
    };
    private readonly Option<bool> allowFlashing = Choices.AllowFlashing("Allow the method blink.");
    private readonly Option<string> baseline = Choices.Text(
        "--baseline",
        "NAME",
        "The method that the report compares the others with. [default: the first on each display]"
    );
    private readonly Option<bool> tradeOff = new("--trade-off")
    {
        Description = "Run the optimal methods at six weights of power, to compare at equal power.",
    };
    private readonly Option<bool> bestOrder = new("--best-order")
    {
        Description = "Try each order of a method's fields, and report it in the one with the least breakup.",
    };
    private readonly StudyEyeFlags eyes = new();
    private readonly MetricFlag metrics = new();
    private readonly DeviceFlags device = new();

    public StudyCommand()
        : base("study", "Measure inputs under several methods and displays, and write a table and a report.")
    {
        this.AddAll(inputs, output, methods, baseline, tradeOff, bestOrder, displays, shownOn, frames, hold, timed);
        this.AddAll([shard, slurm, jobs, keepStale, allowFlashing, .. eyes.All, metrics.Flag, .. device.All]);
        SetAction(RunAsync);
    }

    /// <summary>
    /// The parser takes any word that it does not know for an input, so a misspelt flag has to be caught here.
    /// </summary>
    public static void RefuseUnknownFlags(string[] inputs, string command)
    {
        if (
            inputs.FirstOrDefault(name => name.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(name))
            is string unknown
        )
        {
            throw new SettingsException($"Unknown flag '{unknown}'. See 'fsc-gpu {command} --help'.");
        }
    }

    private static IEnumerable<Method> AllThatSuit(DisplayModel[] displays, bool allowFlashing) =>
        MethodList.All.Where(method =>
            (allowFlashing || method is not Blink)
            && (displays.Length == 0 || displays.Any(display => MethodFlags.Suits(method, display)))
        );

    private static bool IsStudyFile(string name) => name.EndsWith(".json", StringComparison.OrdinalIgnoreCase);

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Study study = Read(parsed);
        int cells = study.CountCells();
        if (parsed.GetValue(output) is string folder)
        {
            if (parsed.GetValue(slurm))
                WriteSlurmJobs(parsed, study, folder, cells);
            else
                await ComputeAsync(parsed, study, folder, cells, cancellation);
            return;
        }

        if (parsed.GetValue(slurm) || parsed.GetValue(shard) is not null)
            throw new SettingsException("Shards need a folder to share. Give it with -o.");
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("fsc-study-");
        try
        {
            await ComputeAsync(parsed, study, scratch.FullName, cells, cancellation);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private async Task ComputeAsync(
        ParseResult parsed,
        Study study,
        string folder,
        int cells,
        CancellationToken cancellation
    )
    {
        using Engine engine = device.Open(parsed, DeviceFlags.EvaluationPasses * study.EstimatePixels());
        StudyOutcome outcome = await ProgressBar.CountAsync("cells", progress =>
        {
            var runner = new StudyRunner(engine, folder)
            {
                Shard = parsed.GetValue(shard),
                KeepStale = parsed.GetValue(keepStale),
                Warn = Messages.Warn,
                Progress = progress,
            };
            return runner.RunAsync(study, cancellation);
        });
        bool isKept = parsed.GetValue(output) is not null;
        if (isKept)
        {
            Console.WriteLine(
                $"Computed {outcome.Computed} cells and reused {outcome.Reused}, of {cells} in the study."
            );
        }
        if (outcome.Summary is ReportTable table)
        {
            Tables.Print(table.Heads, table.Rows, table.TextColumns);
            if (isKept)
                Messages.Print($"Report: {Path.GetFullPath(Path.Combine(folder, "report.html"))}");
        }
        if (outcome.Failures.Count > 0)
            throw new FscException($"{outcome.Failures.Count} of the inputs could not be read.");
    }

    private void WriteSlurmJobs(ParseResult parsed, Study study, string folder, int cells)
    {
        string[] flags = ["--device", DeviceFlags.Spell(device.Kind(parsed))];
        if (parsed.GetValue(allowFlashing))
            flags = [.. flags, FlagNames.AllowFlashing];
        if (parsed.GetValue(keepStale))
            flags = [.. flags, keepStale.Name];
        int tasks = Math.Min(cells, parsed.GetValue(jobs) ?? DefaultJobs);
        string script = SlurmJobs.Write(study, folder, tasks, flags);
        Messages.Print($"Wrote jobs for {cells} cells. Submit them with: sh {script}");
    }

    private Study Read(ParseResult parsed)
    {
        string[] given = parsed.GetValue(inputs) ?? [];
        string[] sources = [.. given.Where(name => !IsStudyFile(name))];
        RefuseUnknownFlags(sources, Name);
        Study file = given.Where(IsStudyFile).ToArray() switch
        {
            [] => given.Length == 0 ? Study.Suite : new(),
            [string path] => Study.Load(path),
            _ => throw new SettingsException("Give one study file at a time."),
        };
        DisplayModel[] models = [.. (parsed.GetValue(displays) ?? []).Select(DisplayModel.Load)];
        bool consent = parsed.GetValue(allowFlashing);
        Method[] named =
        [
            .. MethodFlags
                .Names(parsed.GetValue(methods))
                .SelectMany(name => name == "all" ? AllThatSuit(models, consent) : [MethodList.Parse(name)]),
        ];

        // The suite keeps those of its own methods that suit the displays given.
        IEnumerable<Method> chosen =
            named.Length > 0 ? named
            : given.Length > 0 ? file.Methods
            : file.Methods.Intersect(AllThatSuit(models, consent));
        Method? against = parsed.GetValue(baseline) is string text ? MethodList.Parse(text) : file.Baseline;
        return eyes.Apply(parsed, file) with
        {
            Inputs = [.. file.Inputs, .. sources],
            Methods = [.. chosen.Select(method => MethodFlags.WithConsent(method, consent))],
            Baseline = against is null ? null : MethodFlags.WithConsent(against, consent),
            BestOrder = file.BestOrder || parsed.GetValue(bestOrder),
            TradeOff = file.TradeOff || parsed.GetValue(tradeOff),
            Metrics = metrics.Read(parsed) is { Length: > 0 } asked ? asked : file.Metrics,
            Displays = models.Length > 0 ? models : file.Displays,
            ShownOn = parsed.GetValue(shownOn) is { Length: > 0 } others
                ? [.. others.Select(DisplayModel.Load)]
                : file.ShownOn,
            Timed = file.Timed || parsed.GetValue(timed),
            Hold = parsed.GetValue(hold) ?? file.Hold,
            Frames = parsed.GetValue(frames) ?? file.Frames,
        };
    }
}
