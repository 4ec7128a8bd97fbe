using System.Text.Json.Nodes;

namespace Fsc.Cli;

/// <summary>An evaluation as JSON, for scripts.</summary>
internal static class FigureJson
{
    public static JsonObject Of(Evaluator evaluator, string conditions)
    {
        Figures mean = evaluator.Mean!;
        JsonObject json = ToJson([
            .. NamedFigure.Standard(mean),
            .. NamedFigure.Dimming(mean.Dimming),
            .. NamedFigure.WorstPlaces(mean),
            .. NamedFigure.Peaks(evaluator),
            NamedFigure.LedMax(mean),
            NamedFigure.PeakLed(evaluator),
            .. NamedFigure.Flicker(evaluator.WorstFlicker!),
        ]);
        json["worstFrame"] = ToJson([new("index", evaluator.WorstIndex), .. NamedFigure.Errors(evaluator.Worst!)]);
        json["frames"] = evaluator.Frames;
        json["method"] = evaluator.Run.Method;
        json["display"] = evaluator.Run.Display.Name;
        json["efficiency"] = evaluator.Display.Panel.Efficiency;
        json["ambient"] = evaluator.Options.Ambient;
        json["shownOn"] = evaluator.Options.ShownOn?.Name;
        EyeMotion eye = evaluator.Options.Eye;
        json["eye"] = Names.Spell(eye.Kind);
        json["speed"] =
            eye.Kind == EyeMovement.Following ? EyeMotion.SpeedOf(eye.TopSpeed, evaluator.Display) : eye.Speed;
        json["conditions"] = conditions;
        json["metrics"] = mean.Metrics.ToJsonObject(
            metric => MetricList.Of(metric.Key).Name,
            metric => Eyes(metric.Key, metric.Value)
        );
        json["flicker"] = evaluator.Flicker.ToJsonObject(
            flicker => flicker.Name,
            flicker => new JsonObject
            {
                ["frequency"] = flicker.Frequency,
                ["limit"] = flicker.Limit,
                ["visible"] = flicker.Visible,
            }
        );
        return json;
    }

    private static JsonObject ToJson(NamedFigure[] figures) =>
        figures.ToJsonObject(figure => figure.Name, figure => figure.Value);

    private static JsonObject Eyes(Metric metric, MetricFigures figures) =>
        NamedFigure.Eyes(figures).ToJsonObject(eye => eye.Name, eye => Statistics(metric, eye.Figures));

    private static JsonObject Statistics(Metric metric, DifferenceFigures figures) =>
        NamedFigure.Score(metric, figures) is var (name, _, score)
            ? new() { [name] = score }
            : NamedFigure.Statistics(figures).ToJsonObject(statistic => statistic.Name, statistic => statistic.Value);
}
