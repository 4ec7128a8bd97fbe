using System.Drawing;

namespace Fsc.Video;

/// <summary>What computers show: credits, a document, an editor and a dashboard.</summary>
/// <remarks>Their colours and measures were chosen by eye, and have no other source.</remarks>
internal static class Screens
{
    private const int White = 0xFFFFFF;
    private const int Black = 0x000000;
    private const int Link = 0x1448D0;
    private const int EditorGrey = 0x1E1E1E;
    private const int PlainCode = 0xD4D4D4;
    private const int Comment = 0x6AA855;
    private const int LineNumber = 0x808080;

    // One in so many: words that are links, and lines that end a paragraph or are comments.
    private const int WordsPerLink = 30;
    private const int LinesPerParagraph = 6;
    private const int LinesPerComment = 7;

    /// <summary>The page's width over that of a margin.</summary>
    private const int WidthPerMargin = 12;

    private const int DeepestIndent = 4;
    private const int MostTokens = 9;
    private const int ChartsInRow = 3;
    private const int BarsInChart = 7;
    private const int LinesInChart = 9;

    private static readonly int[] Tokens = [PlainCode, PlainCode, 0x58A0E0, 0xD89068, 0xE0E090, 0xC880D0, 0x48D0B0];
    private static readonly int[] Bars = [0xE02820, 0x2060E0, 0x20B040, 0xF8B010, 0x9030C0, 0x10B8D0];

    public static Animation Credits(PatternOptions options, int width, int height)
    {
        var page = new Page(options, width, height, letterHeight: 28, paper: Black);
        return page.Scroll(page.Letters.LineHeight * 3 / 2, row =>
        {
            string role = page.NextWord().ToUpperInvariant() + "  ";
            page.Write(row, role, width / 2 - page.Letters.WidthOf(role), White);
            page.Write(row, $"  {page.NextWord()} {page.NextWord()}", width / 2, White);
        });
    }

    public static Animation Document(PatternOptions options, int width, int height)
    {
        var page = new Page(options, width, height, letterHeight: 18, paper: White);
        int margin = width / WidthPerMargin;
        return page.Scroll(page.Letters.LineHeight, row =>
        {
            int end = page.Next(1, LinesPerParagraph) == 1 ? page.Next(0, width - margin) : width - margin;
            int left = margin;
            for (string word = page.NextWord(); left + page.Letters.WidthOf(word) < end; word = page.NextWord())
                left = page.Write(row, word, left, page.Next(1, WordsPerLink) == 1 ? Link : Black);
        });
    }

    public static Animation Editor(PatternOptions options, int width, int height)
    {
        var page = new Page(options, width, height, letterHeight: 18, paper: EditorGrey);
        int tab = page.Letters.WidthOf("0000");
        int line = 0;
        int indent = 0;
        return page.Scroll(page.Letters.LineHeight, row =>
        {
            page.Write(row, $"{++line}", tab / 4, LineNumber);
            indent = Math.Clamp(indent + page.Next(-1, 1), 0, DeepestIndent);
            bool isComment = page.Next(1, LinesPerComment) == 1;
            int left = (indent + 2) * tab;
            for (int tokens = page.Next(1, MostTokens); tokens > 0; tokens--)
            {
                left = page.Write(
                    row,
                    page.NextWord(),
                    left,
                    isComment ? Comment : Tokens[page.Next(0, Tokens.Length - 1)]
                );
            }
        });
    }

    public static Animation Dashboard(PatternOptions options, int width, int height)
    {
        var page = new Page(options, width, height, letterHeight: 18, paper: White);
        int line = page.Letters.LineHeight;
        int pitch = width / (ChartsInRow * (BarsInChart + 1));
        return page.Scroll(LinesInChart * line, row =>
        {
            for (int chart = 0; chart < ChartsInRow; chart++)
            {
                int left = chart * width / ChartsInRow + pitch / 2;
                int axis = row.Height - line;
                page.Write(row, $"{page.NextWord()} {page.NextWord()}", left, Black);
                row.Fill(new(left, axis, BarsInChart * pitch, 1), Color.Black);
                for (int bar = 0; bar < BarsInChart; bar++)
                {
                    int length = page.Next(line, axis - line);
                    Color colour = Color.FromArgb(Bars[page.Next(0, Bars.Length - 1)]);
                    row.Fill(new(left + bar * pitch, axis - length, pitch * 3 / 4, length), colour);
                }
            }
        });
    }
}
