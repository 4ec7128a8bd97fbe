using System.Text;
using System.Text.RegularExpressions;

namespace Fsc.Benchmarks;

/// <summary>A page that is built block by block, with the same line endings on every system.</summary>
internal sealed partial class Markdown
{
    private const int LineWidth = 120;

    private readonly List<string> blocks = [];

    public static string Code(string text) => text.Length == 0 ? "" : $"`{text}`";

    public static string Codes(IEnumerable<string> texts) => string.Join(", ", texts.Select(Code));

    /// <summary>"a", "a and b" or "a, b and c".</summary>
    public static string Listed(IEnumerable<string> words) =>
        words.ToArray() switch
        {
            [.. string[] { Length: > 0 } others, string last] => $"{string.Join(", ", others)} and {last}",
            string[] few => string.Concat(few),
        };

    /// <summary>Text that was not written as Markdown, such as ΔE*uv.</summary>
    public static string Plain(string text) => Marks().Replace(text, @"\$0");

    /// <summary>The command that writes a page.</summary>
    public static string Command(string arguments) =>
        $"dotnet run -c Release --project benchmarks/Fsc.Benchmarks -- {arguments}";

    public void Heading(int level, string title) => Verbatim($"{new string('#', level)} {title}");

    public void Anchor(string name) => Verbatim($"<a id=\"{name}\"></a>");

    public void Verbatim(string block) => blocks.Add(block.TrimEnd());

    public void Append(Markdown other) => blocks.AddRange(other.blocks);

    public void Paragraph(string text)
    {
        var lines = new StringBuilder();
        int lineStart = 0;
        foreach (string word in Words().Matches(text).Select(match => match.Value))
        {
            if (lines.Length > 0)
            {
                bool fits = lines.Length - lineStart + 1 + word.Length <= LineWidth;
                lines.Append(fits ? ' ' : '\n');
                lineStart = fits ? lineStart : lines.Length;
            }
            lines.Append(word);
        }

        Verbatim(lines.ToString());
    }

    /// <summary>Adds a table, unless it has no rows. Numbers follow the columns of text.</summary>
    public void Table(string[] heads, IEnumerable<string[]> rows, int textColumns = int.MaxValue)
    {
        string[] lines = [.. rows.Select(Line)];
        string rule = $"|{string.Join('|', heads.Select((_, column) => column < textColumns ? "---" : "--:"))}|";
        if (lines.Length > 0)
            Verbatim(string.Join('\n', [Line(heads), rule, .. lines]));

        static string Line(string[] cells) =>
            $"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", @"\|", StringComparison.Ordinal)))} |";
    }

    public override string ToString() => string.Join("\n\n", blocks) + "\n";

    [GeneratedRegex(@"[\\`*_<]")]
    private static partial Regex Marks();

    // A span of code stays on one line.
    [GeneratedRegex(@"(?:`[^`]*`|\S)+")]
    private static partial Regex Words();
}
