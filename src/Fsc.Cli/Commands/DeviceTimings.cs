using System.Diagnostics;
using static System.FormattableString;

namespace Fsc.Cli;

/// <summary>Times devices beside the CPU, and prints a Markdown table for a report.</summary>
internal static class DeviceTimings
{
    private const int MostFrames = 200;

    // Frames that differ, so that a method with state does its usual work.
    private const int DistinctFrames = 2;

    private static readonly TimeSpan TimeForAJob = TimeSpan.FromSeconds(1);

    // Only later frames are timed, so the optimisers need not settle on the first.
    private static readonly (Method Method, bool Evaluates)[] Jobs =
    [
        (new SequentialRgb(), false),
        (new Stencil(), false),
        (new Optimal3 { FirstSteps = 1 }, false),
        (new OptimalDimming { FirstSteps = 1 }, false),
        (new Stencil(), true),
    ];

    /// <summary>Times the frames that <see cref="Draw"/> gave. The CPU is always timed, and comes first.</summary>
    public static void Print(TextWriter log, IEnumerable<DeviceKind> kinds, Frame[] frames)
    {
        string size = $"{frames[0].Format.Width}×{frames[0].Format.Height}";
        log.WriteLine($"\nFrames of {size} from memory to memory, with their copies to and from the device:\n");
        log.WriteLine("| Device | Job | Start, s | Frame, ms | Speed over the CPU's |");
        log.WriteLine("|---|---|---|---|---|");
        List<double> cpuSeconds = [];
        foreach (DeviceKind kind in kinds.Prepend(DeviceKind.Cpu).Distinct())
        {
            using Engine engine = DeviceFlags.Create(kind);
            foreach ((int index, (Method method, bool evaluates)) in Jobs.Index())
            {
                (double start, double seconds) = Time(engine, method, evaluates, frames);
                if (kind == DeviceKind.Cpu)
                    cpuSeconds.Add(seconds);
                log.WriteLine(
                    $"| {Messages.OneLine(engine.Description)} | {(evaluates ? "evaluate" : "encode")} {method.Name} "
                        + Invariant($"| {start:F1} | {1000 * seconds:F2} | {cpuSeconds[index] / seconds:0.00#} |")
                );
            }
        }
    }

    public static Frame[] Draw((int Width, int Height) size)
    {
        using var source = TestPattern.Parse($"scene,size={size.Width}x{size.Height},frames={DistinctFrames}");
        Frame[] frames = [.. Enumerable.Range(0, DistinctFrames).Select(_ => new Frame(source.Format))];
        Array.ForEach(frames, frame => source.Read(frame, default));
        return frames;
    }

    /// <summary>The seconds to get ready, which include compiling; and the median seconds for a frame.</summary>
    private static (double Start, double Frame) Time(Engine engine, Method method, bool evaluates, Frame[] frames)
    {
        var clock = Stopwatch.StartNew();
        var display = DisplayModel.Load(MethodList.UsualDisplay(method));
        using var encoder = new FrameEncoder(engine, display, method, frames[0].Format);
        using Evaluator? evaluator = evaluates ? new(engine, encoder.Run, frames[0].Format) : null;
        PlanesSlot output = encoder.CreatePlanesSlot();
        FrameSlot[] inputs = [.. frames.Select(_ => encoder.CreateFrameSlot())];
        foreach ((Frame frame, FrameSlot input) in frames.Zip(inputs))
        {
            frame.Data.CopyTo(input.Frame.Data);
            Run(input);
        }

        double start = clock.Elapsed.TotalSeconds;
        List<double> times = [];
        for (clock.Restart(); times.Count < MostFrames && clock.Elapsed < TimeForAJob; )
        {
            TimeSpan before = clock.Elapsed;
            Run(inputs[times.Count % inputs.Length]);
            times.Add((clock.Elapsed - before).TotalSeconds);
        }

        return (start, times.Order().ElementAt(times.Count / 2));

        void Run(FrameSlot input)
        {
            input.Upload();
            encoder.Encode(input, output);
            output.Download();
            evaluator?.Show(input.Frame, output.Planes);
            evaluator?.Measure();
        }
    }
}
