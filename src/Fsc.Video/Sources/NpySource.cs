using System.IO.MemoryMappedFiles;

namespace Fsc.Video;

/// <summary>
/// A picture that NumPy has saved: grey, or with its colours last or first. Unsigned integers are signals, and floats
/// are linear light.
/// </summary>
internal sealed class NpySource : FloatPictureSource
{
    private readonly NpyArray array;

    /// <summary>Rows, columns and three colours.</summary>
    private readonly NpyAxis[] axes;
    private MemoryMappedViewAccessor? view;
    private int row;

    public NpySource(string path, Stream file, InputOptions options)
        : base("NumPy", path, file, options)
    {
        array = new(path);
        NpyAxis[] found = array.Axes;
        while (found is [{ Length: 1 }, _, _, ..] && found is not [_, _, { Length: 1 or 3 or 4 }])
            found = found[1..];
        axes = found switch
        {
            [NpyAxis rows, NpyAxis columns] => [rows, columns, new(3, 0)],
            [NpyAxis rows, NpyAxis columns, { Length: 1 or 3 or 4 } colours] => [rows, columns, Three(colours)],
            [{ Length: 3 or 4 } colours, NpyAxis rows, NpyAxis columns] => [rows, columns, Three(colours)],
            _ => throw new FscException(
                $"'{path}' is a NumPy array of shape {array.Shape}, and one picture is (rows, columns, colours). Save a video's frames as numbered files."
            ),
        };
        if (array is { HoldsFloats: false, FullScale: null })
        {
            throw new FscException(
                $"'{path}' is a NumPy array of integers whose full scale is unknown. Save it as uint8, uint16 or floats."
            );
        }
        Describe(axes[0].Length, axes[1].Length, default, leastLineBytes: 0, tags =>
            tags with
            {
                HoldsSignals = !array.HoldsFloats,
            }
        );
        if (array.HoldsFloats && options.Curve is null)
        {
            options.GiveWarning(
                $"'{path}' holds floats, which are taken as linear light. "
                    + "If they are sRGB from 0 to 1, set InputOptions.Curve to srgb.",
                kind: "floats"
            );
        }
        if (found.Length == 3 && found.Except(axes[..2]).Any(axis => axis.Length == 4))
            options.GiveWarning($"'{path}' has a fourth channel, which is not applied.", kind: "fourth channel");

        static NpyAxis Three(NpyAxis colours) => new(3, colours.Length == 1 ? 0 : colours.Stride);
    }

    public override bool Read(Frame frame, CancellationToken cancellation)
    {
        try
        {
            return base.Read(frame, cancellation);
        }
        finally
        {
            view?.Dispose();
            view = null;
        }
    }

    protected override void ReadPixels(Span<Triple> line)
    {
        double[] values = new double[3 * line.Length];
        array.Read(view ??= array.Map(), axes, row++, (index, value) => values[index] = value / (array.FullScale ?? 1));
        for (int x = 0; x < line.Length; x++)
            line[x] = new(values[3 * x], values[3 * x + 1], values[3 * x + 2]);
    }
}
