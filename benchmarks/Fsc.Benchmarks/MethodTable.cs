namespace Fsc.Benchmarks;

/// <summary>
/// The table and the chart of the methods page: each method's figures on a folder of photographs, and the order of its
/// fields that has the least breakup.
/// </summary>
internal static class MethodTable
{
    public static void Print(string folder, string[] names)
    {
        using var engine = Engine.Create(DeviceKind.Cpu);
        var photographs = Footage.Photographs(folder);
        double rgbBreakup = Measure(new SequentialRgb()).Breakup;
        Console.WriteLine(
            "| Method | Fields | breakup | of `rgb` | error | errorP99 | power | Order | Best order: breakup |"
        );
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|");
        List<ChartSeries> points = [];
        foreach (Method method in Subjects.Methods(names))
        {
            Outcome[] orders = [.. FieldOrders.Of(method).Select(Measure)];
            Outcome usual = orders[0];
            Outcome best = orders.MinBy(order => order.Breakup)!;
            string better = best == usual ? "" : $"{FieldOrders.Letters(best.Method)}: {best.Breakup:F2}";
            Console.WriteLine(
                $"| `{method.Name}` | {method.Fields.Count} | {usual.Breakup:F2} | {usual.Breakup / rgbBreakup:F2} "
                    + $"| {usual.Error:F3} | {usual.ErrorP99:F2} | {usual.Power:F2} "
                    + $"| {FieldOrders.Letters(method)} | {better} |"
            );
            if (method is SequentialMethod and not TwoFilter)
                points.Add(new(method.Name, [(best.Power, best.Breakup)]));
        }

        var chart = new Chart(
            "Field-sequential methods, each in its best order",
            "Power (plain RGB without dimming is 1)",
            "Breakup (mean CIEDE2000)"
        );
        File.WriteAllText("breakup-power.svg", chart.ToSvg(points, 820, 640));

        Outcome Measure(Method method) =>
            photographs.Measure(engine, Subjects.DisplayFor(method), method, Viewing.Standard)[0];
    }
}
