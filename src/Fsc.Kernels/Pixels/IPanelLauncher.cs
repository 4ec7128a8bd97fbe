namespace Fsc.Kernels;

/// <summary>Runs kernels in which x is a pixel of the panel, and which touch no other pixel of its planes.</summary>
internal interface IPanelLauncher
{
    void Launch<TKernel>(in TKernel kernel, int width, int height)
        where TKernel : struct, IKernel;
}
