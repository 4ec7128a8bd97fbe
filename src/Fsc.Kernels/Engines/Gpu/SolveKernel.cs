namespace Fsc.Kernels;

/// <summary>A solver as one GPU thread for each pixel: light, solve and quantise stay in registers.</summary>
internal readonly struct SolveKernel<TSolver>(TSolver solver, PixelInputs inputs, LcPlanes planes) : IKernel
    where TSolver : struct, IPixelSolver
{
    public void Run<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        var pixel = new ThreadPixel<T>(inputs, planes, default, x, y, 0);
        solver.Solve<T, ThreadPixel<T>>(ref pixel);

        // A plane that the solver does not show stays closed.
        for (int plane = 0; plane * planes.Copies < planes.Count; plane++)
        {
            if ((pixel.Shown >> plane & 1) == 0)
                pixel.Show(plane, 0f);
        }
    }
}
