using System.Text.Json.Nodes;

namespace Fsc.Cli;

/// <summary>An evaluation as JSON, for scripts.</summary>
internal static class FigureJson
{
    public static JsonObject Of(Evaluator evaluator, string conditions)
    {
        Figures mean = evaluator.Mean!;
        JsonObject json = [];
        Add(json, NamedFigure.Standard(mean));
        foreach ((string name, double? value, _) in NamedFigure.Dimming(mean.Dimming))
            json[name] = value;
        Add(json, NamedFigure.WorstPlaces(mean));
        Add(json, NamedFigure.Peaks(evaluator));
        Add(json, [NamedFigure.LedMax(mean), NamedFigure.PeakLed(evaluator)]);
        foreach ((string name, double? value, _) in NamedFigure.Flicker(evaluator.WorstFlicker!))
            json[name] = value;

        var worstFrame = new JsonObject { ["index"] = evaluator.WorstIndex };
        Add(worstFrame, NamedFigure.Errors(evaluator.Worst!));
        json["worstFrame"] = worstFrame;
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

    private static void Add(JsonObject json, NamedFigure[] figures)
    {
        foreach (NamedFigure figure in figures)
            json[figure.Name] = figure.Value;
    }

    private static JsonObject Eyes(Metric metric, MetricFigures figures) =>
        NamedFigure.Eyes(figures).ToJsonObject(eye => eye.Name, eye => Statistics(metric, eye.Figures));

    private static JsonObject Statistics(Metric metric, DifferenceFigures figures) =>
        NamedFigure.Score(metric, figures) is var (name, _, score)
            ? new() { [name] = score }
            : NamedFigure.Statistics(figures).ToJsonObject(statistic => statistic.Name, statistic => statistic.Value);
}
