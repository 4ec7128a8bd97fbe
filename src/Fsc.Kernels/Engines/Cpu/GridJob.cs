namespace Fsc.Kernels;

/// <summary>The CPU's loop around a kernel: whole vectors along each row, then single lanes for what is left.</summary>
internal readonly unsafe struct GridJob<T, TKernel>(
    TKernel kernel,
    int width,
    int height,
    int rowsPerPart,
    int partsPerRow
) : IJob
    where T : struct, ILanes<T>
    where TKernel : struct, IRowKernel
{
    /// <summary>
    /// Enough work to be worth waking a thread for, and little enough to balance the load between threads.
    /// </summary>
    private const int VectorsPerPart = 2048;

    /// <summary>So many taps of a sum are about the work of an ordinary kernel.</summary>
    private const int TapsPerVector = 12;

    public static void Run(Workers workers, in TKernel kernel, int width, int height, int taps = 1)
    {
        if (width <= 0 || height <= 0)
            return;
        int vectors = (width - 1) / T.Count + 1;
        long rowWork = (long)vectors * Math.Max(1, taps / TapsPerVector);
        int rowsPerPart = (int)Math.Max(1, VectorsPerPart / rowWork);

        // A small grid is done sooner on the calling thread alone.
        if (rowWork * height <= 2 * VectorsPerPart)
        {
            KernelLoop.RunWithTail<T, TKernel>(kernel, 0, width, 0, height);
            return;
        }

        // A part is several short rows, or a piece of one long row.
        int partsPerRow = (vectors - 1) / VectorsPerPart + 1;
        int bands = (height - 1) / rowsPerPart + 1;
        workers.Run(new GridJob<T, TKernel>(kernel, width, height, rowsPerPart, partsPerRow), bands * partsPerRow);
    }

    public void Run(int part, float* scratch, bool isFirstOnThread)
    {
        int top = part / partsPerRow * rowsPerPart;
        int bottom = Math.Min(top + rowsPerPart, height);
        int left = part % partsPerRow * VectorsPerPart * T.Count;
        int right = left + Math.Min(VectorsPerPart * T.Count, width - left);
        KernelLoop.RunWithTail<T, TKernel>(kernel, left, right, top, bottom);
    }
}
