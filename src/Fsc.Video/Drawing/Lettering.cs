using System.Drawing;
using System.Text;
using StbTrueTypeSharp;

namespace Fsc.Video;

/// <summary>
/// Text in a font that travels with the library, so that a sheet looks the same on a server with no fonts.
/// </summary>
internal sealed unsafe class Lettering(int size, Color colour)
{
    // More than any sheet has room for. It bounds the search for the place of the ellipsis.
    private const int MostLetters = 400;

    private static readonly Lazy<StbTrueType.stbtt_fontinfo> Font = new(() =>
    {
        using var bytes = new MemoryStream();
        typeof(Lettering).Assembly.GetManifestResourceStream("font")!.CopyTo(bytes);
        return StbTrueType.CreateFont(bytes.ToArray(), 0);
    });

    private readonly Dictionary<Rune, Glyph> glyphs = [];

    public static Lettering Title { get; } = new(26, Color.White);

    public static Lettering Label { get; } = new(18, Color.FromArgb(232, 232, 232));

    public static Lettering Note { get; } = new(15, Color.FromArgb(170, 170, 176));

    public int LineHeight => size * 4 / 3;

    /// <summary>White letters, so many pixels from the highest ascender to the lowest descender.</summary>
    public static Lettering OfSize(int size) => new(size, Color.White);

    public int WidthOf(string text) => (int)Math.Ceiling(text.EnumerateRunes().Sum(letter => GlyphOf(letter).Advance));

    /// <summary>The text in lines that fit a width, broken at spaces.</summary>
    public List<string> Wrap(string text, int width)
    {
        List<string> lines = [];
        foreach (string word in text.Split(' '))
        {
            if (lines.Count > 0 && WidthOf($"{lines[^1]} {word}") <= width)
                lines[^1] += " " + word;
            else
                lines.Add(word);
        }

        return lines;
    }

    /// <summary>Writes one line from its top left corner, cut short with an ellipsis where it is too wide.</summary>
    public void Write(Canvas canvas, string text, int left, int top, int width)
    {
        text = text[..Math.Min(text.Length, MostLetters)];
        string kept = text;
        while (WidthOf(text) > width && kept.Length > 0)
        {
            kept = kept[..^1];
            text = kept + "…";
        }

        Trace(text, (x, y, coverage) => canvas.Blend(left + x, top + y, colour, coverage));
    }

    /// <summary>Gives each pixel of each letter: its place from the line's top left, and how much is covered.</summary>
    public void Trace(string text, Action<int, int, byte> plot)
    {
        float pen = 0;
        foreach (Rune letter in text.EnumerateRunes())
        {
            (Rectangle box, float advance, byte[] coverage) = GlyphOf(letter);
            for (int i = 0; i < coverage.Length; i++)
                plot((int)MathF.Round(pen) + box.X + i % box.Width, size + box.Y + i / box.Width, coverage[i]);
            pen += advance;
        }
    }

    private Glyph GlyphOf(Rune letter)
    {
        lock (glyphs)
        {
            if (!glyphs.TryGetValue(letter, out Glyph? glyph))
                glyphs[letter] = glyph = Rasterise(letter.Value);
            return glyph;
        }
    }

    private Glyph Rasterise(int codePoint)
    {
        StbTrueType.stbtt_fontinfo font = Font.Value;
        float scale = StbTrueType.stbtt_ScaleForPixelHeight(font, size);
        int advance;
        int bearing;
        int left;
        int top;
        int right;
        int bottom;
        StbTrueType.stbtt_GetCodepointHMetrics(font, codePoint, &advance, &bearing);
        StbTrueType.stbtt_GetCodepointBitmapBox(font, codePoint, scale, scale, &left, &top, &right, &bottom);
        int width = right - left;
        int height = bottom - top;
        byte[] coverage = new byte[width * height];
        fixed (byte* pixels = coverage)
        {
            // A space has no pixels.
            if (pixels is not null)
                StbTrueType.stbtt_MakeCodepointBitmap(font, pixels, width, height, width, scale, scale, codePoint);
        }

        return new(new Rectangle(left, top, width, height), advance * scale, coverage);
    }

    /// <summary>
    /// A letter's box from the pen on the baseline, how far it moves the pen, and the coverage of each pixel in the
    /// box.
    /// </summary>
    private sealed record Glyph(Rectangle Box, float Advance, byte[] Coverage);
}
