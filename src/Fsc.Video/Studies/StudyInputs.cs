using System.Collections.Concurrent;
using System.Security.Cryptography;

namespace Fsc.Video;

/// <summary>Which files a study's inputs stand for, and whether they have changed.</summary>
internal static class StudyInputs
{
    // Opening a file to learn its size takes as long as measuring a still, so estimates assume this one.
    private const double AssumedPixels = 1920 * 1080;

    // A file with one of these endings is meant as an input, so it is a failure if it cannot be read.
    private static readonly string[] StillEndings =
        "png jpg jpeg bmp tif tiff webp avif heic ppm pgm pfm exr hdr dpx tga jp2".Split(' ');
    private static readonly string[] Endings =
    [
        .. StillEndings,
        .. "gif mp4 m4v mov mkv webm avi ts mts m2ts mpg mpeg mxf wmv flv ogv y4m yuv".Split(' '),
    ];

    // These are not worth opening. Any other file is, and the answer is kept, since a study lists its cells often.
    private static readonly string[] DocumentEndings = "txt md json csv xml xmp html pdf srt log zip npz".Split(' ');
    private static readonly ConcurrentDictionary<(string Path, long Length, DateTime Written), bool> Opened = new();

    /// <summary>Roughly the pixels in all frames of an input, or null for a video that has no limit.</summary>
    public static double? EstimatePixels(string input, long? frameLimit)
    {
        if (!PatternName.Is(input))
            return AssumedPixels * (EndsInAny(input, StillEndings) ? 1 : frameLimit);
        try
        {
            using var pattern = TestPattern.Parse(input[(input.IndexOf(':') + 1)..]);
            long?[] bounds = [pattern.ExpectedFrames, frameLimit];
            return (double?)bounds.Min() * pattern.Format.Width * pattern.Format.Height;
        }
        catch (FscException)
        {
            // The run reports it, and goes on with the other inputs.
            return 0;
        }
    }

    /// <summary>The pictures and videos in a folder, in order of name; any other input as it is.</summary>
    public static IEnumerable<string> Expand(string input)
    {
        if (input is "-" or "")
            throw new SettingsException("A study reads its inputs again, so it needs files, not standard input.");
        if (!Directory.Exists(input))
            return [input];
        string[] files = [.. Directory.GetFiles(input).Where(IsVisibleMedia).Order(StringComparer.Ordinal)];
        return files.Length > 0 ? files : throw new FscException($"The folder '{input}' holds no pictures or videos.");
    }

    /// <summary>A note of what <see cref="Expand"/> leaves out of a folder; null if that is nothing.</summary>
    public static string? PassedOver(string input)
    {
        if (!Directory.Exists(input))
            return null;
        string[] names =
        [
            .. Directory
                .GetFileSystemEntries(input)
                .Except(Expand(input))
                .Select(entry => $"'{Path.GetFileName(entry)}'")
                .Order(StringComparer.Ordinal),
        ];
        return names.Length == 0
            ? null
            : $"Passed over in '{input}', as hidden, a folder, or no picture or video: {string.Join(", ", names)}.";
    }

    /// <summary>Refuses inputs that would share a folder of someone's own planes.</summary>
    public static void RequireDistinctStems(IEnumerable<string> inputs)
    {
        foreach (IGrouping<string, string> twins in inputs.GroupBy(InputName.StemOf).Where(group => group.Count() > 1))
        {
            throw new SettingsException(
                $"'{twins.First()}' and '{twins.Last()}' would share the folder '{twins.Key}'. Rename one of them."
            );
        }
    }

    /// <summary>A hash of the input's content, so it is the same on every machine and under every name.</summary>
    public static async Task<string> FingerprintAsync(string input, CancellationToken cancellation)
    {
        if (PatternName.Is(input))
            return input;
        List<string> hashes = [];
        foreach (string path in MediaInput.Find(input, new()).Files)
        {
            using FileStream file = File.OpenRead(path);
            hashes.Add(Convert.ToHexString(await SHA256.HashDataAsync(file, cancellation).ConfigureAwait(false)));
        }

        // Raw frames mean nothing without the size and layout in their name.
        if (File.Exists(input) && RawFormat.Of(input, new()) is RawFormat raw)
            hashes.Add(FormattableString.Invariant($"{raw.Width}x{raw.Height} {raw.PixelFormat} {raw.Rate}"));
        return string.Concat(hashes);
    }

    private static bool IsVisibleMedia(string file) =>
        !Path.GetFileName(file).StartsWith('.')
        && (EndsInAny(file, Endings) || (!EndsInAny(file, DocumentEndings) && Opens(new(file))));

    private static bool Opens(FileInfo file) =>
        file is { Exists: true, Length: > 0 }
        && Opened.GetOrAdd((file.FullName, file.Length, file.LastWriteTimeUtc), key =>
        {
            try
            {
                using FrameSource source = OwnReaders.TryOpen(key.Path, new(), default)
                    ?? VideoSource.Open(key.Path, new(), earlier: null, default);
                return true;
            }
            catch (Exception error) when (error is FscException or IOException or UnauthorizedAccessException)
            {
                return false;
            }
        });

    private static bool EndsInAny(string file, string[] endings) =>
        endings.Contains(Path.GetExtension(file).TrimStart('.'), StringComparer.OrdinalIgnoreCase);
}
