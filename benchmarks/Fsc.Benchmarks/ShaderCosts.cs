using System.Diagnostics;
using Fsc.Cli;

namespace Fsc.Benchmarks;

/// <summary>What a frame costs the CPU when shaders do the pixels, beside what it costs when the CPU does.</summary>
internal static class ShaderCosts
{
    private const int Frames = 12;
    private const string Footage = "shake,size=1920x1080";

    public static void Write(Markdown page)
    {
        page.Heading(2, "Shaders");
        using GlContext? context = OpenOrSayWhyNot(page);
        if (context is null)
            return;
        using var source = TestPattern.Parse($"{Footage},frames={Frames}");
        Frame[] frames = [.. Enumerable.Range(0, Frames).Select(_ => new Frame(source.Format))];
        Array.ForEach(frames, frame => source.Read(frame, default));
        page.Paragraph($"`pattern:{Footage}` on {context.Device.Description}, with one thread of our own.");
        List<string[]> rows = [];
        foreach (Method method in (Method[])[new Optimal3(), new Stencil(), new OptimalDimming()])
        {
            var watched = new WatchedDevice(context.Device);
            using Engine shaded = Engine.CreateCpu(threads: 1).With(watched, warn: null);
            shaded.Shaders!.KeepsCodes = true;
            using Engine cpu = Engine.CreateCpu(threads: 1);
            (double first, double own) = Time(shaded, watched, method, frames);
            double whole = Time(cpu, new(), method, frames).Later;
            double fetches = (double)watched.Fetches / (source.Format.Width * source.Format.Height);
            rows.Add([
                $"`{method.Name}`",
                $"{first:F2}",
                $"{1000 * own:F1}",
                $"{own / whole:F2}",
                $"{watched.BytesRead / 1e6:F3}",
                $"{watched.Waits}",
                $"{fetches:F0}",
            ]);
        }

        page.Table(
            [
                "Method",
                "First frame, s",
                "Our own time, ms",
                "Of the CPU path's",
                "Read back, MB",
                "Waits",
                "Fetches a pixel",
            ],
            rows,
            textColumns: 1
        );
    }

    private static GlContext? OpenOrSayWhyNot(Markdown page)
    {
        try
        {
            return GlContext.Open();
        }
        catch (FscException error)
        {
            page.Paragraph($"Not measured. {Markdown.Plain(error.Message)}");
            return null;
        }
    }

    /// <summary>
    /// The seconds to the end of the first frame, and the median of the later ones outside the device.
    /// </summary>
    private static (double First, double Later) Time(Engine engine, WatchedDevice device, Method method, Frame[] frames)
    {
        var clock = Stopwatch.StartNew();
        using var encoder = new FrameEncoder(
            engine,
            DisplayModel.Load(MethodList.UsualDisplay(method)),
            method,
            frames[0].Format
        );
        FrameSlot input = encoder.CreateFrameSlot();
        PlanesSlot output = encoder.CreatePlanesSlot();
        List<double> times = [];
        foreach (Frame frame in frames)
        {
            frame.Data.CopyTo(input.Frame.Data);
            device.Reset();
            TimeSpan before = times.Count == 0 ? TimeSpan.Zero : clock.Elapsed;
            encoder.Encode(input, output);
            times.Add((clock.Elapsed - before - (times.Count == 0 ? TimeSpan.Zero : device.Busy.Elapsed)).TotalSeconds);
        }

        return (times[0], times.Skip(1).Order().ElementAt(times.Count / 2));
    }
}
