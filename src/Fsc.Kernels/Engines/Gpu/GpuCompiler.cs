using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Fsc.Kernels;

/// <summary>Compiles kernels with ILGPU.</summary>
internal static class GpuCompiler
{
    /// <summary>A context with the settings that a back end needs.</summary>
    /// <remarks>
    /// At O2, ILGPU 1.5 marks every branch of its PTX as uniform, and the PTX ISA forbids such a branch to diverge.
    /// OpenCL needs O2, which alone rids its pointers of the generic address space.
    /// </remarks>
    public static Context NewContext(AcceleratorType backEnd) =>
        Context.Create(builder =>
            builder
                .EnableAlgorithms()
                .Optimize(backEnd == AcceleratorType.Cuda ? OptimizationLevel.O1 : OptimizationLevel.O2)
                .Inlining(InliningMode.Aggressive)
        );

    /// <summary>The method that ILGPU compiles for a kernel.</summary>
    [RequiresUnreferencedCode(GpuSupport.Need), RequiresDynamicCode(GpuSupport.Need)]
    public static MethodInfo EntryPoint(Type kernel, AcceleratorType backEnd) =>
        typeof(GpuCompiler)
            .GetMethod(nameof(Thread), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(
                backEnd == AcceleratorType.OpenCL ? typeof(GpuLane<OpenCLMulAdd>) : typeof(GpuLane<PlainMulAdd>),
                kernel
            );

    /// <exception cref="FscException">ILGPU or the driver's compiler refuses the kernel.</exception>
    [RequiresUnreferencedCode(GpuSupport.Need), RequiresDynamicCode(GpuSupport.Need)]
    public static Action<AcceleratorStream, Index1D, int, KernelArgument<TKernel>> Compile<TKernel>(
        Accelerator accelerator,
        string device
    )
        where TKernel : struct, IKernel
    {
        MethodInfo entry = EntryPoint(typeof(TKernel), accelerator.AcceleratorType);
        try
        {
            // The group size is left to the driver, which knows how many registers the kernel takes.
            return accelerator.LoadAutoGroupedKernel<Action<AcceleratorStream, Index1D, int, KernelArgument<TKernel>>>(
                entry
            );
        }
        catch (Exception error)
            when (error
                    is AcceleratorException
                        or InternalCompilerException
                        or NotSupportedException
                        or AggregateException
            )
        {
            string cause = error is AcceleratorException driver
                ? CompilerLog(accelerator, entry) ?? DriverFault.Cause(driver)
                : error.GetBaseException().Message;
            throw new FscException(
                $"The device {device} cannot compile the kernel {NameOf(typeof(TKernel))}: {cause.TrimEnd('.')}.",
                error
            );
        }
    }

    public static string NameOf(Type kernel)
    {
        string name =
            (kernel.IsNested ? kernel.DeclaringType!.Name.Split('`')[0] + "." : "") + kernel.Name.Split('`')[0];
        return kernel.IsGenericType ? $"{name}<{string.Join(", ", kernel.GenericTypeArguments.Select(NameOf))}>" : name;
    }

    private static void Thread<T, TKernel>(Index1D index, int width, KernelArgument<TKernel> argument)
        where T : struct, ILanes<T>
        where TKernel : struct, IKernel => argument.Kernel.Run<T>(index.X % width, index.X / width);

    /// <summary>
    /// The first error in the log of the driver's compiler. ILGPU's exception leaves it out, so the kernel is loaded
    /// once more.
    /// </summary>
    private static string? CompilerLog(Accelerator accelerator, MethodInfo entry)
    {
        CompiledKernel compiled = accelerator.CompileKernel(EntryPointDescription.FromImplicitlyGroupedKernel(entry));
        string? log = null;
        if (compiled is CLCompiledKernel source)
        {
            CLKernel.LoadKernel(
                (CLAccelerator)accelerator,
                source.Name,
                source.Source,
                source.CVersion,
                out _,
                out _,
                out log
            );
        }
        if (compiled is PTXCompiledKernel ptx)
            _ = CudaAPI.CurrentAPI.LoadModule(out _, ptx.PTXAssembly, out log);

        string[] lines = log?.Split('\0')[0].Split('\n', StringSplitOptions.RemoveEmptyEntries) ?? [];
        return lines.FirstOrDefault(line => line.Contains("error", StringComparison.Ordinal)) ?? lines.FirstOrDefault();
    }
}
