using HeadsetSample;

namespace Fsc.Benchmarks;

/// <summary>What an application's own loop pays: the headset sample's frames, from the first.</summary>
internal static class RenderLoop
{
    private const int HeadsetFrames = 600;

    /// <summary>It must come first in its process, or the warm-up would find the kernels compiled.</summary>
    public static void Write(Markdown page)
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
        double slow = times[times.Length * 99 / 100];
        page.Heading(2, "A render loop");
        page.Paragraph(
            $"`samples/Headset` over {HeadsetFrames} frames. Bytes are those that all threads allocate after the tenth."
        );
        page.Table(
            ["Warm-up, ms", "First frame, ms", "Median, ms", "99th percentile, ms", "Bytes"],
            [
                [$"{warmUp:F0}", $"{first:F1}", $"{median:F1}", $"{slow:F1}", $"{allocated}"],
            ],
            textColumns: 0
        );
    }
}
