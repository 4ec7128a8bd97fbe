namespace Fsc.Benchmarks;

/// <summary>Frames that are kept in memory, so that a search can show them thousands of times.</summary>
internal sealed class Footage
{
    /// <summary>The patterns' dark film is dimmer, so a brighter pixel belongs to the thing in front.</summary>
    private const float Bright = 0.2f;

    /// <summary>The eye crosses a picture in so many frames: 24 pixels a frame at 768 wide.</summary>
    private const double CrossingFrames = 32;

    private readonly List<Frame> frames = [];

    private Footage(string input)
    {
        using FrameSource source = FrameSource.OpenAnyAsync(input).GetAwaiter().GetResult();
        for (var frame = new Frame(source.Format); source.Read(frame, default); frame = new(source.Format))
            frames.Add(frame);
    }

    public static Footage Pattern(string pattern) => new($"pattern:{pattern}");

    /// <summary>A photograph through FFmpeg's filters: as a PNG if it is one frame, and otherwise as H.264.</summary>
    public static Footage Of(string photograph, string filters, int frames = 1)
    {
        string path = Path.Combine(Clip.Folder, $"tuning-{Environment.ProcessId}.{(frames == 1 ? "png" : "mp4")}");
        string[] coding = frames == 1 ? ["-pix_fmt", "rgb24"] : ["-pix_fmt", "yuv420p", "-c:v", "libx264"];
        Timing.RunProcess(
            "ffmpeg",
            [
                "-v",
                "error",
                "-y",
                "-loop",
                "1",
                "-i",
                photograph,
                "-vf",
                filters,
                "-frames:v",
                $"{frames}",
                .. coding,
                path,
            ]
        );
        var footage = new Footage(path);
        File.Delete(path);
        return footage;
    }

    /// <summary>Shows every frame, and measures it.</summary>
    public Showing Show(
        Engine engine,
        Method method,
        DisplayModel display,
        EvaluationOptions? options = null,
        bool hasBrightThings = false
    )
    {
        FrameFormat format = frames[0].Format;
        options = (options ?? new()) with { Eye = new() { Speed = Math.Min(24, format.Width / CrossingFrames) } };
        using var simulation = new Simulation(engine, display, method, format, options);
        List<Figures> figures = [];
        double onBrightThings = 0;
        foreach (Frame frame in frames)
        {
            simulation.Show(frame);
            figures.Add(simulation.Evaluator.Measure());
            if (hasBrightThings)
                onBrightThings = Math.Max(onBrightThings, ErrorOnBrightThings(simulation.Evaluator, format));
        }

        return new(figures, onBrightThings);
    }

    private static double ErrorOnBrightThings(Evaluator evaluator, FrameFormat format)
    {
        int pixels = format.Width * format.Height;
        float[] target = new float[3 * pixels];
        float[] errors = new float[pixels];
        evaluator.Read(new(Sight.Target), target);
        evaluator.Read(new(Sight.ErrorMap), errors);
        (double sum, int count) = (0, 0);
        for (int i = 0; i < pixels; i++)
        {
            if (target[i] > Bright || target[pixels + i] > Bright || target[2 * pixels + i] > Bright)
                (sum, count) = (sum + errors[i], count + 1);
        }

        return sum / Math.Max(1, count);
    }
}

/// <summary>The figures of each frame, and the worst frame's mean error on the bright things in it.</summary>
internal sealed record Showing(List<Figures> Frames, double OnBrightThings)
{
    /// <summary>The frames that follow others, and so get few steps.</summary>
    public IEnumerable<Figures> Later => Frames.Skip(1);

    public double BacklightChange => Later.Average(frame => frame.Dimming.BacklightChange ?? 0);
}
