namespace Fsc.Video;

/// <summary>What one part of a file says of its colours. Names are FFmpeg's, and null stands for silence.</summary>
/// <param name="Source">That part, as <see cref="InputFact.Source"/> names it.</param>
internal sealed record ColourTags(string Source)
{
    public string? Range
    {
        get;
        init => field = Known(value);
    }

    public string? Matrix
    {
        get;
        init => field = Known(value);
    }

    public string? Primaries
    {
        get;
        init => field = Known(value);
    }

    public string? Transfer
    {
        get;
        init => field = Known(value);
    }

    public string? Siting
    {
        get;
        init => field = Known(value);
    }

    /// <summary>Primaries that are given as numbers.</summary>
    public Primaries? OwnPrimaries { get; init; }

    /// <summary>A curve that is given as numbers.</summary>
    public TransferCurve? OwnCurve { get; init; }

    /// <summary>From the code points of ITU-T H.273, which PNG and HEIF use.</summary>
    public static ColourTags FromCodes(string source, int primaries, int transfer, int matrix, bool isFullRange) =>
        new(source)
        {
            Range = isFullRange ? "pc" : "tv",
            Primaries = NameOf(
                primaries,
                "- bt709 - - bt470m bt470bg smpte170m smpte240m film bt2020 smpte428 smpte431 smpte432"
            ),
            Transfer = NameOf(
                transfer,
                "- bt709 - - bt470m bt470bg smpte170m smpte240m linear log100 log316 iec61966-2-4 bt1361e "
                    + "iec61966-2-1 bt2020-10 bt2020-12 smpte2084 smpte428 arib-std-b67"
            ),
            Matrix = NameOf(matrix, "gbr bt709 - - fcc bt470bg smpte170m smpte240m ycgco bt2020nc bt2020c"),
        };

    /// <summary>
    /// From the x and y of red, green, blue and white. Those that are a standard's, once rounded, become it.
    /// </summary>
    /// <exception cref="InvalidDataException">They are no triangle around white.</exception>
    public static Primaries PrimariesFrom(ReadOnlySpan<double> xy)
    {
        // Our own tolerance in xy, for the rounding in real files.
        const double SameWithin = 0.0015;

        var found = new Primaries(new(xy[0], xy[1]), new(xy[2], xy[3]), new(xy[4], xy[5]), new(xy[6], xy[7]));
        try
        {
            found.Validate();
        }
        catch (SettingsException error)
        {
            throw new InvalidDataException("its primaries are impossible", error);
        }

        return Core.Primaries.Standards.Values.Append(Core.Primaries.CieXyz).FirstOrDefault(Matches, found);

        bool Matches(Primaries known) =>
            Near(known.Red, found.Red)
            && Near(known.Green, found.Green)
            && Near(known.Blue, found.Blue)
            && Near(known.White, found.White);

        static bool Near(Chromaticity a, Chromaticity b) => double.Hypot(a.X - b.X, a.Y - b.Y) < SameWithin;
    }

    private static string? Known(string? name) =>
        name is "" or "-" or "unknown" or "unspecified" or "reserved" ? null : name;

    private static string NameOf(int code, string names) =>
        names.Split(' ').ElementAtOrDefault(code) ?? $"number {code}";
}
