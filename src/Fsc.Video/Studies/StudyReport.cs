using nietras.SeparatedValues;
using static System.FormattableString;

namespace Fsc.Video;

/// <summary>A study's results as a page, and as files of its tables and charts.</summary>
internal sealed class StudyReport(StudyResults results, List<string> notes)
{
    private const int MostInputsShown = 4;
    private const int MostVariantsShown = 10;
    private const int MostConditionsShown = 40;

    // A longer trace is averaged over runs of frames.
    private const int MostTracePoints = 1000;

    private const string CellsName = "results.csv";
    private const string PageName = "report.html";
    private const string ChartsFolder = "charts";
    private const string TablesFolder = "tables";
    private const string BreakupLabel = "Breakup (mean CIEDE2000)";
    private const string ErrorLabel = "Error (mean CIEDE2000)";
    private const string PowerLabel = "Power (plain RGB and full-on are 1)";

    // More values than this are not each marked on an axis.
    private const int MostTicks = 12;

    // The figures that are charted over the number of zones, and over varied keys.
    private static readonly (string Column, string Label)[] Curves =
    [
        ("breakup", BreakupLabel),
        ("error", ErrorLabel),
        ("power", PowerLabel),
        ("shareOverUv", "Share of pixels over the Δu′v′ limit"),
        ("visibleHalo", "Share of pixels with halo over glare"),
    ];

    private readonly HtmlPage page = new(results.Study.Title);
    private readonly Dictionary<string, string> files = [];
    private readonly StudyAxis[] axes = [.. StudyAxis.AllOf(results)];

    /// <summary>What a report puts in a study's folder.</summary>
    public static string[] Names => [CellsName, PageName, ChartsFolder, TablesFolder];

    /// <returns>The main table.</returns>
    public ReportTable Write(string folder)
    {
        AddFindings();
        AddInputs();
        page.Heading("In detail");
        ReportTable summary = AddTables();
        page.Fold("Conditions", AddConditions);
        files[CellsName] = Csv();
        files[PageName] = page.ToString();
        foreach ((string name, string text) in files)
            DraftFile.WriteText(Path.Combine(folder, name), text, overwrite: true);
        return summary;
    }

    private static bool IsStill(CellResult result) => result.Trace.Length == 1;

    // A spreadsheet would run text that starts like a formula.
    private static string AsText(string text) =>
        text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..]
        && OptionText.Number(text, double.MinValue, 0) is null
            ? "'" + text
            : text;

    private string Csv()
    {
        using SepWriter rows = Sep.New(',').Writer(options => options with { Escape = true }).ToText();
        foreach ((StudyCell cell, CellResult result) in results.Cells)
        {
            using SepWriter.Row row = rows.NewRow();
            row["input"].Set(AsText(cell.Input));
            foreach ((string name, Func<Variant, string> of) in results.Settings)
                row[name].Set(AsText(of(cell.Variant)));
            row["frames"].Format(result.Trace.Length);
            foreach (string column in results.Columns)
                row[column].Set(NamedFigure.Cell(result.Figures.TryGetValue(column, out double value) ? value : null));
            row["conditions"].Set(AsText(result.Conditions));
        }

        return rows.ToString();
    }

    private void AddFindings()
    {
        foreach (string finding in StudyFindings.Of(results))
            page.Lead(finding);
        page.Text(
            $"These are means over {results.Inputs} input{(results.Inputs == 1 ? "" : "s")}. "
                + "Error is the mean CIEDE2000 for a still eye, and breakup for a moving one. Plain RGB and a full-on backlight have a power of 1."
        );
        notes.ForEach(page.Text);
        foreach (StudyAxis axis in axes)
        {
            AddCurve(axis, Array.Find(Curves, curve => curve.Column == results.Leading));
            ReportTable matches = axis.Matches();
            Store(matches);
            if (matches.Rows.Length == 0)
                continue;
            page.Text(
                $"For each method at each value of {axis.Name}: the value at which the baseline has the same {results.Leading}, by interpolation. A dash lies outside the values that were tried."
            );
            page.Table(matches.Heads, matches.Rows, matches.TextColumns);
        }
    }

    private void AddConditions()
    {
        page.Text(
            "errorP99 and errorP999 are the 99th and 99.9th percentiles of the error. "
                + "Power is the sum over fields of the mean drive."
        );
        foreach (string line in results.Cells.Select(one => one.Result.Conditions).Distinct().Take(MostConditionsShown))
            page.Text(line);
    }

    private ReportTable AddTables()
    {
        var tables = new StudyTables(results);
        var curves = new TradeOffCurves(results);
        var shares = new ShareTables(results);
        ReportTable suite = tables.Suite();
        ReportTable ranking = tables.Ranking();
        Add(suite, "By the kind of input", "Means over each kind. peakError is the worst pixel of any frame.");
        Add(ranking, "Ranking", $"Means over the inputs, with the least breakup first. Every cell is in {CellsName}.");
        Add(
            shares.Orders(),
            "The order of the fields",
            "Each method in its given order, and the order with the least breakup where that is another. "
                + "The rest of this report has the best order. It was chosen on these inputs, "
                + "which flatters it a little."
        );
        Add(shares.Shares(), "Shares of the baseline's breakup", "Each column is one setting, by one metric.");
        Add(
            tables.Paired(),
            "Against the baseline",
            "Each input is compared with itself under the baseline. The interval is Student's, "
                + "for the mean difference. "
                + "Where it holds 0, these inputs do not tell the two apart. It takes them for a random sample, "
                + "and is not corrected for the number of comparisons."
        );
        page.Fold("Trade-offs", () => AddTradeOffs(curves));
        foreach (StudyAxis axis in axes)
            page.Fold($"The other figures over {axis.Name}", () => AddOtherCurves(axis));
        Add(
            curves.AtEqualPower(),
            "At equal power",
            "Beside each figure is that of a curve above at the same power, "
                + "interpolated between its two nearest points."
        );
        Add(tables.Spread(), "The spread over the inputs", "sd is the standard deviation of the sample.");
        Add(
            tables.WorstErrors(),
            "The worst places",
            "The frame with the greatest errorP99 in any input, counted from 0; and the peaks over all frames. "
                + "A row is empty where a stored cell lacks these figures."
        );
        Add(tables.WorstBreakup(), "The worst breakup", "The frame with the most breakup in any input.");
        Add(
            tables.Flicker(),
            "Flicker and LED peak",
            "The greatest value in any input. A modulation is the amplitude of the screen's luminance over its mean. "
                + "By elaTCSF (Cai and others 2024), flicker is seen where its visibility is above 1, "
                + "and at frame rates under fusionFrameRate. "
                + "peakLed is the brightest LED's flash, as a multiple of a steady backlight at full drive."
        );
        return suite.Rows.Length > 0 ? suite : ranking;
    }

    private void AddTradeOffs(TradeOffCurves curves)
    {
        Add("error-power", new("Error against power", PowerLabel, ErrorLabel), curves.Series("power", "error"));
        Add(
            "breakup-power",
            new("Breakup against power", PowerLabel, BreakupLabel),
            curves.Series("power", "breakup"),
            results.HasBreakup
        );
        IEnumerable<ChartSeries> series = axes.FirstOrDefault()?.Series("breakup", against: "error")
            ?? curves.Series("error", "breakup");
        Add("breakup-error", new("Breakup against error", ErrorLabel, BreakupLabel), series, results.HasBreakup);
    }

    private void AddOtherCurves(StudyAxis axis)
    {
        foreach ((string Column, string Label) curve in Curves)
        {
            if (curve.Column != results.Leading && results.Columns.Contains(curve.Column))
                AddCurve(axis, curve);
        }
    }

    private void AddCurve(StudyAxis axis, (string Column, string Label) curve)
    {
        var chart = new Chart(curve.Label, axis.Title, curve.Column)
        {
            LogX = axis.IsLogarithmic,
            XTicks = axis.Values.Length <= MostTicks ? axis.Values : null,
        };
        Add($"{curve.Column}-{axis.Name}", chart, axis.Series(curve.Column));
    }

    private void AddInputs()
    {
        page.Heading("What the moving eye sees");
        page.Text(
            $"The middle of the first frame, pixel for pixel, for up to {MostInputsShown} inputs "
                + $"and {MostVariantsShown} settings from best to worst."
        );

        // Variants are taken at even steps through the ranking, and videos come before stills.
        VariantResults[] ranking = results.Ranking;
        VariantResults[] shown =
        [
            .. Enumerable
                .Range(0, MostVariantsShown)
                .Select(i => ranking[i * (ranking.Length - 1) / (MostVariantsShown - 1)])
                .Distinct(),
        ];
        IEnumerable<int> inputs = Enumerable
            .Range(0, results.Inputs)
            .OrderBy(input => IsStill(ranking[0].Cells[input].Result));
        foreach ((int index, int input) in inputs.Take(MostInputsShown).Index())
            AddInput(input, shown, $"trace-{index + 1}");
    }

    private void AddInput(int input, VariantResults[] variants, string chartName)
    {
        (string Label, CellResult Result)[] cells =
        [
            .. variants.Select(one => (results.Label(one.Variant), one.Cells[input].Result)),
        ];
        page.Heading(variants[0].Cells[input].Input, 3);
        foreach ((string label, CellResult result) in cells)
            page.Picture(result.Crop, Invariant($"{label}: breakup {result.Figures["breakup"]:F2}"));
        if (IsStill(cells[0].Result))
            return;
        int framesPerPoint = 1 + cells[0].Result.Trace.Length / MostTracePoints;
        var chart = new Chart("Frame by frame", "Frame", BreakupLabel);
        page.Fold(chart.Title, () =>
            Add(chartName, chart, cells.Select(cell => new ChartSeries(cell.Label, Points(cell.Result.Trace))))
        );

        (double, double)[] Points(float[] trace) =>
            [.. trace.Chunk(framesPerPoint).Select((run, i) => ((double)i * framesPerPoint, (double)run.Average()))];
    }

    private void Add(string name, Chart chart, IEnumerable<ChartSeries> series, bool onPage = true)
    {
        string svg = files[Path.Combine(ChartsFolder, name + ".svg")] = chart.ToSvg(series);
        if (onPage)
            page.Chart(svg);
    }

    // A table without rows still gets its files, so that none from an earlier run is left to mislead.
    private void Store(ReportTable table)
    {
        files[Path.Combine(TablesFolder, table.Name + ".md")] = table.ToMarkdown();
        files[Path.Combine(TablesFolder, table.Name + ".tex")] = table.ToLatex();
    }

    private void Add(ReportTable table, string heading, string text)
    {
        Store(table);
        if (table.Rows.Length == 0)
            return;
        page.Fold(heading, () =>
        {
            page.Text(text);
            page.Table(table.Heads, table.Rows, table.TextColumns);
        });
    }
}
