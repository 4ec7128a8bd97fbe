namespace Fsc.Tests;

/// <summary>What a GPU is asked to do for each frame. The counts are the same on every device.</summary>
[Outside]
public class GpuTrafficTests
{
    public static TheoryData<string> Methods =>
        [.. MethodList.All.Where(method => method is not Blink).Select(method => method.Name)];

    [Theory, MemberData(nameof(Methods))]
    public void A_frame_is_one_upload_and_one_download_with_nothing_allocated_or_compiled(string name) =>
        BackEnds.Run(BackEnds.OpenCL, engine =>
        {
            Method method = MethodList.Find(name) switch
            {
                OptimalMethod slow => slow with { FirstSteps = 1 },
                OptimalDimming slow => slow with { FirstSteps = 1 },
                Method other => other,
            };
            var gpu = (GpuEngine)engine;
            using var encoder = new FrameEncoder(engine, KernelTour.DisplayFor(method), method, Frames.Yuv420(128, 96));
            FrameSlot input = encoder.CreateFrameSlot();
            PlanesSlot output = encoder.CreatePlanesSlot();

            // Some kernels serve only the frames after the first.
            encoder.Encode(input, output);
            encoder.Encode(input, output);
            int kernels = gpu.Kernels.Count;
            gpu.Traffic.Take();

            input.Upload();
            encoder.Encode(input, output);
            output.Download();

            (long launches, long threads, long waits, long allocations, long up, long down) = gpu.Traffic.Take();
            Assert.InRange(launches, 1, LaunchBudget(name));
            Assert.Equal((kernels, 0, 128 * 96), (gpu.Kernels.Count, allocations, Math.Min(threads, 128 * 96)));
            Assert.Equal((3, 128 * 96 * 3 / 2, output.Planes.Data.Length), (waits, up, down));
            return launches;
        });

    [Theory, InlineData("optimal-4"), InlineData("optimal-3"), InlineData("optimal-2"), InlineData("optimal-dimming")]
    public void An_optimal_method_takes_at_most_1500_launches_for_its_first_frame(string name) =>
        BackEnds.Run(BackEnds.OpenCL, engine =>
        {
            Method method = MethodList.Find(name);
            Frame frame = Frames.Noise(Frames.Yuv420(128, 96));
            using var encoder = new FrameEncoder(engine, KernelTour.DisplayFor(method), method, frame.Format);
            ((GpuEngine)engine).Traffic.Take();

            encoder.Encode(frame);

            (long launches, _, _, _, _, _) = ((GpuEngine)engine).Traffic.Take();
            Assert.InRange(launches, 1, 1500);
            return launches;
        });

    // A step of a programme is two launches.
    private static int LaunchBudget(string name) =>
        name switch
        {
            "rgb" => 5,
            "max" => 10,
            "stencil" => 21,
            "lpd-boost" => 34,
            "two-field-boost" => 30,
            "lp" => 22 + 2 * 200,
            "qp" or "rgbw-boost" => 22 + 2 * 60,
            "optimal-4" or "optimal-3" or "optimal-2" or "optimal-dimming" => 100,
            _ => 25,
        };

    [Fact]
    public void The_device_check_tells_rounding_from_faults()
    {
        float[] codes = [.. Enumerable.Range(0, 200).Select(code => (float)code)];

        Assert.Equal(new("a", true, null), DeviceCheck.Compare("a", codes, codes));
        Assert.Equal(new("a", false, null), DeviceCheck.Compare("a", codes, [.. codes.Select(code => code + 1)]));
        Assert.NotNull(DeviceCheck.Compare("a", codes, [.. codes.Select(code => code + 2)]).Problem);
        Assert.NotNull(DeviceCheck.Compare("a", codes, [float.NaN, .. codes[1..]]).Problem);
    }
}
