using System.Diagnostics.CodeAnalysis;
using ILGPU.Runtime;

namespace Fsc.Kernels;

// These stand above all the other layers, because a GPU is trusted only once it has encoded a frame.
public abstract partial class Engine
{
    // ILGPU takes 3 to 5 s to compile a method's kernels. A core encodes roughly this many pixels a second, and with
    // more cores than this, decoding and memory set the pace.
    private const double CompileSeconds = 4;
    private const double PixelsPerCoreSecond = 8e7;
    private const int MostUsefulCores = 8;

    /// <summary>The size of job, in pixels encoded, under which <see cref="CreateFor"/> takes the CPU.</summary>
    public static double ShortJobPixels =>
        CompileSeconds * PixelsPerCoreSecond * Math.Min(Environment.ProcessorCount, MostUsefulCores);

    /// <summary>The vector widths that this processor has, widest first.</summary>
    public static IReadOnlyList<VectorWidth> VectorWidths => CpuEngine.Widths;

    /// <summary>Opens a device. A trimmed or Native AOT program has only the CPU.</summary>
    /// <param name="device">The kind of device.</param>
    /// <param name="warn">Is told, in one line, when <see cref="DeviceKind.Auto"/> passes over a GPU.</param>
    /// <exception cref="FscException">There is no device of that kind.</exception>
    public static Engine Create(DeviceKind device = DeviceKind.Auto, Action<string>? warn = null) =>
        device switch
        {
            DeviceKind.Cpu => CreateCpu(),
            DeviceKind.Auto => (GpuSupport.IsPresent ? GpuDevices.OpenTrusted(warn) : null) ?? CreateCpu(),
            DeviceKind.Gl => throw new FscException(
                "OpenGL needs a context. Give Engine.CreateShaded a GlDevice, from the package Fsc.OpenGL."
            ),
            _ => GpuSupport.IsPresent ? GpuDevices.Open(device) : throw new FscException(GpuSupport.Need),
        };

    /// <summary>
    /// Opens the best device for a job of known size. A GPU takes seconds to compile its kernels, so a job that the CPU
    /// would finish in that time gets the CPU. A longer one gets what <see cref="DeviceKind.Auto"/> gives.
    /// </summary>
    /// <param name="pixels">
    /// The pixels of all frames that are to be encoded, or null where that is unknown or time must be kept.
    /// </param>
    /// <param name="warn">Is told, in one line, when a GPU is passed over for a fault.</param>
    /// <param name="explain">Is told, in one line, what was chosen and why.</param>
    public static Engine CreateFor(double? pixels, Action<string>? warn = null, Action<string>? explain = null)
    {
        bool isShort = pixels < ShortJobPixels;
        Engine engine = Create(isShort ? DeviceKind.Cpu : DeviceKind.Auto, warn);
        string reason =
            isShort ? "the job is short, and a GPU would take longer to compile its kernels than the CPU to finish"
            : engine.IsGpu ? "it computed a known frame correctly, and the job is long or open-ended"
            : "no usable GPU was found";
        explain?.Invoke($"Computing on {engine.Description}: {reason}.");
        return engine;
    }

    /// <summary>
    /// Computes on the caller's accelerator, on its default stream. The caller disposes it, after the engine.
    /// </summary>
    /// <remarks>
    /// Build its context with <c>Inlining(InliningMode.Aggressive)</c>, and optimise at O1 for CUDA and at O2 for
    /// OpenCL. At O2, ILGPU 1.5 writes PTX whose branches must not diverge, and those of some kernels do.
    /// </remarks>
    [RequiresUnreferencedCode(GpuSupport.Need), RequiresDynamicCode(GpuSupport.Need)]
    public static Engine Create(Accelerator accelerator)
    {
        ArgumentNullException.ThrowIfNull(accelerator);
        return GpuSupport.IsPresent
            ? GpuEngine.On(accelerator, ownsAccelerator: false)
            : throw new FscException(GpuSupport.Need);
    }

    /// <summary>
    /// Encodes with shaders on a graphics device, and plans on the CPU. All but encoders compute on the CPU alone. The
    /// caller disposes the device, after the engine.
    /// </summary>
    /// <param name="device">It is called on the threads that use the engine.</param>
    /// <param name="warn">Is told, in one line, of work that no shader can do, and that falls back on the CPU.</param>
    public static Engine CreateShaded(ShaderDevice device, Action<string>? warn = null) =>
        CreateCpu().With(Given.NotNull(device), warn);

    /// <summary>Computes on the CPU.</summary>
    /// <param name="width">The vector width.</param>
    /// <param name="threads">The number of threads, or 0 for one a core.</param>
    /// <exception cref="FscException">The processor lacks that width.</exception>
    public static Engine CreateCpu(VectorWidth width = VectorWidth.Widest, int threads = 0) =>
        CpuEngine.Create(width, threads);

    /// <summary>Lists the CPU and every GPU that the drivers report.</summary>
    public static IReadOnlyList<DeviceInfo> ListDevices()
    {
        using Engine cpu = CreateCpu();
        return
        [
            new DeviceInfo(DeviceKind.Cpu, cpu.Description, null),
            .. GpuSupport.IsPresent ? GpuDevices.List() : [],
        ];
    }
}
