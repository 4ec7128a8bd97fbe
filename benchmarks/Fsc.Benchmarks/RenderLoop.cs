using System.Runtime.InteropServices;
using HeadsetSample;

namespace Fsc.Benchmarks;

/// <summary>What an application's own loop pays: the headset sample's frames, and each layout of input.</summary>
internal static class RenderLoop
{
    private const int HeadsetFrames = 900;
    private const int Rounds = 101;

    public static void Print()
    {
        PrintHeadset();
        PrintLayouts();
    }

    /// <summary>It must come first in its process, or the warm-up would find the kernels compiled.</summary>
    private static void PrintHeadset()
    {
        using var lamp = new LoopbackLamp();
        using var headset = new Headset(lamp.Port);
        var world = new World();
        double warmUp = Timing.Milliseconds(headset.WarmUp);
        double[] times = new double[HeadsetFrames];
        float turn = 0;
        Action show = () => headset.Show(-turn, 0);
        long allocated = 0;
        for (int frame = 0; frame < times.Length; frame++)
        {
            // The LEDs' thread has sent its first packets by then.
            allocated = frame == 10 ? GC.GetTotalAllocatedBytes(precise: true) : allocated;
            turn = world.Render(frame, headset.Left, headset.Right);
            times[frame] = Timing.Milliseconds(show);
        }

        allocated = GC.GetTotalAllocatedBytes(precise: true) - allocated;
        double first = times[0];
        Array.Sort(times);
        double median = times[times.Length / 2];
        Console.WriteLine(
            $"Headset: warm-up {warmUp:F0} ms, median {median:F1} ms, 99th percentile {times[times.Length * 99 / 100]:F1} ms"
        );
        Console.WriteLine(
            $"First frame {first:F1} ms, {first / median:F2} of the median; all threads allocated {allocated} bytes"
        );
    }

    private static void PrintLayouts()
    {
        PixelFormat[] layouts =
        [
            new(PixelLayout.Yuv420),
            new(PixelLayout.Nv12),
            new(PixelLayout.Yuv420, 10),
            new(PixelLayout.Nv12, 10),
            new(PixelLayout.Yuv422),
            new(PixelLayout.Yuy2),
            new(PixelLayout.Bgrx),
            new(PixelLayout.Rgbx, 10),
            new(PixelLayout.Rgbx, 16) { IsHalf = true },
            new(PixelLayout.Rgbx, 32),
        ];
        using Engine engine = Engine.CreateCpu(threads: 1);
        foreach (Method method in (Method[])[new SequentialRgb(), new Stencil()])
        {
            (FrameEncoder Encoder, Frame[] Frames)[] cases =
            [
                .. layouts.Select(pixels => CaseOf(engine, method, pixels)),
            ];
            var planes = new FieldPlanes(cases[0].Encoder.Run.Layout);

            // The layouts take turns, so that a change in the machine's speed falls on all alike.
            double[][] rounds =
            [
                .. Enumerable
                    .Range(0, Rounds)
                    .Select(round =>
                        cases
                            .Select(one => Timing.Milliseconds(() => one.Encoder.Encode(one.Frames[round % 2], planes)))
                            .ToArray()
                    ),
            ];
            foreach ((int index, PixelFormat pixels) in layouts.Index())
            {
                double share = rounds.Select(round => round[index] / round[0]).Order().ElementAt(Rounds / 2);
                double time = rounds.Select(round => round[index]).Order().ElementAt(Rounds / 2);
                Console.WriteLine(
                    $"{method.Name}, {pixels.Layout}, {pixels.Bits} bits: {time:F1} ms, {share:F2} of planar 8-bit 4:2:0"
                );
                cases[index].Encoder.Dispose();
            }
        }
    }

    /// <summary>Two 1080p frames of noise, so that no tile is black.</summary>
    private static (FrameEncoder, Frame[]) CaseOf(Engine engine, Method method, PixelFormat pixels)
    {
        var format = new FrameFormat(1920, 1080, pixels, pixels.IsFloat ? ColourEncoding.Linear : ColourEncoding.Bt709);
        Frame[] frames = [new(format), new(format)];
        var random = new Random(1);
        foreach (Frame frame in frames)
        {
            random.NextBytes(frame.Data.Span);

            // The high bits of each word make floats of under 1, and codes that fit 10 bits.
            (int kept, int set) =
                pixels.IsFloat ? (0x03FF, pixels.IsHalf ? 0x3800 : 0x3C00)
                : pixels.Planes == 3 ? (0x03FF, 0)
                : (0xFFFF, 0);
            foreach (ref ushort word in pixels.Bits > 8 ? MemoryMarshal.Cast<byte, ushort>(frame.Data.Span) : [])
                word = (ushort)(word & kept | set);
        }

        return (new(engine, DisplayModel.Load("study-fsc"), method, format), frames);
    }
}
