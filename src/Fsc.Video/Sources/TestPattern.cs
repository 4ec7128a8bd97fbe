using System.Numerics;
using System.Runtime.InteropServices;

namespace Fsc.Video;

/// <summary>
/// A built-in test pattern, in linear light on the BT.709 primaries. It needs no FFmpeg, and its frames carry their
/// true motion.
/// </summary>
public sealed class TestPattern : FrameSource
{
    private readonly Animation animation;

    // In an HDR pattern, what is added to white, as a multiple of it. Darker colours gain by the cube of their level.
    private readonly float highlightGain;
    private long index;
    private long first;

    private TestPattern(Pattern pattern, PatternOptions options)
    {
        (int width, int height) = options.Size("960x540");
        double peak = options.Number("hdr", 0, 0, PqCurve.MaxLuminance);
        var curve = new SceneLinearCurve();
        highlightGain = peak == 0 ? 0 : (float)(peak / curve.White - 1);
        Format = new(
            width,
            height,
            new(PixelLayout.PlanarRgb, 32),
            peak == 0 ? ColourEncoding.Linear : ColourEncoding.Linear with { Curve = curve }
        );
        Format.ByteCount(); // Throws for a size that is too large.
        ExpectedFrames = options.Whole("frames", pattern.Frames, 1, int.MaxValue);
        FrameRate = options.Rate();
        animation = pattern.Make(options, width, height);
        options.RefuseTheRest();
    }

    /// <summary>Every pattern.</summary>
    public static IReadOnlyList<PatternInfo> All => [.. Patterns.All.Select(Describe)];

    /// <inheritdoc/>
    public override FrameFormat Format { get; }

    /// <inheritdoc/>
    public override double? FrameRate { get; }

    /// <inheritdoc/>
    public override long? ExpectedFrames { get; }

    /// <summary>
    /// Makes a pattern from its name and options, such as <c>bars,colour=yellow,speed=3,size=640x360</c>.
    /// </summary>
    /// <exception cref="SettingsException">There is no such pattern or option, or a value does not fit.</exception>
    public static TestPattern Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        string[] parts = text.Split(',', StringSplitOptions.TrimEntries);
        foreach (Pattern pattern in Patterns.All)
        {
            if (pattern.Name.Equals(parts[0], StringComparison.OrdinalIgnoreCase))
                return new(pattern, new PatternOptions(pattern.Name, parts[1..]));
        }

        string names = string.Join(", ", Patterns.All.Select(pattern => pattern.Name));
        throw new SettingsException($"Unknown pattern '{parts[0]}'. The patterns are: {names}.");
    }

    /// <inheritdoc/>
    public override bool Read(Frame frame, CancellationToken cancellation)
    {
        RequireReadable(frame);
        ResetFormat(frame);
        if (index >= ExpectedFrames)
            return false;
        int width = Format.Width;
        int size = width * Format.Height;
        Parallel.For(0, Format.Height, new() { CancellationToken = cancellation }, y =>
        {
            Span<float> row = MemoryMarshal.Cast<byte, float>(frame.Data.Span)[(y * width)..];
            for (int x = 0; x < width; x++)
            {
                Vector3 light = animation.Paint(x, y, (int)index);
                float level = Math.Max(light.X, Math.Max(light.Y, light.Z));
                light *= 1 + highlightGain * level * level * level;
                row[x] = light.X;
                row[size + x] = light.Y;
                row[2 * size + x] = light.Z;
            }
        });
        frame.Motion = MotionOf((int)index);
        frame.Time = (index++ - first) / FrameRate!.Value;
        return true;
    }

    /// <summary>Skips to the first frame at or after a time.</summary>
    internal TestPattern From(double seconds)
    {
        index = first = (long)Math.Ceiling(seconds * FrameRate!.Value - RoundingMargin);
        return index < ExpectedFrames ? this : throw NothingAfter(seconds);
    }

    private MotionField MotionOf(int frame)
    {
        (int columns, int rows) = animation.IsRigid ? (1, 1) : (Format.Width, Format.Height);
        return new(columns, rows, vectors =>
        {
            for (int i = 0; i < vectors.Length; i++)
                vectors[i] = animation.Move(i % columns, i / columns, frame);
        });
    }

    private static PatternInfo Describe(Pattern pattern)
    {
        var options = new PatternOptions(pattern.Name, []);
        using var made = new TestPattern(pattern, options);
        return new(pattern.Name, pattern.Summary, options.Known);
    }
}
