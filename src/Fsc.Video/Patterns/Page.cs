using System.Drawing;
using System.Numerics;

namespace Fsc.Video;

/// <summary>An endless page that scrolls upwards, drawn in sRGB as a desktop draws it.</summary>
/// <remarks>It repeats after two screens, or a little more so that it holds whole rows.</remarks>
internal sealed class Page
{
    private const int Screens = 2;
    private const int ShortestWord = 2;
    private const int LongestWord = 9;
    private const string Consonants = "tnsrhldcmfpgwb";
    private const string Vowels = "eaoiue";

    private static readonly float[] LightOfCode = [.. Enumerable.Range(0, 256).Select(c => PatternOptions.Light(c).Z)];

    private readonly double speed;
    private readonly int screenHeight;
    private readonly Color paper;
    private uint seed;

    public Page(PatternOptions options, int width, int height, int letterHeight, int paper)
    {
        Letters = options.Letters(letterHeight);
        speed = options.Speed("speed", 13);
        seed = Patterns.Hash(options.Seed());
        Width = width;
        screenHeight = height;
        this.paper = Color.FromArgb(paper);
    }

    public int Width { get; }

    public Lettering Letters { get; }

    /// <summary>The next of the seed's numbers, from <paramref name="least"/> to <paramref name="most"/>.</summary>
    public int Next(int least, int most) => least + (int)((seed = Patterns.Hash(seed)) % (uint)(most - least + 1));

    /// <summary>A word that can be spoken, and means nothing.</summary>
    public string NextWord() =>
        string.Concat(
            Enumerable
                .Range(Next(0, 1), Next(ShortestWord, LongestWord))
                .Select(place => place % 2 == 0 ? Consonants : Vowels)
                .Select(letters => letters[Next(0, letters.Length - 1)])
        );

    /// <summary>Writes text in a colour, given as 0xRRGGBB.</summary>
    /// <returns>Where the next word starts.</returns>
    public int Write(Canvas row, string text, int left, int colour)
    {
        Letters.Trace(text, (x, y, coverage) => row.Blend(left + x, y, Color.FromArgb(colour), coverage));
        return left + Letters.WidthOf(text + " ");
    }

    /// <summary>The page as rows of one height. They are drawn in order, when it is first looked at.</summary>
    public Animation Scroll(int rowHeight, Action<Canvas> drawRow)
    {
        int rows = (Screens * screenHeight + rowHeight - 1) / rowHeight;
        var page = new Lazy<Canvas[]>(() => [.. Enumerable.Range(0, rows).Select(_ => NewRow())]);
        return Animation.Sliding(Paint, new(0, (float)-speed));

        Canvas NewRow()
        {
            var row = new Canvas(Width, rowHeight, paper);
            drawRow(row);
            return row;
        }

        Vector3 Paint(int x, int y, int frame)
        {
            double down = Scenery.Wrap(y + speed * frame, rows * rowHeight);
            return Vector3.Lerp(At(x, (int)down), At(x, (int)down + 1), (float)(down % 1));
        }

        Vector3 At(int x, int y)
        {
            byte[] codes = page.Value[y / rowHeight % rows].Bytes;
            int index = y % rowHeight * Width + x;
            int plane = rowHeight * Width;
            return new(
                LightOfCode[codes[index]],
                LightOfCode[codes[index + plane]],
                LightOfCode[codes[index + 2 * plane]]
            );
        }
    }
}
