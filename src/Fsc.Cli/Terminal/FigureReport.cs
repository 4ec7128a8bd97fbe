namespace Fsc.Cli;

/// <summary>An evaluation as tables, for people.</summary>
internal static class FigureReport
{
    public static void Print(Evaluator evaluator, string conditions)
    {
        Figures mean = evaluator.Mean!;
        Messages.Print(conditions);
        Console.WriteLine($"Means over {Messages.Count(evaluator.Frames, "frame")}:\n");
        PrintFigures([.. NamedFigure.Standard(mean), .. NamedFigure.WorstPlaces(mean), NamedFigure.LedMax(mean)]);
        PrintFigures(NamedFigure.Dimming(mean.Dimming));
        if (evaluator.Frames > 1)
            PrintExtremes(evaluator);
        else
            PrintFigures(NamedFigure.PeakAmps(evaluator));
        Console.WriteLine();
        PrintMetrics(mean);
        Console.WriteLine();
        PrintFlickerDepth(evaluator);
        Console.WriteLine("\nBy frequency alone, whatever the depth and the screen's size:\n");
        PrintFlicker(evaluator);
    }

    private static void PrintExtremes(Evaluator evaluator)
    {
        Console.WriteLine($"\nThe worst frame by errorP99 is number {evaluator.WorstIndex}, counted from 0:\n");
        PrintFigures(NamedFigure.Errors(evaluator.Worst!));
        Console.WriteLine();
        PrintFigures([.. NamedFigure.Peaks(evaluator), NamedFigure.PeakLed(evaluator)]);
    }

    private static void PrintFigures(NamedFigure[] figures)
    {
        foreach ((string name, double? value, string meaning) in figures.Where(figure => figure.Value is not null))
            Console.WriteLine($"{name, -21} {Tables.Number(value!.Value), 9}   {meaning}");
    }

    private static void PrintFlickerDepth(Evaluator evaluator)
    {
        FlickerFigures worst = evaluator.WorstFlicker!;
        FlickerSensitivity eye = evaluator.Display.SensitivityToFlicker();
        Console.WriteLine(
            $"The worst flicker of luminance is {(worst.Visible ? "VISIBLE" : "not visible")} by elaTCSF, "
                + $"on a screen of {eye.Width:F0}°×{eye.Height:F0}°:\n"
        );
        PrintFigures(NamedFigure.Flicker(worst));
    }

    private static void PrintMetrics(Figures mean)
    {
        List<string[]> rows = [];
        foreach ((Metric metric, MetricFigures figures) in mean.Metrics)
        {
            foreach ((string eye, DifferenceFigures differences) in NamedFigure.Eyes(figures))
            {
                if (NamedFigure.Score(metric, differences) is var (_, unit, score))
                {
                    rows.Add([$"{MetricList.Of(metric).Name} {eye} ({unit})", Tables.Number(score)]);
                    continue;
                }

                IEnumerable<double> values = NamedFigure.Statistics(differences).Select(statistic => statistic.Value);
                rows.Add([$"{MetricList.Of(metric).Name} {eye}", .. values.Select(Tables.Number)]);
            }
        }

        Tables.Print(["metric", .. NamedFigure.Statistics(default).Select(statistic => statistic.Name)], rows);
    }

    private static void PrintFlicker(Evaluator evaluator)
    {
        List<string[]> rows = [];
        foreach (Flicker flicker in evaluator.Flicker)
        {
            string frequency = flicker.Frequency is double hertz ? $"{hertz:F0}" : "steady";
            rows.Add([flicker.Name, frequency, $"{flicker.Limit:F0}", flicker.Visible ? "YES" : "no"]);
        }

        Tables.Print(["flicker", "Hz", "fuses at", "visible"], rows);
    }
}
