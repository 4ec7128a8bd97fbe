namespace Fsc.Cli;

internal sealed class EvaluateCommand : Command
{
    private readonly MetricFlag metrics = new();
    private readonly Option<int?> frames = Choices.Frames();
    private readonly Option<string> csv = Choices.Text("--csv", "FILE", "Write each frame's figures to this file.");
    private readonly Option<bool> json = JsonOutput.NewOption();
    private readonly Option<bool> overwrite = Choices.Overwrite();
    private readonly SimulationFlags flags = new();

    public EvaluateCommand()
        : base("evaluate", "Measure error, colour breakup, power and flicker.")
    {
        this.AddAll([.. flags.All, metrics.Flag, frames, json, csv, overwrite]);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Metric[] extraMetrics = metrics.Read(parsed);
        using DraftFile? file = parsed.GetValue(csv) is string path
            ? new(flags.Input.OtherThanInput(parsed, path), parsed.GetValue(overwrite))
            : null;
        await flags.UseAsync(parsed, extraMetrics, parsed.GetValue(frames), EvaluateAsync, cancellation);

        async Task EvaluateAsync(OpenSimulation simulation)
        {
            Evaluator evaluator = simulation.Evaluator;
            evaluator.WatchEveryFrame = true;
            using (FigureCsv? rows = file is null ? null : new(file.Draft, () => simulation.Conditions))
            {
                await simulation.RunAsync(Measure, parsed.GetValue(frames));

                void Measure(Frame frame)
                {
                    long index = evaluator.Frames;
                    Figures figures = evaluator.Measure();
                    rows?.Add(index, frame.Time, figures, evaluator.LatestFlicker!);
                }
            }

            file?.Publish();
            if (parsed.GetValue(json))
                JsonOutput.Print(FigureJson.Of(evaluator, simulation.Conditions));
            else
                FigureReport.Print(evaluator, simulation.Conditions);
        }
    }
}
