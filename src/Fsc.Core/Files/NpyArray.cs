using System.IO.MemoryMappedFiles;

namespace Fsc.Core;

/// <summary>An axis of an array, and the bytes from one value to the next along it.</summary>
internal readonly record struct NpyAxis(int Length, long Stride);

/// <summary>A NumPy array file of any real type, byte order and layout.</summary>
internal sealed class NpyArray
{
    // A float this far outside the range from 0 to 1 is taken for rounding.
    private const double Overshoot = 1e-3;

    // As many as the largest picture has pixels would take gigabytes as rows of doubles.
    private const int MostInTable = 1 << 24;

    private readonly char kind;
    private readonly int valueBytes;
    private readonly bool isBigEndian;
    private readonly long start;
    private readonly long length;

    /// <exception cref="FscException">It is no such file.</exception>
    public NpyArray(string path)
    {
        Path = path;
        (string Type, bool IsRowOrder, long[]? Shape) header;
        try
        {
            using FileStream file = File.OpenRead(path);
            header = NpyHeader.Read(file, $"'{path}'");
            (start, length) = (file.Position, file.Length);
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            throw new FscException(error.Message);
        }

        long[] shape = header.Shape ?? throw new FscException($"'{path}' states no shape.");
        if (header.Type is not ([_, 'i' or 'u', '1' or '2' or '4' or '8'] or [_, 'f', '2' or '4' or '8'] or "|b1"))
        {
            throw new FscException(
                $"'{path}' must hold integers, or floats of up to 64 bits, and has the type '{header.Type}'."
            );
        }
        (isBigEndian, kind, valueBytes) = (header.Type[0] == '>', header.Type[1], header.Type[2] - '0');
        double needed = shape.Aggregate((double)valueBytes, (bytes, size) => bytes * size);
        if (needed == 0 || needed > length - start)
        {
            throw new FscException(
                needed == 0
                    ? $"'{path}' holds no values."
                    : $"'{path}' is cut short: it holds less than its shape calls for."
            );
        }

        Axes = new NpyAxis[shape.Length];
        long stride = valueBytes;
        for (int i = 0; i < shape.Length; i++)
        {
            int axis = header.IsRowOrder ? shape.Length - 1 - i : i;
            Axes[axis] = new((int)shape[axis], stride);
            stride *= shape[axis];
        }
    }

    public string Path { get; }

    public NpyAxis[] Axes { get; }

    public string Shape => $"({string.Join(", ", Axes.Select(axis => axis.Length))})";

    public bool HoldsBytes => kind is 'i' or 'u' && valueBytes == 1;

    /// <summary>
    /// The value that stands for full scale in a picture: the greatest of an unsigned type of 8 or 16 bits; else null.
    /// </summary>
    public int? FullScale =>
        kind == 'b' ? 1
        : kind == 'u' && valueBytes <= 2 ? (1 << 8 * valueBytes) - 1
        : null;

    public bool HoldsFloats => kind == 'f';

    /// <summary>Whether a file is named as an array is.</summary>
    /// <exception cref="FscException">It is an archive of arrays.</exception>
    public static bool IsOne(string path)
    {
        if (path.EndsWith(".npz", StringComparison.OrdinalIgnoreCase) && File.Exists(path))
        {
            throw new FscException(
                $"'{path}' is a NumPy archive, which can hold several arrays. Save the one that you mean with numpy.save."
            );
        }
        return path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase) && File.Exists(path);
    }

    /// <summary>Its numbers as they are. A vector is one column.</summary>
    /// <exception cref="FscException">It has more than two axes, is too large, or holds what is not finite.</exception>
    public MeasuredTable ToTable()
    {
        NpyAxis[] axes = [.. Axes.Where(axis => axis.Length > 1 || Axes.Length == 2)];
        if (axes.Length is not (1 or 2) || axes.Aggregate(1.0, (count, axis) => count * axis.Length) > MostInTable)
        {
            throw new FscException(
                $"'{Path}' is a NumPy array of shape {Shape}, and a table has one or two axes and up to {MostInTable} values."
            );
        }
        axes = [new(1, 0), axes[0], axes.Length == 2 ? axes[1] : new(1, 0)];
        double[] values = new double[axes[1].Length * axes[2].Length];
        using MemoryMappedViewAccessor view = Map();
        Read(view, axes, 0, (index, value) => values[index] = value);
        int invalid = Array.FindIndex(values, value => !double.IsFinite(value));
        return invalid < 0
            ? new([.. values.Chunk(axes[2].Length)])
            : throw new FscException(
                $"'{Path}' holds {(double.IsNaN(values[invalid]) ? "NaN" : "infinity")} in row {invalid / axes[2].Length}, counted from 0."
            );
    }

    /// <summary>
    /// Reads one frame of codes. Integers are codes, and floats and booleans are shares of the top code.
    /// </summary>
    /// <exception cref="FscException">A value is out of range, or the file has changed.</exception>
    public void ReadCodes(NpyAxis[] axes, long frame, int topCode, ushort[] codes)
    {
        (double scale, double slack) = kind is 'f' or 'b' ? (topCode, Overshoot * topCode) : (1, 0);

        // It is made for each frame, since nothing would close one that a method kept.
        using MemoryMappedViewAccessor view = Map();
        Read(view, axes, frame, (index, value) =>
            codes[index] =
                value * scale >= -slack && value * scale <= topCode + slack
                    ? (ushort)Math.Clamp(value * scale + 0.5, 0, topCode)
                    : throw OutOfRange(value, frame, topCode)
        );
    }

    /// <summary>Maps the file, because a frame in Fortran order is spread over all of it.</summary>
    /// <exception cref="FscException">The file has changed.</exception>
    public MemoryMappedViewAccessor Map()
    {
        using FileStream file = File.OpenRead(Path);
        if (file.Length != length)
            throw new FscException($"'{Path}' changed while it was in use.");
        using var map = MemoryMappedFile.CreateFromFile(
            file,
            null,
            0,
            MemoryMappedFileAccess.Read,
            HandleInheritability.None,
            leaveOpen: true
        );
        return map.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
    }

    /// <summary>
    /// Gives each value of a frame with its place. The first axis is that of frames, and the others are in the order
    /// wanted.
    /// </summary>
    public unsafe void Read(MemoryMappedViewAccessor view, NpyAxis[] axes, long frame, Action<int, double> take)
    {
        byte* values = (byte*)view.SafeMemoryMappedViewHandle.DangerousGetHandle() + start + frame * axes[0].Stride;
        NpyAxis last = axes[^1];
        int rows = axes[1..^1].Aggregate(1, (count, axis) => count * axis.Length);
        for (int row = 0; row < rows; row++)
        {
            byte* place = values + OffsetOfRow(axes, row);
            for (int i = 0; i < last.Length; i++, place += last.Stride)
                take(row * last.Length + i, Number(new(place, valueBytes)));
        }
    }

    private static long OffsetOfRow(NpyAxis[] axes, int row)
    {
        long offset = 0;
        for (int axis = axes.Length - 2; axis > 0; axis--)
        {
            (row, int index) = Math.DivRem(row, axes[axis].Length);
            offset += index * axes[axis].Stride;
        }

        return offset;
    }

    private double Number(ReadOnlySpan<byte> bytes)
    {
        ulong bits = 0;
        for (int i = 0; i < bytes.Length; i++)
            bits = bits << 8 | bytes[isBigEndian ? i : bytes.Length - 1 - i];
        int unused = 64 - 8 * valueBytes;
        return (kind, valueBytes) switch
        {
            ('f', 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            ('f', _) => BitConverter.UInt64BitsToDouble(bits),
            ('i', _) => (long)(bits << unused) >> unused,
            _ => bits,
        };
    }

    private FscException OutOfRange(double value, long frame, int topCode) =>
        new(
            FormattableString.Invariant($"'{Path}' holds {value:G6} in frame {frame}. ")
                + $"Floats must be from 0 to 1, and integers codes from 0 to {topCode}."
        );
}
