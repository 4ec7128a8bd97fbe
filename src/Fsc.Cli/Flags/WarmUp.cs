namespace Fsc.Cli;

/// <summary>
/// Has the JIT compile a method's kernels while FFmpeg starts, by encoding one small frame of ordinary video on a spare
/// core.
/// </summary>
internal static class WarmUp
{
    // Whole vectors, and enough pixels in a zone of the built-in displays for the same kernels as at full size.
    private const int Width = 512;
    private const int Height = 256;

    // With more zones, a frame of any size takes longer than the compiling that it would save.
    private const int MostZones = 1024;

    public static void Start(Method method, DisplayModel display)
    {
        if (Environment.ProcessorCount > 1 && !method.BelongsToInput && display.Backlight.Zones <= MostZones)
            new Thread(() => Encode(method, display)) { IsBackground = true }.Start();
    }

    private static void Encode(Method method, DisplayModel display)
    {
        Method quick = method switch
        {
            OptimalMethod slow => slow with { FirstSteps = 1 },
            OptimalDimming slow => slow with { FirstSteps = 1 },
            ProfileMethod slow => slow with { Steps = 1 },
            _ => method,
        };
        try
        {
            var frame = new Frame(new(Width, Height, new(PixelLayout.Yuv420), ColourEncoding.Bt709));

            // Black would not be solved at all.
            frame.Data.Span.Fill(128);
            using var engine = Engine.CreateCpu(threads: 1);
            DisplayModel small = display with { Panel = display.Panel with { Width = Width, Height = Height } };
            using var encoder = new FrameEncoder(engine, small, quick, frame.Format);
            encoder.Encode(frame);
        }
        catch (FscException)
        {
            // The real run reports whatever is wrong.
        }
    }
}
