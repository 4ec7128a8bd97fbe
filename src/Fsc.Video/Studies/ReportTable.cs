namespace Fsc.Video;

/// <summary>
/// One table of a report, which can be written as Markdown and LaTeX too. So many columns at its left hold text and not
/// numbers.
/// </summary>
internal sealed record ReportTable(string Name, string[] Heads, string[][] Rows, int TextColumns)
{
    private const string MarkdownSpecials = "\\`*_[]<>|&~$";

    public string ToMarkdown()
    {
        IEnumerable<string> rule = Heads.Select((_, i) => i < TextColumns ? "---" : "--:");
        return Line(Heads) + $"|{string.Join('|', rule)}|\n" + string.Concat(Rows.Select(Line));

        static string Line(string[] cells) =>
            $"| {string.Join(" | ", cells.Select(cell => Escaped(cell, InMarkdown)))} |\n";
    }

    /// <summary>A tabular that needs no package.</summary>
    public string ToLatex()
    {
        string columns = new string('l', TextColumns) + new string('r', Heads.Length - TextColumns);
        const string Rule = "\\hline\n";
        string body = Rule + Line(Heads) + Rule + string.Concat(Rows.Select(Line)) + Rule;
        return $"\\begin{{tabular}}{{{columns}}}\n{body}\\end{{tabular}}\n";

        static string Line(string[] cells) =>
            string.Join(" & ", cells.Select(cell => Escaped(cell, InLatex))) + " \\\\\n";
    }

    private static string Escaped(string text, Func<char, string> escape) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? " " : escape(letter)));

    private static string InMarkdown(char letter) => MarkdownSpecials.Contains(letter) ? $"\\{letter}" : $"{letter}";

    private static string InLatex(char letter) =>
        letter switch
        {
            '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{letter}",
            '\\' => @"\textbackslash{}",
            '~' => @"\textasciitilde{}",
            '^' => @"\textasciicircum{}",
            '<' or '>' or '|' => $"${letter}$",
            '±' => @"$\pm$",

            // After the end of a row, these would be read as its options.
            '[' or '*' => $"{{{letter}}}",
            _ => $"{letter}",
        };
}
