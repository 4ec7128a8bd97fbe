using System.Globalization;
using System.Text.RegularExpressions;
using FFMpegCore;

namespace Fsc.Video;

/// <summary>A file or a numbered sequence, and the arguments that make FFmpeg open it and nothing else.</summary>
/// <param name="Name">What the user called it.</param>
/// <param name="Files">The file, or all of the sequence.</param>
/// <param name="Url">The file, or the pattern of the sequence, as FFmpeg takes it.</param>
internal sealed partial record MediaInput(string Name, string[] Files, string Url)
{
    public const double UsualSequenceRate = 25;

    /// <summary>
    /// The number in the name of a sequence's first file, and its frames a second; null for one file.
    /// </summary>
    public (int FirstNumber, double Rate)? Sequence { get; private init; }

    /// <summary>The format of frames that have no header.</summary>
    public RawFormat? Raw { get; private init; }

    /// <summary>The layer of an OpenEXR file to read.</summary>
    public string? Layer { get; init; }

    /// <summary>See <see cref="InputOptions.FFmpeg"/>.</summary>
    public FFOptions? Programs { get; init; }

    public bool IsSequence => Sequence is not null;

    /// <summary>They end with the input itself.</summary>
    public FFmpegArguments Arguments =>
        new()
        {
            // Without this, a playlist could make FFmpeg open a network address.
            { "-protocol_whitelist", "file" },
            Demuxer(),
            Layer is null ? [] : ["-layer", Layer],
            { "-i", Url },
        };

    public static MediaInput Find(string path, InputOptions options)
    {
        if (File.Exists(path))
        {
            return new(path, [path], FFmpegProcess.FileUrl(path))
            {
                Raw = RawFormat.Of(path, options),
                Programs = options.FFmpeg,
            };
        }
        if (Directory.Exists(path))
        {
            throw new FscException(
                $"'{path}' is a folder, not a video or a picture. "
                    + "For numbered pictures, give a pattern such as frame%04d.png."
            );
        }

        string folder = path.Length == 0 ? "" : Path.GetDirectoryName(Path.GetFullPath(path)) ?? "";
        if (!Directory.Exists(folder) || NumberPattern().Match(Path.GetFileName(path)) is not { Success: true } pattern)
            throw new FscException($"'{path}' does not exist.");
        return Numbered(path, folder, pattern, options.SequenceRate ?? UsualSequenceRate) with
        {
            Programs = options.FFmpeg,
        };
    }

    /// <summary>A sequence without its first files.</summary>
    public MediaInput Skip(int files) =>
        this with
        {
            Files = Files[files..],
            Sequence = (Sequence!.Value.FirstNumber + files, Sequence.Value.Rate),
        };

    private string[] Demuxer()
    {
        if (Sequence is var (first, rate))
            return ["-f", "image2", "-pattern_type", "sequence", "-start_number", $"{first}", "-framerate", Text(rate)];
        if (Raw is not null)
        {
            return
            [
                "-f",
                "rawvideo",
                "-pixel_format",
                Raw.PixelFormat,
                "-video_size",
                $"{Raw.Width}x{Raw.Height}",
                "-framerate",
                Text(Raw.Rate),
            ];
        }

        // Left alone, FFmpeg takes a picture's name for a pattern.
        bool looksLikePattern = Url.AsSpan().ContainsAny("%*?{") && PictureEnding().IsMatch(Url);
        return looksLikePattern ? ["-f", "image2", "-pattern_type", "none"] : [];

        static string Text(double number) => number.ToString(CultureInfo.InvariantCulture);
    }

    private static MediaInput Numbered(string path, string folder, Match pattern, double rate)
    {
        string before = Path.Combine(folder, pattern.Groups[1].Value);
        string digits = pattern.Groups[2].Value;
        string after = pattern.Groups[3].Value;
        int[] numbers = [.. Directory.EnumerateFiles(folder).Select(NumberOf).OfType<int>().Order()];
        if (numbers.Length == 0)
            throw new FscException($"'{path}' does not exist, and no numbered files match it.");
        if (numbers.Index().FirstOrDefault(entry => entry.Item != numbers[0] + entry.Index) is { Index: > 0 } gap)
            throw new FscException($"The sequence '{path}' has a gap: '{NameOf(numbers[0] + gap.Index)}' is missing.");
        string url = $"file:{before.Replace("%", "%%", StringComparison.Ordinal)}%{digits}d{after}";
        return new(path, [.. numbers.Select(NameOf)], url) { Sequence = (numbers[0], rate) };

        int? NumberOf(string file)
        {
            if (file.Length <= before.Length + after.Length)
                return null;
            ReadOnlySpan<char> middle = file.AsSpan()[before.Length..^after.Length];
            bool isNumber = int.TryParse(middle, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
            return isNumber && file == NameOf(number) ? number : null;
        }

        string NameOf(int number) =>
            before + number.ToString("D" + digits.TrimStart('0'), CultureInfo.InvariantCulture) + after;
    }

    [GeneratedRegex(@"^(.*)%([0-9]{0,2})d([^%]*)$")]
    private static partial Regex NumberPattern();

    [GeneratedRegex(
        @"\.(png|jpe?g|bmp|tiff?|webp|exr|p[bgpfa]m|tga|dpx|jp2|qoi)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PictureEnding();
}
