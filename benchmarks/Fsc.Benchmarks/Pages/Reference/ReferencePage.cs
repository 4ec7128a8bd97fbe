using System.Globalization;
using System.Xml.Linq;
using static Fsc.Benchmarks.Markdown;

namespace Fsc.Benchmarks;

/// <summary>Makes docs/reference.md from the objects that the tool itself uses.</summary>
internal static class ReferencePage
{
    public static string Rewrite => Command("reference docs/reference.md");

    public static string Text()
    {
        CultureInfo callers = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            var page = new Markdown();
            page.Heading(1, "Reference");
            page.Paragraph($"This page is written by {Code(Rewrite)}.");
            page.Paragraph(
                "[Commands](#commands) · [Methods](#methods) · [Displays](#displays) · [Display keys](#display-keys) · "
                    + "[Patterns](#patterns) · [Metrics](#metrics)"
            );
            CommandReference.Write(page);
            MethodReference.Write(page);
            DisplayReference.Write(page);
            DisplayKeyReference.Write(page);
            WritePatterns(page);
            WriteMetrics(page);
            return page.ToString();
        }
        finally
        {
            CultureInfo.CurrentCulture = callers;
        }
    }

    private static void WritePatterns(Markdown page)
    {
        KeyValuePair<string, string>[] common =
        [
            .. TestPattern.All[0].Options.Where(option => TestPattern.All.All(other => other.Options.Contains(option))),
        ];
        page.Heading(2, "Patterns");
        page.Paragraph(
            "A test pattern serves wherever an input does, as `pattern:NAME` or `pattern:NAME,key=value,key=value`. "
                + $"Options are shown with their defaults. Every pattern also takes {Spell(common)}."
        );
        page.Table(
            ["Pattern", "What it shows", "Options"],
            TestPattern.All.Select(pattern =>
                (string[])[Code(pattern.Name), Plain(pattern.Summary), Spell(pattern.Options.Except(common))]
            )
        );

        static string Spell(IEnumerable<KeyValuePair<string, string>> options) =>
            Codes(options.Select(option => $"{option.Key}={option.Value}"));
    }

    private static void WriteMetrics(Markdown page)
    {
        // A metric is described only in the library's XML comments.
        var comments = XDocument.Load(Path.ChangeExtension(typeof(Metric).Assembly.Location, "xml"));
        page.Heading(2, "Metrics");
        page.Paragraph("`error` and `breakup` are by `ciede2000`. `--metric NAME` adds both by another metric.");
        page.Table(
            ["Metric", "What it measures", "Figure", "Better"],
            from metric in Enum.GetValues<Metric>()
            let definition = MetricList.Of(metric)
            select (string[])
                [
                    Code(definition.Name),
                    Summary(comments, metric),
                    FigureOf(definition.Score),
                    definition.Rises ? "Higher" : "Lower",
                ]
        );
    }

    private static string Summary(XDocument comments, Metric metric)
    {
        XElement summary = comments
            .Descendants("member")
            .Single(member => member.Attribute("name")?.Value == $"F:{typeof(Metric).FullName}.{metric}")
            .Element("summary")!;
        string text = string.Concat(summary.Nodes().Select(Spell));
        return string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

        static string Spell(XNode node) =>
            node switch
            {
                XElement link when link.Attribute("cref") is XAttribute target => Code(NameOf(target.Value)),
                XElement element => Code(element.Value),
                _ => Plain(((XText)node).Value),
            };
    }

    /// <summary>A metric as the tool spells it, and any other member as Type.Member.</summary>
    private static string NameOf(string member)
    {
        string[] parts = member.Split('.')[^2..];
        return parts[0] == nameof(Metric) ? MetricList.Of(Enum.Parse<Metric>(parts[1])).Name : string.Join('.', parts);
    }

    private static string FigureOf(MetricScore score) =>
        score switch
        {
            MetricScore.Mean => "The mean",
            MetricScore.Decibels => "Decibels",
            MetricScore.Similarity => "The mean similarity",
            MetricScore.ShareOverOne => "A share of the pixels",
            _ => throw new ArgumentOutOfRangeException(nameof(score)),
        };
}
