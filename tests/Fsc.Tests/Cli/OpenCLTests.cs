namespace Fsc.Tests;

/// <summary>The tool on OpenCL, with PoCL as the device.</summary>
[Outside]
public sealed class OpenCLTests : IDisposable
{
    private readonly Scratch scratch = new();

    public OpenCLTests() => BackEnds.Run(BackEnds.OpenCL, _ => { });

    public void Dispose() => scratch.Dispose();

    [Fact] // BackEndTests has the same for every method, whose kernels take PoCL minutes to compile.
    public void Encoding_gives_the_cpus_planes_to_the_bit()
    {
        string clip = scratch.Clip();
        Outcome outcome = Tool.RunIn(scratch, "encode", clip, "-m", "stencil", "-o", "gpu", "--device", "opencl");
        Tool.RunIn(scratch, "encode", clip, "-m", "stencil", "-o", "cpu", "--device", "cpu").Succeeded();

        Assert.Contains("on opencl", outcome.Succeeded().Output, StringComparison.Ordinal);
        Assert.Equal(File.ReadAllBytes(scratch["cpu/lc.npy"]), File.ReadAllBytes(scratch["gpu/lc.npy"]));
        Assert.Equal(File.ReadAllBytes(scratch["cpu/bl.npy"]), File.ReadAllBytes(scratch["gpu/bl.npy"]));
    }

    [Fact]
    public void A_driver_is_found_without_its_development_package()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "only Linux has libraries with versions in their names");

        // The loader stops at a file that is no library, as it would for a missing one.
        scratch.Write("libOpenCL.so", "");
        Outcome outcome = Tool.RunProgram(
            Tool.Host,
            [Tool.Assembly, "devices"],
            null,
            ("LD_LIBRARY_PATH", scratch.Folder)
        );

        Assert.DoesNotMatch("opencl +none found|opencl.*cannot be used", outcome.Succeeded().Output);
    }

    [Fact]
    public void The_report_has_a_verdict_and_a_row_for_each_job()
    {
        string report = Tool.Run("devices", "--report", "--device", "cpu", "--size", "96x64").Succeeded().Output;

        Assert.Contains("PASS cpu", report, StringComparison.Ordinal);
        Assert.Matches(@"\| cpu .* \| encode optimal-3 \| [\d.]+ \| [\d.]+ \| 1\.00 \|", report);
        Assert.Contains("| evaluate stencil |", report, StringComparison.Ordinal);
    }
}
