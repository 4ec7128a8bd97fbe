using System.Runtime.InteropServices;

namespace Fsc.Tests;

/// <summary>What some tests need from outside the project.</summary>
public static class Needs
{
    public static string Root { get; } = FindRoot();

    /// <summary>Skips where a tool is missing, except in CI, which installs them all.</summary>
    public static void That(bool present, string missing)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("CI") == "true", missing);
        Assert.SkipUnless(present, missing);
    }

    /// <summary>A file or folder of the public test data, which is not part of the project.</summary>
    public static string Data(string name)
    {
        string path = Path.Combine(
            Environment.GetEnvironmentVariable("FSC_TEST_DATA") ?? Path.Combine(Root, "..", "shared", "data"),
            name
        );
        Assert.SkipUnless(Path.Exists(path), $"the public test data has no {name} here (set FSC_TEST_DATA)");
        return Path.GetFullPath(path);
    }

    /// <summary>
    /// A script that runs a command with a CUDA driver that works on the CPU. It is not in the project.
    /// </summary>
    public static string CudaStandIn()
    {
        string path = Environment.GetEnvironmentVariable("FSC_CUDA_STAND_IN")
            ?? Path.Combine(Root, "..", "shared", "tools", "cuda-stand-in", "run");
        Assert.SkipUnless(File.Exists(path), "there is no stand-in CUDA driver here (set FSC_CUDA_STAND_IN)");
        Assert.SkipUnless(
            OperatingSystem.IsLinux()
                && RuntimeInformation.ProcessArchitecture == Architecture.X64
                && File.Exists("/usr/bin/gcc"),
            "the stand-in CUDA driver needs x86-64 Linux and gcc"
        );
        return Path.GetFullPath(path);
    }

    public static string[] Kodak() => [.. Directory.GetFiles(Data("kodak"), "*.png").Order(StringComparer.Ordinal)];

    /// <summary>A Python that has NumPy.</summary>
    public static string Python()
    {
        string[] places = ["/usr/bin/python3", "/opt/homebrew/bin/python3", "/usr/local/bin/python3"];
        string? python = Array.Find(places, place =>
            File.Exists(place) && Tool.RunProgram(place, ["-c", "import numpy"]).Code == 0
        );
        That(python is not null, "no Python with NumPy");
        return python!;
    }

    public static void Unix() =>
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs Unix signals, links or file names");

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Fsc.Gpu.sln")))
            folder = folder.Parent!;
        return folder.FullName;
    }
}
