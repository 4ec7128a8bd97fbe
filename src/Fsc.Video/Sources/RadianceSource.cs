namespace Fsc.Video;

/// <summary>A Radiance picture (Ward 1991), which FFmpeg reads only from version 6.</summary>
/// <remarks>
/// A pixel is three 8-bit mantissas and an exponent that they share. The line after the header, such as
/// <c>-Y 480 +X 640</c>, gives the direction and number of the scan lines, and then of the pixels in each.
/// </remarks>
internal sealed class RadianceSource : FloatPictureSource
{
    private const int PixelBytes = 4;

    // The exponent is stored plus 128, and a mantissa counts 256ths.
    private const int ExponentBias = 128 + 8;

    // In a line that is coded by channel, a count above this starts a run of one value.
    private const int RunFlag = 128;
    private const int ShortestLineByChannel = 8;

    private readonly Matrix3 toLight;

    public RadianceSource(string path, Stream file, InputOptions options)
        : base("Radiance", path, file, options)
    {
        var header = new Variables();
        for (string line = ReadLine(); line.Length > 0; line = ReadLine())
        {
            if (!header.TryAdd(line))
                throw Damaged($"its line '{line[..Math.Min(line.Length, 60)]}' makes no sense");
        }

        if (
            ReadLine().Split(' ', StringSplitOptions.RemoveEmptyEntries)
                is not [
                    [('+' or '-') and var outerSign, ('X' or 'Y') and var outer],
                    string count,
                    [('+' or '-') and var innerSign, ('X' or 'Y') and var inner],
                    string length,
                ]
            || outer == inner
            || OptionText.Whole(count) is not int lines
            || OptionText.Whole(length) is not int lineLength
        )
        {
            throw Damaged("it states no size");
        }

        // Y counts upwards. XYZ is given on the widest standard primaries, so that few colours fall outside them.
        bool fromRight = (outer == 'X' ? outerSign : innerSign) == '-';
        bool fromBottom = (outer == 'Y' ? outerSign : innerSign) == '+';
        Primaries? primaries = header.IsXyz ? Primaries.Bt2020 : header.Primaries;
        toLight =
            (header.IsXyz ? Primaries.Bt2020.ToXyz().Inverse() : Matrix3.Identity) * Matrix3.Diagonal(header.Gain);
        Describe(lines, lineLength, new(outer == 'X', fromRight, fromBottom), PixelBytes, tags =>
            tags with
            {
                Colours = [new(Header) { OwnPrimaries = primaries }],
                PixelAspect = Stated.By(Header, 1 / header.HeightOverWidth),
            }
        );
    }

    protected override void ReadPixels(Span<Triple> line)
    {
        byte[] codes = new byte[PixelBytes * line.Length];
        ReadCodes(codes);
        for (int x = 0, i = 0; x < line.Length; x++, i += PixelBytes)
        {
            // The mantissas were rounded down, so each stands for the middle of its step.
            double unit = codes[i + 3] == 0 ? 0 : Math.ScaleB(1, codes[i + 3] - ExponentBias);
            line[x] =
                toLight * new Triple((codes[i] + 0.5) * unit, (codes[i + 1] + 0.5) * unit, (codes[i + 2] + 0.5) * unit);
        }
    }

    private void ReadCodes(byte[] line)
    {
        for (int i = 0, shift = 0; i < line.Length; )
        {
            byte r = NextByte();
            byte g = NextByte();
            byte b = NextByte();
            byte e = NextByte();

            // A line that is coded by channel starts with 2, 2 and its length in 15 bits.
            if (i == 0 && LineLength >= ShortestLineByChannel && (r, g) == (2, 2) && b < 128)
            {
                ReadByChannel(line, b << 8 | e);
                return;
            }

            // In the older coding, (1, 1, 1, n) repeats the pixel before n times. Each such code straight after another
            // gives the next 8 bits of the count.
            bool repeats = i > 0 && (r, g, b) == (1, 1, 1);
            long end = i + PixelBytes * (repeats ? (long)e << shift : 1);
            if (end > line.Length || shift > 24)
                throw Damaged("a run is too long");
            for (shift = repeats ? shift + 8 : 0; i < end; i += PixelBytes)
            {
                (line[i], line[i + 1], line[i + 2], line[i + 3]) = repeats
                    ? (line[i - 4], line[i - 3], line[i - 2], line[i - 1])
                    : (r, g, b, e);
            }
        }
    }

    private void ReadByChannel(byte[] line, int length)
    {
        for (int channel = 0; channel < PixelBytes; channel++)
        {
            for (int x = 0; x < LineLength; )
            {
                int code = NextByte();
                bool isRun = code > RunFlag;
                int end = x + (isRun ? code - RunFlag : code);
                if (length != LineLength || code == 0 || end > LineLength)
                    throw Damaged("a run does not fit its row");
                for (byte repeated = isRun ? NextByte() : default; x < end; x++)
                    line[PixelBytes * x + channel] = isRun ? repeated : NextByte();
            }
        }
    }

    /// <summary>The header's variables. Those that state a factor multiply, if they come more than once.</summary>
    private sealed class Variables
    {
        public bool IsXyz { get; private set; }

        /// <summary>What undoes the exposure and the colour correction that have been applied to the pixels.</summary>
        public Triple Gain { get; private set; } = new(1, 1, 1);

        public Primaries? Primaries { get; private set; }

        public double? HeightOverWidth { get; private set; }

        /// <returns>False for a known variable whose value is impossible.</returns>
        public bool TryAdd(string line)
        {
            if (line.Split('=', 2) is not [string name, string text])
                return true;
            double[] values = [.. text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(Number)];
            switch (name, values)
            {
                case ("FORMAT", _):
                    IsXyz = text.Trim() == "32-bit_rle_xyze";
                    return true;
                case ("EXPOSURE", [> 0 and double exposure]):
                    Gain = new(Gain.X / exposure, Gain.Y / exposure, Gain.Z / exposure);
                    return true;
                case ("COLORCORR", [> 0 and double red, > 0 and double green, > 0 and double blue]):
                    Gain = new(Gain.X / red, Gain.Y / green, Gain.Z / blue);
                    return true;
                case ("PIXASPECT", [> 0 and double aspect]):
                    HeightOverWidth = aspect * (HeightOverWidth ?? 1);
                    return true;
                case ("PRIMARIES", { Length: 8 }):
                    return TrySetPrimaries(values);
                default:
                    return name is not ("EXPOSURE" or "COLORCORR" or "PIXASPECT" or "PRIMARIES");
            }
        }

        private static double Number(string word) => OptionText.Finite(word) ?? double.NaN;

        private bool TrySetPrimaries(double[] xy)
        {
            try
            {
                // Some programs write zeros where they know none.
                Primaries = xy.All(value => value == 0) ? null : ColourTags.PrimariesFrom(xy);
                return true;
            }
            catch (InvalidDataException)
            {
                return false;
            }
        }
    }
}
