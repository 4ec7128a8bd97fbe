using System.Diagnostics.CodeAnalysis;

namespace Fsc.Kernels;

/// <summary>Whether this program can use ILGPU at all.</summary>
internal static class GpuSupport
{
    public const string Need =
        "CUDA and OpenCL cannot be used in a trimmed or Native AOT program, because ILGPU compiles kernels from "
        + "whole assemblies at run time. Use the CPU.";

    /// <summary>The trimmer and the AOT compiler replace this by false, and so leave ILGPU's compiler out.</summary>
    [FeatureGuard(typeof(RequiresUnreferencedCodeAttribute))]
    [FeatureGuard(typeof(RequiresDynamicCodeAttribute))]
#pragma warning disable IL4000 // No property of the runtime tells of trimming.
    public static bool IsPresent => RuntimeFeature.IsDynamicCodeSupported;
#pragma warning restore IL4000
}
