namespace Fsc.Kernels;

/// <summary>Finds the cells of a frame whose samples differ from those of the frame before.</summary>
internal sealed unsafe class FrameChanges : IHostPass
{
    /// <summary>The columns of a cell: a whole number of pairs of the widest vectors.</summary>
    public const int CellWidth = 128;

    /// <summary>The rows of a cell: a whole number of the spans over which the light is a parabola.</summary>
    public const int CellHeight = 32;

    private readonly Workspace memory;
    private readonly FrameFormat format;
    private readonly int[] rowBytes;
    private readonly int[] cellBytes;
    private readonly int[] glances;
    private readonly bool[] changed;
    private FrameSamples frame;
    private FrameSamples last;

    public FrameChanges(Workspace memory, FrameFormat format)
    {
        this.memory = memory;
        this.format = format;
        IEnumerable<int> planes = Enumerable.Range(0, format.Pixels.Planes);
        rowBytes = [.. planes.Select(format.RowBytes)];
        cellBytes = [.. planes.Select(plane => format.Pixels.BytesAcross(plane, CellWidth))];
        Cells = new((format.Width + CellWidth - 1) / CellWidth, (format.Height + CellHeight - 1) / CellHeight);
        glances = new int[Cells.Columns * Cells.Rows];
        changed = new bool[glances.Length];
    }

    public (int Columns, int Rows) Cells { get; }

    /// <summary>
    /// The share of the cells in which one row is as it was at the last glance. It takes next to no time.
    /// </summary>
    public double Glance(in FrameSamples samples)
    {
        int same = 0;
        for (int cell = 0; cell < glances.Length; cell++)
        {
            (int row, int column) = Math.DivRem(cell, Cells.Columns);
            (int start, int length) = RunOf(0, column);
            var hash = new HashCode();
            hash.AddBytes(new(samples[0].Bytes.Host + samples[0].StartOf(row * CellHeight) + start, length));
            same += glances[cell] == hash.ToHashCode() ? 1 : 0;
            glances[cell] = hash.ToHashCode();
        }

        return (double)same / glances.Length;
    }

    /// <summary>Compares every sample with the frame that was last compared, and keeps this one.</summary>
    public void Compare(in FrameSamples samples)
    {
        frame = samples;
        if (last[0].Bytes.Length == 0)
            last = FrameSamples.Packed(format, memory.Allocate<byte>(format.ByteCount()));
        PixelEngine.Of(memory.Engine).RunOnHost(this, Cells.Rows);
    }

    /// <summary>
    /// Whether a cell's pixels may have changed. Subsampled chroma reaches into the cells around its own.
    /// </summary>
    public bool HasChanged(int column, int row)
    {
        int reach = format.ChromaWidth < format.Width || format.ChromaHeight < format.Height ? 1 : 0;
        for (int y = Math.Max(row - reach, 0); y <= Math.Min(row + reach, Cells.Rows - 1); y++)
        {
            for (int x = Math.Max(column - reach, 0); x <= Math.Min(column + reach, Cells.Columns - 1); x++)
            {
                if (changed[y * Cells.Columns + x])
                    return true;
            }
        }

        return false;
    }

    [MethodImpl(AggressiveOptimization)]
    public void Run<T>(int part, Span<float> scratch)
        where T : struct, ILanes<T>
    {
        Span<bool> cells = changed.AsSpan(part * Cells.Columns, Cells.Columns);
        cells.Clear();
        for (int plane = 0; plane < format.Pixels.Planes; plane++)
        {
            int cellRows = format.Pixels.RowsDown(plane, CellHeight);
            (int, int) wholeRow = (0, rowBytes[plane]);
            for (int y = part * cellRows; y < Math.Min((part + 1) * cellRows, format.Rows(plane)); y++)
            {
                // Most rows of a desktop are the same from end to end.
                if (!Update(plane, y, wholeRow, keep: false))
                    continue;
                for (int column = 0; column < cells.Length; column++)
                    cells[column] |= Update(plane, y, RunOf(plane, column), keep: true);
            }
        }
    }

    /// <summary>The bytes that a column of cells takes of a plane's rows.</summary>
    private (int Start, int Length) RunOf(int plane, int column)
    {
        int start = column * cellBytes[plane];
        return (start, Math.Min(cellBytes[plane], rowBytes[plane] - start));
    }

    /// <summary>Whether a run of bytes differs from the last frame's, which it may then replace.</summary>
    private bool Update(int plane, int y, (int Start, int Length) run, bool keep)
    {
        var now = new ReadOnlySpan<byte>(frame[plane].Bytes.Host + frame[plane].StartOf(y) + run.Start, run.Length);
        var before = new Span<byte>(last[plane].Bytes.Host + last[plane].StartOf(y) + run.Start, run.Length);
        if (now.SequenceEqual(before))
            return false;
        if (keep)
            now.CopyTo(before);
        return true;
    }
}
