namespace Fsc.Cli;

/// <summary>Simulates a display frame by frame, and reports its figures.</summary>
internal sealed class EvaluateCommand : Command
{
    private readonly MetricFlag metrics;
    private readonly Option<int?> frames = Choices.Frames();
    private readonly Option<string> csv = new("--csv")
    {
        Description = "Write each frame's figures to this file.",
        HelpName = "FILE",
    };
    private readonly Option<bool> json = JsonOutput.NewOption();
    private readonly Option<bool> overwrite = Choices.Overwrite();
    private readonly SimulationFlags flags;

    public EvaluateCommand()
        : base("evaluate", "Measure error, colour breakup, power and flicker.")
    {
        flags = new(this);
        metrics = new(this);
        this.AddAll(frames, json, csv, overwrite);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Metric[] extraMetrics = metrics.Read(parsed);
        using DraftFile? file = parsed.GetValue(csv) is string path
            ? new(flags.Input.OtherThanInput(parsed, path), parsed.GetValue(overwrite))
            : null;
        await flags.UseAsync(parsed, extraMetrics, parsed.GetValue(frames), EvaluateAsync, cancellation);

        async Task EvaluateAsync(Simulation simulation, FrameSource source, Engine engine)
        {
            Evaluator evaluator = simulation.Evaluator;
            evaluator.WatchEveryFrame = true;
            using (FigureCsv? rows = file is null ? null : new(file.Draft, () => Conditions.Of(evaluator, engine)))
            {
                await ProgressBar.ShowAsync(progress =>
                    simulation.RunAsync(source, Measure, parsed.GetValue(frames), progress, cancellation)
                );

                void Measure(Frame frame)
                {
                    long index = evaluator.Frames;
                    Figures figures = evaluator.Measure();
                    rows?.Add(index, frame.Time, figures, evaluator.LatestFlicker!);
                }
            }

            file?.Publish();
            if (parsed.GetValue(json))
                JsonOutput.Print(FigureJson.Of(evaluator, Conditions.Of(evaluator, engine)));
            else
                FigureReport.Print(evaluator, Conditions.Of(evaluator, engine));
        }
    }
}
