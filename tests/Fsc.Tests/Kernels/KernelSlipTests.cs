namespace Fsc.Tests;

/// <summary>A slip in an application's own kernel is an exception on every back end, and never a crash.</summary>
public class KernelSlipTests
{
    private const int Width = 64;
    private const int Height = 48;

    /// <summary>What a method gets wrong. Each takes a number, which is right when it is 0.</summary>
    public enum Slip
    {
        SetField,
        SetChannel,
        SetZone,
        GetField,
        ReadMean,
        ReadMaximum,
        ReadMinimum,
        AddMean,
        AddMaximum,
        AddMinimum,
        LightField,
        LightChannel,
        ShowPlane,
        ShowPlaneInOneRow,
    }

    public static TheoryData<string, Slip> Slips => BackEnds.With(Enum.GetValues<Slip>());

    public static TheoryData<string> Engines => BackEnds.All;

    [Theory, MemberData(nameof(Slips))]
    public void A_number_that_does_not_exist_throws_and_the_engine_works_on(string backEnd, Slip slip) =>
        BackEnds.Run(backEnd, engine =>
        {
            Frame frame = Frames.Noise(Frames.Yuv420(Width, Height));
            foreach (int number in (int[])[3, -1, 100_000])
            {
                var error = Assert.Throws<InvalidOperationException>(() =>
                    engine.Encode(frame, new Slipping(slip, number), Frames.Zoned(4, 4))
                );
                Assert.Matches(@"^The kernel Slipping\w+ uses \w+ -?\d+, which does not exist", error.Message);
            }

            FieldPlanes planes = engine.Encode(frame, new Slipping(slip, 0), Frames.Zoned(4, 4));
            Assert.All(planes.LcPlane(0).ToArray(), code => Assert.Equal(255, code));
        });

    [Theory, MemberData(nameof(Engines))]
    public void A_launch_that_is_larger_than_its_view_throws(string backEnd) => BackEnds.Run(backEnd, engine =>
        {
            using var memory = new Workspace(engine);
            View<float> values = memory.Allocate<float>(1024);
            var error = Assert.Throws<InvalidOperationException>(() => engine.Launch(new Fill(values, 0), 1040));
            Assert.Equal("The kernel Fill reaches element 1039 of a view that has 1024.", error.Message);
            Assert.Throws<InvalidOperationException>(() => engine.LaunchEach(new Fill(values, 32), 32, 33));
            Assert.Throws<ArgumentException>(() => engine.Launch(new Fill(default, 0), 16));
            Assert.Throws<ArgumentOutOfRangeException>(() => engine.Write<float>(new float[1025], values));
            Assert.Throws<ArgumentOutOfRangeException>(() => engine.Read<float>(values, new float[1025]));
        });

    [Theory, MemberData(nameof(Engines))]
    public void A_kernel_whose_indices_follow_its_data_is_not_refused(string backEnd) => BackEnds.Run(backEnd, engine =>
        {
            using var memory = new Workspace(engine);
            View<float> result = memory.Allocate<float>(2);
            engine.LaunchEach(new Compact(memory.Upload<int>([0, 0, 0, 501, 0, 0, 0, 500]), result), 8);

            float[] found = new float[2];
            engine.Read<float>(result, found);
            Assert.Equal([7, 3], found);
        });

    [Fact]
    public void A_kernel_that_loops_until_its_data_change_still_ends()
    {
        using Engine engine = BackEnds.Cpu();
        using var memory = new Workspace(engine);
        View<float> value = memory.Allocate<float>(1);
        engine.LaunchEach(new CountToAThousand(value), 1);

        float[] found = new float[1];
        engine.Read<float>(value, found);
        Assert.Equal(1000, found[0]);
    }

    [Fact]
    public void A_kernel_that_holds_an_object_runs_once_for_each_cell()
    {
        using Engine engine = BackEnds.Cpu();
        int[] visits = new int[5];
        engine.LaunchEach(new CountVisits(visits), visits.Length);
        Assert.Equal([1, 1, 1, 1, 1], visits);
    }

    internal readonly struct Fill(View<float> values, int pitch) : IKernel
    {
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> => T.Store(values, y * pitch + x, 1f);
    }

    /// <summary>Writes a cell's number to the place, counted from 500, that the cell names.</summary>
    internal readonly struct Compact(View<int> places, View<float> result) : IKernel
    {
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int place = T.Read(places, x);
            if (place != 0)
                T.Store(result, place - 500, x);
        }
    }

    internal readonly struct SlippingMeasure(Slip slip, int number) : IZoneMeasure
    {
        public StatisticCounts Counts => new(1, 1, 1);

        public void Measure<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IZonePixel<T>
        {
            pixel.Mean(slip == Slip.AddMean ? number : 0, 1f);
            pixel.Max(slip == Slip.AddMaximum ? number : 0, 1f);
            pixel.Min(slip == Slip.AddMinimum ? number : 0, 1f);
        }
    }

    internal readonly struct SlippingPlanner(Slip slip, int number, ZoneValues values, DrivePlanes drives) : IKernel
    {
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T drive =
                values.Mean<T>(At(Slip.ReadMean), x)
                * values.Max<T>(At(Slip.ReadMaximum), x)
                * values.Min<T>(At(Slip.ReadMinimum), x);
            drives.Set(At(Slip.SetField), x, drives.Get<T>(At(Slip.GetField), x));
            drives.Set(0, At(Slip.SetChannel), x + At(Slip.SetZone), drive);
        }

        private int At(Slip place) => slip == place ? number : 0;
    }

    internal readonly struct SlippingSolver(Slip slip, int number) : IPixelSolver
    {
        public void Solve<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IPanelPixel<T>
        {
            T light = pixel.Light(At(Slip.LightField), At(Slip.LightChannel));
            pixel.Show(At(Slip.ShowPlane) + (pixel.Y == 37 ? At(Slip.ShowPlaneInOneRow) : 0), light + 1f);
        }

        private int At(Slip place) => slip == place ? number : 0;
    }

    private readonly struct CountToAThousand(View<float> value) : IKernel
    {
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            while (T.Read(value, 0) < 1000)
                T.Store(value, 0, T.Load(value, 0) + 1f);
        }
    }

    private readonly struct CountVisits(int[] visits) : IKernel
    {
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> => visits[x]++;
    }

    private sealed record Slipping(Slip Slip, int Number) : Method
    {
        public override string Name => "slipping";

        public override IReadOnlyList<Field> Fields => Field.FromLetters("RGB");

        protected internal override Action Start(MethodContext context)
        {
            ZoneStatistics<SlippingMeasure> statistics = context.CreateStatistics(new SlippingMeasure(Slip, Number));
            return () =>
            {
                context.Plan(new SlippingPlanner(Slip, Number, statistics.Measure(), context.Drives));
                context.Solve(new SlippingSolver(Slip, Number));
            };
        }
    }
}
