using System.Runtime.InteropServices;

namespace Fsc.Benchmarks;

/// <summary>
/// The work of one frame: by each method, at other sizes and vector widths, from each layout, and in parts.
/// </summary>
internal static class FrameJobs
{
    private const int UsualHeight = 1080;

    private static readonly int[] Heights = [720, UsualHeight, 2160];
    private static readonly Dictionary<int, Frame[]> Footage = [];
    private static readonly Method[] Main = [new SequentialRgb(), new Stencil(), new Optimal3(), new OptimalDimming()];

    private static readonly (string Name, PixelFormat Pixels)[] Layouts =
    [
        ("Planar 4:2:0", new(PixelLayout.Yuv420)),
        ("NV12", new(PixelLayout.Nv12)),
        ("Planar 4:2:0, 10 bits", new(PixelLayout.Yuv420, 10)),
        ("P010", new(PixelLayout.Nv12, 10)),
        ("Planar 4:2:2", new(PixelLayout.Yuv422)),
        ("YUY2", new(PixelLayout.Yuy2)),
        ("BGRX", new(PixelLayout.Bgrx)),
        ("RGBX, 10 bits", new(PixelLayout.Rgbx, 10)),
        ("RGBX, half floats", new(PixelLayout.Rgbx, 16) { IsHalf = true }),
        ("RGBX, floats", new(PixelLayout.Rgbx, 32)),
    ];

    public static IEnumerable<Work> All()
    {
        IEnumerable<DeviceKind> devices = Engine
            .ListDevices()
            .Where(device => device.Problem is null && (device.Kind == DeviceKind.Cpu || !RunsOnCpu(device)))
            .Select(device => device.Kind)
            .Where(kind => kind is DeviceKind.Cpu or DeviceKind.Cuda or DeviceKind.OpenCL)
            .Distinct();
        foreach (Work work in devices.SelectMany(On))
            yield return work;
        foreach (Method method in Main)
        {
            foreach (VectorWidth width in Engine.VectorWidths.Where(width => width != VectorWidth.Scalar))
            {
                yield return new(
                    "Vector widths, on one thread",
                    $"`{method.Name}`",
                    $"{width}",
                    () => Engine.CreateCpu(width, threads: 1),
                    memory => Encoding(memory, method, FootageOf(UsualHeight))
                );
            }
        }

        foreach ((string name, PixelFormat pixels) in Layouts)
        {
            yield return new(
                "Layouts of input, as noise on one thread",
                name,
                "`stencil`",
                () => Engine.CreateCpu(threads: 1),
                memory => Encoding(memory, new Stencil(), [Noise(pixels, seed: 1), Noise(pixels, seed: 2)])
            );
        }
    }

    private static IEnumerable<Work> On(DeviceKind device)
    {
        Func<Engine> engine = () => Engine.Create(device);
        foreach (Method method in Subjects.Methods([]))
        {
            foreach (int height in Main.Contains(method) ? Heights : [UsualHeight])
            {
                yield return new($"Methods on {device}", $"`{method.Name}`", $"{height}p", engine, memory =>
                    Encoding(memory, method, FootageOf(height))
                );
            }
        }

        foreach ((string name, Func<Workspace, Frame, Action> prepare) in SingleOperations.All)
        {
            yield return new($"Single operations on {device}", name, $"{UsualHeight}p", engine, memory =>
                prepare(memory, FootageOf(UsualHeight)[0])
            );
        }
    }

    // These are PoCL's names for its CPU device, whose timings say nothing of a GPU.
    private static bool RunsOnCpu(DeviceInfo device) =>
        device.Name.Contains("pthread", StringComparison.Ordinal)
        || device.Name.StartsWith("cpu-", StringComparison.Ordinal);

    private static Frame[] FootageOf(int height) =>
        Footage[height] = Footage.GetValueOrDefault(height) ?? Clip.FirstFrames(Clip.Of(height, Clip.ShortFrames), 2);

    /// <summary>Encodes the frames by turns. They are on the device already, and the planes stay there.</summary>
    private static Action Encoding(Workspace memory, Method method, Frame[] frames)
    {
        FrameEncoder encoder = memory.Keep(
            new FrameEncoder(memory.Engine, Subjects.DisplayFor(method), method, frames[0].Format)
        );
        FrameSlot[] inputs = Array.ConvertAll(frames, frame =>
        {
            FrameSlot slot = encoder.CreateFrameSlot();
            frame.Data.CopyTo(slot.Frame.Data);
            slot.Upload();
            return slot;
        });
        PlanesSlot output = encoder.CreatePlanesSlot();
        int turn = 0;
        return () => encoder.Encode(inputs[turn++ % inputs.Length], output);
    }

    private static Frame Noise(PixelFormat pixels, int seed)
    {
        var frame = new Frame(
            new(1920, UsualHeight, pixels, pixels.IsFloat ? ColourEncoding.Linear : ColourEncoding.Bt709)
        );
        new Random(seed).NextBytes(frame.Data.Span);

        // The high bits of each word make floats of under 1, and codes that fit 10 bits.
        (int kept, int set) =
            pixels.IsFloat ? (0x03FF, pixels.IsHalf ? 0x3800 : 0x3C00)
            : pixels.Planes == 3 ? (0x03FF, 0)
            : (0xFFFF, 0);
        foreach (ref ushort word in pixels.Bits > 8 ? MemoryMarshal.Cast<byte, ushort>(frame.Data.Span) : [])
            word = (ushort)(word & kept | set);
        return frame;
    }
}
