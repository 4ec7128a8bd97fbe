using ILGPU;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace Fsc.Tests;

public class BackEndTests
{
    public static TheoryData<string> Cases => [.. KernelTour.Cases.Select(stop => stop.Name)];

    [Outside]
    [Theory, MemberData(nameof(Cases))]
    public void Every_back_end_gives_the_same_bits(string name)
    {
        TourStop stop = KernelTour.Cases.Single(stop => stop.Name == name);
        float[] expected = BackEnds.Run("Scalar", stop.Run);
        Assert.Contains(expected, value => value > 0);
        foreach (string backEnd in BackEnds.Names.Except(["Scalar"]))
            Close.All(expected, BackEnds.Run(backEnd, stop.Run), 0, backEnd);
    }

    [Outside]
    [Fact]
    public void The_tour_runs_every_kernel_and_each_compiles_to_plain_ptx()
    {
        Type[] compiled = BackEnds.OnAccelerator(
            (accelerator, shared) =>
            {
                using var engine = (GpuEngine)Engine.Create(accelerator);
                foreach (TourStop stop in KernelTour.Cases)
                    stop.Run(engine);
                return engine.Kernels.ToArray();
            }
        );

        Type[] roles = [typeof(IKernel), typeof(IRowKernel), typeof(IPixelSolver), typeof(IZoneMeasure)];
        Type[] hostOnly =
        [
            typeof(AlongRow<>),
            typeof(SolverTrial<>),
            typeof(MeasureTrial<>),
            typeof(Ciede2000Rows),
            typeof(ReducedPicture.UnpackKernel),
        ];
        Assert.Empty(
            typeof(Engine)
                .Assembly.GetTypes()
                .Where(type => type.IsValueType && roles.Any(type.IsAssignableTo))
                .Except(hostOnly)
                .Except(compiled.SelectMany(Parts))
        );

        using Context context = GpuCompiler.NewContext(AcceleratorType.Cuda);
        using var cuda = new PTXBackend(context, CudaArchitecture.SM_75, CudaInstructionSet.ISA_70, null!);
        using var types = new ILGPU.IR.Types.IRTypeContext(context);
        Assert.All(compiled, kernel =>
        {
            var entry = EntryPointDescription.FromImplicitlyGroupedKernel(
                GpuCompiler.EntryPoint(kernel, AcceleratorType.Cuda)
            );
            string ptx = ((PTXCompiledKernel)cuda.Compile(entry, default)).PTXAssembly;
            Assert.Contains("st.", ptx, StringComparison.Ordinal);

            // A driver takes the size of an argument to be a multiple of its alignment, and rusticl insists on it.
            Assert.Equal(0, types.CreateType(typeof(KernelArgument<>).MakeGenericType(kernel)).Size % sizeof(long));

            // A conditional branch that is marked uniform must not diverge.
            Assert.DoesNotMatch(@"\.f64|\.local|\batom\.|@!?%\w+\s+bra\.uni", ptx);
        });

        static IEnumerable<Type> Parts(Type type) =>
            type.IsGenericType
                ? [type.GetGenericTypeDefinition(), .. type.GetGenericArguments().SelectMany(Parts)]
                : [type];
    }

    [Outside]
    [Fact]
    public void The_known_frame_check_passes_a_sound_device_and_fails_a_wrong_one()
    {
        Assert.Null(BackEnds.Run(BackEnds.OpenCL, KnownFrame.Check));
        FieldPlanes sound = Frames.Scene(40, 30).Encode(new Stencil(), Frames.Zoned(4, 3));
        FieldPlanes wrong = new(sound.Layout);
        sound.CopyTo(wrong);
        wrong.LcPlane(1)[..40].Clear();
        Assert.NotNull(KnownFrame.Compare(sound, wrong));
    }

    [Fact]
    public void The_ilgpu_emulator_runs_the_kernels_too()
    {
        using var context = Context.Create(builder => builder.Optimize(OptimizationLevel.O2));
        using Accelerator emulator = new ILGPU.Runtime.CPU.CPUDevice(2, 1, 2).CreateAccelerator(context);
        using var engine = Engine.Create(emulator);
        Frame frame = Frames.Noise(Frames.Yuv420(20, 10));
        Close.All(
            frame.Encode(new SequentialRgb(), new()).LcCodes(),
            engine.Encode(frame, new SequentialRgb(), new()).LcCodes(),
            1
        );
    }

    [Fact]
    public void A_kernel_that_reaches_too_far_is_stopped_on_the_scalar_engine()
    {
        using Engine engine = Engine.CreateCpu(VectorWidth.Scalar, threads: 2);
        using var memory = new Workspace(engine);
        View<float> values = memory.Allocate<float>(9000);
        Assert.Throws<InvalidOperationException>(() => engine.Launch(new Count(values), 9001));
        engine.Launch(new Count(values), 9000);
        float[] found = new float[9000];
        engine.Read<float>(values, found);
        Close.All([.. Enumerable.Range(0, 9000)], found, 0);
    }

    private readonly struct Count(View<float> values) : IKernel
    {
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> => T.Store(values, x, T.Index + x);
    }
}
