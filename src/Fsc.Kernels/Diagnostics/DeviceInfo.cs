namespace Fsc.Kernels;

/// <summary>Which hardware to compute on.</summary>
public enum DeviceKind
{
    /// <summary>The first GPU that computes a known frame correctly, or else the CPU.</summary>
    Auto,

    /// <summary>Vector instructions on all cores.</summary>
    Cpu,

    /// <summary>An NVIDIA GPU.</summary>
    Cuda,

    /// <summary>An OpenCL 2.0 device.</summary>
    OpenCL,

    /// <summary>OpenGL, which needs a context: see <see cref="Engine.CreateShaded"/>.</summary>
    Gl,
}

/// <summary>A device that was found.</summary>
/// <param name="Kind">The kind to ask for.</param>
/// <param name="Name">What the driver calls it.</param>
/// <param name="Problem">Why it cannot be used, or null where it can.</param>
public sealed record DeviceInfo(DeviceKind Kind, string Name, string? Problem);
