using System.Runtime.InteropServices;

namespace Fsc.Kernels;

/// <summary>
/// The last frame's LC codes, so that a CPU solves only the cells whose samples or light have changed. The result is
/// the same to the bit.
/// </summary>
/// <param name="memory">Holds the copies, once a frame has needed them.</param>
/// <param name="format">That of the frames, whose pixels are the panel's.</param>
/// <param name="layout">The shape of the planes.</param>
internal sealed unsafe class KeptCodes(Workspace memory, FrameFormat format, PlaneLayout layout)
{
    // Comparing and copying cost about a fifth of solving, and changes of light reach beyond those of the picture.
    private const double LeastStillShare = 0.5;

    private readonly FrameChanges changes = new(memory, format);
    private View<byte> codes;
    private View<float> lastLight;
    private LightField light;

    // As (zone row, column of cells).
    private bool[] lightChanged = [];

    // What the kept codes were solved with; null where they are not the last frame's.
    private (Type Solver, FieldOrder Order, int LitPlanes)? keptFor;
    private byte[] keptFields = [];
    private bool isAllStale;

    /// <summary>Looks at a frame that is about to be solved.</summary>
    /// <returns>This, for the solver's pass; or null where too much changes for it to pay.</returns>
    public KeptCodes? For<TSolver>(in FrameSamples frame, in PixelInputs inputs, in TSolver solver, FieldOrder order)
        where TSolver : struct, IPixelSolver
    {
        if (!typeof(TSolver).IsAssignableTo(typeof(IPlainSolver)) || changes.Glance(frame) < LeastStillShare)
            return null;

        ReadOnlySpan<byte> fields = MemoryMarshal.CreateReadOnlySpan(
            ref Unsafe.As<TSolver, byte>(ref Unsafe.AsRef(in solver)),
            Unsafe.SizeOf<TSolver>()
        );
        isAllStale =
            keptFor is not { } kept
            || (kept.Solver, kept.LitPlanes) != (typeof(TSolver), inputs.LitPlanes)
            || !kept.Order.IsSameAs(order)
            || !fields.SequenceEqual(keptFields);
        keptFor = (typeof(TSolver), order, inputs.LitPlanes);
        Array.Resize(ref keptFields, fields.Length);
        fields.CopyTo(keptFields);
        if (codes.Length == 0)
            codes = memory.Allocate<byte>(layout.LcBytes);
        changes.Compare(frame);
        CompareLight(inputs.Light, inputs.LitPlanes);
        return this;
    }

    /// <summary>Notes that a frame has been solved without it.</summary>
    public void Forget() => keptFor = null;

    /// <summary>Whether a cell must be solved again.</summary>
    public bool IsStale(int column, int row)
    {
        if (isAllStale || changes.HasChanged(column, row))
            return true;
        int bottom = Math.Min((row + 1) * FrameChanges.CellHeight, layout.Height);
        (int first, int end) = light.ZoneRowsOver(row * FrameChanges.CellHeight, bottom);
        for (int zoneRow = first; zoneRow < end; zoneRow++)
        {
            if (lightChanged[zoneRow * changes.Cells.Columns + column])
                return true;
        }

        return false;
    }

    /// <summary>Copies a rectangle of every plane from the frame's codes to the kept ones, or back.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Exchange(View<byte> frameCodes, int left, int right, int top, int bottom, bool keep)
    {
        byte* from = keep ? frameCodes.Host : codes.Host;
        byte* to = keep ? codes.Host : frameCodes.Host;
        for (int plane = 0; plane < layout.Fields * layout.Subpixels; plane++)
        {
            for (int y = top; y < bottom; y++)
            {
                int start = ((plane * layout.Height + y) * layout.Width + left) * layout.CodeBytes;
                NativeMemory.Copy(from + start, to + start, (nuint)((right - left) * layout.CodeBytes));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void CompareLight(in LightField field, int litPlanes)
    {
        light = field;
        FloatPlanes rows = field.ZoneRows;
        int zoneRows = rows.PlanePitch / rows.RowPitch;
        if (lastLight.Length == 0)
        {
            lastLight = memory.Allocate<float>(rows.Values.Length);
            lightChanged = new bool[zoneRows * changes.Cells.Columns];
        }

        for (int cell = 0; cell < lightChanged.Length; cell++)
        {
            (int zoneRow, int column) = Math.DivRem(cell, changes.Cells.Columns);
            int left = column * FrameChanges.CellWidth;
            int length = Math.Min(FrameChanges.CellWidth, layout.Width - left);
            lightChanged[cell] = false;
            for (int plane = 0; litPlanes >> plane != 0; plane++)
            {
                int start = rows.RowStart(plane, zoneRow) + left;
                var now = new ReadOnlySpan<int>(rows.Values.Host + start, length);
                var before = new Span<int>(lastLight.Host + start, length);
                if ((litPlanes >> plane & 1) == 0 || now.SequenceEqual(before))
                    continue;
                now.CopyTo(before);
                lightChanged[cell] = true;
            }
        }
    }
}
