using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.ExceptionServices;

namespace Fsc.Kernels;

/// <summary>
/// Tries an application's kernel on a few cells before each launch, with lanes that check every index and touch no
/// memory. A slip then throws, where the real lanes, which check nothing, would overwrite the heap.
/// </summary>
/// <remarks>
/// A trial cannot see the data, which may be on a GPU. Where a kernel asks for a value that it could branch on or index
/// by, it gets a guess, and a fault then counts only if every guess leads to it.
/// </remarks>
internal static class KernelTrial
{
    // The cells that are tried in a single row. A grid is tried along its diagonal, which meets every row and column
    // of a picture up to this size, at less than a thousandth of its pixels.
    private const int MostCellsOfRow = 16;
    private const int MostCellsOfGrid = 4096;

    private static readonly int[] Guesses = [1, 0, -1, 100];
    private static readonly ConcurrentDictionary<Type, bool> IsPlainData = new();

    /// <summary>
    /// The library's own kernels are covered by its tests. One that holds an object or a pointer is not tried either,
    /// since running it could have effects that the lanes cannot hold back.
    /// </summary>
    public static bool IsNeededFor(Type kernel) =>
        kernel.Assembly != typeof(KernelTrial).Assembly && IsPlainData.GetOrAdd(kernel, HoldsOnlyData);

    public static void Run<TKernel>(Engine engine, in TKernel kernel, int width, int height)
        where TKernel : struct, IKernel => TryCells(engine, typeof(TKernel), kernel, width, height);

    public static void RunSolver<TSolver>(Engine engine, in TSolver solver, PlaneLayout layout, int copies)
        where TSolver : struct, IPixelSolver
    {
        var trial = new SolverTrial<TSolver>(solver, layout.Fields, layout.Fields * layout.Subpixels / copies);
        TryCells(engine, typeof(TSolver), trial, layout.Width, layout.Height);
    }

    public static void RunMeasure<TMeasure>(Engine engine, in TMeasure measure, int fields, in Picture picture)
        where TMeasure : struct, IZoneMeasure =>
        TryCells(engine, typeof(TMeasure), new MeasureTrial<TMeasure>(measure, fields), picture.Width, picture.Height);

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "A field that is trimmed away is never used.")]
    private static bool HoldsOnlyData(Type type) =>
        type.IsPrimitive
        || type.IsValueType
            && (
                type.Assembly == typeof(KernelTrial).Assembly
                || type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                    .All(field => HoldsOnlyData(field.FieldType))
            );

    private static void TryCells<TKernel>(Engine engine, Type named, in TKernel kernel, int width, int height)
        where TKernel : struct, IKernel
    {
        if (width <= 0 || height <= 0)
            return;
        bool isGrid = width > 1 && height > 1;
        int cells = Math.Min(Math.Max(width, height), isGrid ? MostCellsOfGrid : MostCellsOfRow);
        long steps = Math.Max(1, cells - 1);
        TrialState trial = TrialState.Begin(engine, named);
        try
        {
            for (long step = 0; step < cells; step++)
                TryCell(trial, kernel, (int)(step * (width - 1) / steps), (int)(step * (height - 1) / steps));
            if (isGrid)
            {
                TryCell(trial, kernel, width - 1, 0);
                TryCell(trial, kernel, 0, height - 1);
            }
        }
        finally
        {
            trial.End();
        }
    }

    private static void TryCell<TKernel>(TrialState trial, in TKernel kernel, int x, int y)
        where TKernel : struct, IKernel
    {
        if (trial.IsInconclusive || FaultOf(trial, kernel, x, y, Guesses[0]) is not Exception fault)
            return;
        for (int next = 1; trial.HasGuessed && next < Guesses.Length; next++)
        {
            // Exceptions are slow, so a kernel whose indices follow its data is not tried on further cells.
            if (FaultOf(trial, kernel, x, y, Guesses[next])?.Message != fault.Message)
                trial.IsInconclusive = true;
            if (trial.IsInconclusive)
                return;
        }

        ExceptionDispatchInfo.Throw(fault);
    }

    // The kernel is a copy, in case it changes its own fields.
    private static Exception? FaultOf<TKernel>(TrialState trial, TKernel kernel, int x, int y, int guess)
        where TKernel : struct, IKernel
    {
        trial.StartCell(guess);
        try
        {
            kernel.Run<TrialLane>(x, y);
            return null;
        }
        catch (Exception fault)
        {
            return fault;
        }
    }
}
