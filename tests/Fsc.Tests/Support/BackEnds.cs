using ILGPU.Runtime;
using ILGPU.Runtime.OpenCL;

namespace Fsc.Tests;

/// <summary>
/// Every back end that tests run on: each vector width of this processor, and ILGPU's OpenCL output on PoCL.
/// </summary>
public static class BackEnds
{
    public const string OpenCL = "OpenCL";

    private static readonly Lock OneAtATime = new();
    private static readonly Lazy<(Accelerator Accelerator, Engine Engine)?> Pocl = new(OpenPocl);

    public static IEnumerable<string> Names => [.. Engine.VectorWidths.Select(width => width.ToString()), OpenCL];

    public static TheoryData<string> All =>
        [.. Names.Select(name => OutsideAttribute.If(name == OpenCL, new TheoryDataRow<string>(name)))];

    /// <summary>Each back end with each of some values.</summary>
    public static TheoryData<string, T> With<T>(T[] values) =>
        [
            .. from name in Names
            from value in values
            select OutsideAttribute.If(name == OpenCL, new TheoryDataRow<string, T>(name, value)),
        ];

    /// <summary>The widest vectors, which tests of behaviour use. It is theirs to dispose.</summary>
    /// <remarks>Tests run side by side, so more threads would only spin while they wait for a core.</remarks>
    public static Engine Cpu() => Engine.CreateCpu(threads: 1);

    public static T Run<T>(string backEnd, Func<Engine, T> work)
    {
        if (backEnd == OpenCL)
            return OnAccelerator((_, engine) => work(engine));
        using Engine engine = Engine.CreateCpu(Enum.Parse<VectorWidth>(backEnd), threads: 3);
        return work(engine);
    }

    public static void Run(string backEnd, Action<Engine> work) => Run(backEnd, engine =>
        {
            work(engine);
            return 0;
        });

    /// <summary>For work that disposes its engine.</summary>
    public static void RunOnOwnEngine(string backEnd, Action<Engine> work)
    {
        if (backEnd != OpenCL)
        {
            Run(backEnd, work);
            return;
        }

        OnAccelerator(
            (accelerator, _) =>
            {
                using var engine = Engine.Create(accelerator);
                work(engine);
                return 0;
            }
        );
    }

    /// <summary>One engine serves all tests, because PoCL takes about a second to compile a kernel.</summary>
    public static T OnAccelerator<T>(Func<Accelerator, Engine, T> work)
    {
        Assert.True(OutsideAttribute.IsOnThisTest, "a test on OpenCL must be marked [Outside]");
        Needs.That(Pocl.Value is not null, "no OpenCL device (install PoCL)");
        lock (OneAtATime)
            return work(Pocl.Value!.Value.Accelerator, Pocl.Value.Value.Engine);
    }

    private static (Accelerator, Engine)? OpenPocl()
    {
        Device? pocl = GpuDrivers
            .Devices(DeviceKind.OpenCL)
            .FirstOrDefault(device => ((CLDevice)device).PlatformName.Contains("Portable", StringComparison.Ordinal));
        if (pocl is null)
            return null;
        Accelerator accelerator = GpuDrivers.Open(pocl);
        return (accelerator, Engine.Create(accelerator));
    }
}
