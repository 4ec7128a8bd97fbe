namespace Fsc.Kernels;

/// <summary>An engine with the passes over whole pictures, which each back end arranges to suit its memory.</summary>
internal abstract class PixelEngine : Engine, IPanelLauncher
{
    /// <summary>
    /// Casts an engine. This cannot fail, since only this assembly can derive from <see cref="Engine"/>.
    /// </summary>
    public static PixelEngine Of(Engine engine) => (PixelEngine)engine;

    /// <summary>Runs a solver on every pixel, and stores its LC codes.</summary>
    internal abstract void Solve<TSolver>(
        in TSolver solver,
        in PixelInputs inputs,
        in LcPlanes planes,
        IPendingRows? pending
    )
        where TSolver : struct, IPixelSolver;

    /// <summary>Runs a measure on the pixels, and totals it down each column of each strip.</summary>
    internal abstract void Measure<TMeasure>(
        in TMeasure measure,
        in PixelInputs inputs,
        in ColumnTotals totals,
        IPendingRows? pending
    )
        where TMeasure : struct, IZoneMeasure;

    /// <summary>Runs every part of a pass on the CPU's threads, with its widest lanes.</summary>
    internal virtual void RunOnHost(IHostPass pass, int parts) => throw new NotSupportedException();

    /// <summary>Copies bytes between two buffers of the device, without waiting.</summary>
    internal abstract void Copy(View<byte> source, View<byte> destination);

    /// <summary>
    /// For each strip of a picture's rows, runs one kernel on its columns and then another on each of its cells.
    /// </summary>
    /// <remarks>
    /// Both kernels get the strip's number as y. For each strip, <paramref name="stripRows"/> holds its first row and
    /// the row after its last.
    /// </remarks>
    internal virtual void ReduceStrips<TColumns, TCells>(
        in TColumns columns,
        in TCells cells,
        in Picture picture,
        View<int> stripRows,
        int cellsInStrip,
        IPendingRows? pending
    )
        where TColumns : struct, IKernel
        where TCells : struct, IKernel
    {
        pending?.Decode();
        Launch(columns, picture.Width, stripRows.Length / 2);
        LaunchEach(cells, cellsInStrip, stripRows.Length / 2);
    }
}
