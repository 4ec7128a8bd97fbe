using System.Text.RegularExpressions;
using static Fsc.Benchmarks.Markdown;

namespace Fsc.Benchmarks;

/// <summary>How one study is run and shown.</summary>
/// <param name="Stem">The name of its file in studies/, and of its anchor.</param>
/// <param name="Material">What it is run on.</param>
/// <param name="Tables">Tables of its cells.</param>
internal sealed partial record ResultSection(string Stem, StudyMaterial Material, params Pivot[] Tables)
{
    /// <summary>What a reader needs besides the conditions. It states no result, which could go stale.</summary>
    public string Note { get; init; } = "";

    /// <summary>Whether its figures depend on how the eye moves.</summary>
    public bool HasMovingEye { get; init; } = true;

    /// <summary>A table of the study's own report to show, and the words that lead to it.</summary>
    public (string Name, string Lead)? ReportTable { get; init; }

    /// <summary>A chart of the study's own report, the file beside the page that it becomes, and its caption.</summary>
    public (string Name, string File, string Caption)? Chart { get; init; }

    public string StudyFile => $"studies/{Stem}.json";

    /// <summary>Writes the section from the report that is in <paramref name="report"/>.</summary>
    public void Write(Markdown page, Study study, string report, string pageFolder)
    {
        Cell[] cells = Cell.Read(Path.Combine(report, "results.csv"));
        page.Anchor(Stem);
        page.Heading(2, study.Title);
        page.Paragraph($"{Conditions(study, cells)} {Note}");
        if (Chart is (string chart, string file, string caption))
        {
            File.Copy(Path.Combine(report, "charts", chart + ".svg"), Path.Combine(pageFolder, file), overwrite: true);
            page.Verbatim($"![{caption}]({file})");
        }
        foreach (Pivot table in Tables)
            table.Write(page, cells);
        if (ReportTable is (string name, string lead))
        {
            page.Paragraph(lead);
            page.Verbatim(File.ReadAllText(Path.Combine(report, "tables", name + ".md")));
        }
    }

    [GeneratedRegex(@" at (?<size>\d+×\d+)")]
    private static partial Regex PanelSize();

    private string Conditions(Study study, Cell[] cells)
    {
        string[] sizes = Distinct(cell => PanelSize().Match(cell["conditions"]).Groups["size"].Value);
        string frames = study.Frames is int most ? $", up to {most} frames of each" : "";
        string hold = study.Hold > 1 ? $", each held for {study.Hold} frames" : "";
        string size = sizes is [string only] ? $", at {only}" : "";
        string eye = HasMovingEye ? Listed(Distinct(Setting.Eye.Of)) : "still";
        return $"[{Stem}.json](../{StudyFile}) on {Material.Description}{frames}{hold}. "
            + $"Display: {Listed(Distinct(Setting.Display.Of))}{size}. Eye: {eye}.";

        string[] Distinct(Func<Cell, string> of) => [.. cells.Select(of).Distinct()];
    }
}
