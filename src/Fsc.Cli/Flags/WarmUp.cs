namespace Fsc.Cli;

/// <summary>Has the JIT compile, on a spare core, the code that a command is about to need.</summary>
internal static class WarmUp
{
    // Whole vectors, and enough pixels in a zone of the built-in displays for the same kernels as at full size.
    private const int Width = 512;
    private const int Height = 256;

    // With more zones, a frame of any size takes longer than the compiling that it would save.
    private const int MostZones = 1024;

    /// <summary>Reads a display and checks a method, while the command line is parsed.</summary>
    public static void Settings() =>
        OnSpareCore(() =>
        {
            var display = DisplayModel.Load(MethodFlags.DefaultDisplay);
            MethodList.BestFor(display).Check(display);
        });

    /// <summary>Encodes one small frame of ordinary video, while FFmpeg starts.</summary>
    public static void Kernels(Method method, DisplayModel display)
    {
        if (!method.BelongsToInput && display.Backlight.Zones <= MostZones)
            OnSpareCore(() => Encode(method, display));
    }

    private static void OnSpareCore(Action work)
    {
        if (Environment.ProcessorCount > 1)
            new Thread(Run) { IsBackground = true }.Start();

        void Run()
        {
            try
            {
                work();
            }
            catch (FscException)
            {
                // The real run reports whatever is wrong.
            }
        }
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
        var frame = new Frame(new(Width, Height, new(PixelLayout.Yuv420), ColourEncoding.Bt709));

        // Black would not be solved at all.
        frame.Data.Span.Fill(128);
        using var engine = Engine.CreateCpu(threads: 1);
        DisplayModel small = display with { Panel = display.Panel with { Width = Width, Height = Height } };
        using var encoder = new FrameEncoder(engine, small, quick, frame.Format);
        encoder.Encode(frame);
    }
}
