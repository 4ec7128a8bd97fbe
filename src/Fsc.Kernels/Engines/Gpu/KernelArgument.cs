namespace Fsc.Kernels;

/// <summary>
/// A kernel as a driver is given it: followed by a field of the widest kind, so that no padding ends it.
/// </summary>
/// <remarks>
/// OpenCL C rounds a struct's size up to its alignment, and ILGPU does not. Mesa's rusticl refuses an argument for
/// which
/// the two differ.
/// </remarks>
internal struct KernelArgument<TKernel>(TKernel kernel)
    where TKernel : struct, IKernel
{
    public TKernel Kernel = kernel;
    public long End = 0;
}
