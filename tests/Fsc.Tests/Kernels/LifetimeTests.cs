namespace Fsc.Tests;

/// <summary>Disposing something too early throws, and threads that share an engine take turns.</summary>
public class LifetimeTests
{
    private static readonly FrameFormat Format = Frames.Yuv420(320, 192);
    private static readonly DisplayModel Display = Frames.Zoned(8, 6);

    public static TheoryData<string> Engines => BackEnds.All;

    public static TheoryData<string, bool> EnginesAndWhatGoes => BackEnds.With([false, true]);

    [Theory, MemberData(nameof(Engines))]
    public void A_freed_view_is_refused_even_once_its_address_is_used_again(string backEnd) =>
        BackEnds.Run(backEnd, engine =>
        {
            View<float> freed;
            using (var first = new Workspace(engine))
                freed = first.Allocate<float>(256);
            using var second = new Workspace(engine);
            View<float> live = second.Allocate<float>(256);
            using var quantiser = new Quantiser(engine, Display);

            Assert.Throws<ObjectDisposedException>(() => engine.Write<float>([1], freed));
            Assert.Throws<ObjectDisposedException>(() => engine.Read<float>(freed.Slice(8), new float[1]));
            Assert.Throws<ObjectDisposedException>(() => engine.Launch(new KernelSlipTests.Fill(freed, 0), 256));
            Assert.Throws<ObjectDisposedException>(() => quantiser.ToLedCodes(freed, new ushort[256]));

            float[] untouched = new float[256];
            engine.Read<float>(live, untouched);
            Assert.All(untouched, value => Assert.Equal(0, value));
        });

    [Theory, MemberData(nameof(EnginesAndWhatGoes))]
    public void Disposal_during_a_simulation_ends_it_with_an_exception(string backEnd, bool engineGoes) =>
        BackEnds.RunOnOwnEngine(backEnd, engine =>
        {
            using var simulation = new Simulation(engine, Display, new Stencil(), Format, new());
            using var underWay = new ManualResetEventSlim();
            Task run = simulation.RunAsync(Endless(), _ =>
            {
                underWay.Set();
                simulation.Evaluator.Measure();
            });
            underWay.Wait();
            (engineGoes ? engine : (IDisposable)simulation).Dispose();

            Assert.Throws<ObjectDisposedException>(run.GetAwaiter().GetResult);
            Assert.Throws<ObjectDisposedException>(() => simulation.Show(new Frame(Format)));
        });

    [Theory, MemberData(nameof(Engines))]
    public void Disposing_the_engine_ends_a_pipeline_with_an_exception_and_stops_its_output(string backEnd) =>
        BackEnds.RunOnOwnEngine(backEnd, engine =>
        {
            using var underWay = new ManualResetEventSlim();
            var output = new MemoryOutput { OnWrite = _ => underWay.Set() };
            Task run = new FramePipeline(engine, Display, new Stencil()).RunAsync(Endless(), output);
            underWay.Wait();
            engine.Dispose();

            Assert.Throws<ObjectDisposedException>(run.GetAwaiter().GetResult);
            Assert.Single(output.Outcomes);
        });

    [Theory, MemberData(nameof(Engines))]
    public void Pipelines_that_share_an_engine_give_the_planes_that_each_gives_alone(string backEnd) =>
        BackEnds.Run(backEnd, engine =>
        {
            Method[] methods = [new Stencil(), new SequentialRgb(), new Stencil { Smoothing = 0.5 }];
            int[][] alone = [.. methods.Select(method => CodesOf(engine, method).GetAwaiter().GetResult())];
            int[][] together = Task.WhenAll(methods.Select(method => CodesOf(engine, method))).GetAwaiter().GetResult();
            Assert.Equal(alone, together);
        });

    [Theory, MemberData(nameof(Engines))]
    public void Threads_that_share_an_operation_each_get_their_own_result(string backEnd) =>
        BackEnds.Run(backEnd, engine =>
        {
            using var meter = new ZoneMeter(engine, 256, 256, new(1, 1));
            Parallel.For(0, 200, new() { MaxDegreeOfParallelism = 4 }, level =>
            {
                float[] statistics = new float[3];
                meter.Measure(Enumerable.Repeat((float)level, 256 * 256).ToArray(), statistics);
                Assert.Equal([level, level, level], statistics);
            });
        });

    [Fact]
    public void A_method_that_frees_its_memory_or_works_between_frames_gets_an_exception()
    {
        using Engine engine = BackEnds.Cpu();
        MethodContext? kept = null;
        using var encoder = new FrameEncoder(engine, Display, new Acting(context => kept = context), Format);
        encoder.Encode(new Frame(Format));
        Assert.Throws<InvalidOperationException>(kept!.Preview);

        using var freeing = new FrameEncoder(engine, Display, new Acting(context => context.Memory.Dispose()), Format);
        Assert.Throws<ObjectDisposedException>(() => freeing.Encode(new Frame(Format)));
    }

    private static NoiseSource Endless() => new(int.MaxValue) { Format = Format };

    private static async Task<int[]> CodesOf(Engine engine, Method method)
    {
        var output = new MemoryOutput();
        var source = new NoiseSource(20) { Format = Format };
        await new FramePipeline(engine, Display, method).RunAsync(source, output).ConfigureAwait(false);
        return [.. output.Written.Select(Hash)];

        static int Hash(FieldPlanes planes)
        {
            var hash = new HashCode();
            hash.AddBytes(planes.Data.Span);
            return hash.ToHashCode();
        }
    }

    /// <summary>Plain RGB, after an action of the test's in each frame.</summary>
    private sealed record Acting(Action<MethodContext> Act) : Method
    {
        public override string Name => "acting";

        public override IReadOnlyList<Field> Fields => Field.FromLetters("RGB");

        protected internal override Action Start(MethodContext context)
        {
            Action encode = new SequentialRgb().Start(context);
            return () =>
            {
                Act(context);
                encode();
            };
        }
    }
}
