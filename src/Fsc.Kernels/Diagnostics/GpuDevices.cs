using System.Diagnostics.CodeAnalysis;
using ILGPU.Runtime;

namespace Fsc.Kernels;

/// <summary>Decides which GPUs to trust. Drivers have been known to give wrong results silently.</summary>
[RequiresUnreferencedCode(GpuSupport.Need), RequiresDynamicCode(GpuSupport.Need)]
internal static class GpuDevices
{
    /// <summary>Every device. One that needs a waiver is usable only if it computes the known frame.</summary>
    public static IEnumerable<DeviceInfo> List()
    {
        foreach (Device device in GpuDrivers.Devices(DeviceKind.Auto))
        {
            string? problem = GpuDrivers.ProblemOf(device);
            if (GpuDrivers.NeedsWaiver(device))
                TryOpen(device, check: true, out problem)?.Dispose();
            yield return new(GpuDrivers.KindOf(device), device.Name, problem);
        }
    }

    /// <summary>The best device of a kind that was asked for by name.</summary>
    public static Engine Open(DeviceKind kind)
    {
        string name = kind == DeviceKind.Cuda ? "CUDA" : "OpenCL";
        string? refusal = null;
        foreach (Device device in GpuDrivers.Devices(kind))
        {
            if (TryOpen(device, check: GpuDrivers.NeedsWaiver(device), out string? problem) is Engine engine)
                return engine;
            refusal ??= $"The {name} device '{device.Name}' cannot be used: {problem}.";
        }

        throw new FscException(refusal ?? $"No {name} device was found. Check the GPU's driver, or use the CPU.");
    }

    /// <summary>The best real GPU that computes the known frame as the CPU does, or null.</summary>
    public static Engine? OpenTrusted(Action<string>? warn)
    {
        if (!GpuDrivers.MayHaveGpu)
            return null;
        foreach (Device device in GpuDrivers.Devices(DeviceKind.Auto).Where(one => !GpuDrivers.IsProcessor(one)))
        {
            string? problem = "its driver lacks a feature of OpenCL 2.0, so it is used only when asked for by name";
            if (!GpuDrivers.NeedsWaiver(device) && TryOpen(device, check: true, out problem) is Engine engine)
                return engine;
            Telemetry.Warn(warn, $"Not using '{device.Name}': {problem}.");
        }

        return null;
    }

    private static GpuEngine? TryOpen(Device device, bool check, out string? problem)
    {
        problem = GpuDrivers.ProblemOf(device);
        if (problem is not null)
            return null;
        GpuEngine? engine = null;
        try
        {
            engine = GpuEngine.On(GpuDrivers.Open(device), ownsAccelerator: true);
            problem = check ? KnownFrame.Check(engine) : null;
        }
        catch (AcceleratorException error)
        {
            problem = DriverFault.Cause(error);
        }
        catch (Exception error) when (error is FscException or NotSupportedException)
        {
            problem = error.Message.TrimEnd('.');
        }

        if (problem is null)
            return engine;
        engine?.Dispose();
        return null;
    }
}
