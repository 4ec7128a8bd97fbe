using System.Diagnostics;

namespace Fsc.Benchmarks;

/// <summary>Times the tool from start to exit, with the runtime's start, the JIT, FFmpeg and the pipe all counted.</summary>
internal static class WholeProcess
{
    private const int Rounds = 3;

    public static void Speed(string[] names)
    {
        string clip = Clip.Of();
        Console.WriteLine("| Method | frames/s | FFmpeg alone, frames/s | Share |\n|---|---|---|---|");
        foreach (Method method in Clip.Methods(names))
        {
            // The two take turns, so that a busy spell on the machine slows both.
            (double Alone, double Tool)[] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => (Clip.DecodeAlone(clip), Encode(clip, method)))];
            (double alone, double tool) = rounds.OrderBy(round => round.Alone / round.Tool).ElementAt(Rounds / 2);
            Console.WriteLine($"| `{method.Name}` | {Clip.Frames / tool:F0} | {Clip.Frames / alone:F0} | {alone / tool:F2} |");
        }
    }

    public static void Memory()
    {
        Console.WriteLine("| Frames | Seconds | Peak memory of the tool, MB |\n|---|---|---|");
        foreach (int frames in (int[])[Clip.Frames, 10 * Clip.Frames])
        {
            long peak = 0;
            double seconds = Encode(Clip.Of(frames: frames), new Stencil(), process =>
            {
                while (!process.WaitForExit(200))
                    peak = Math.Max(peak, PeakOf(process));
            });
            Console.WriteLine($"| {frames} | {seconds:F1} | {peak >> 20} |");
        }
    }

    public static double Encode(string clip, Method method, Action<Process>? watch = null) =>
        Clip.Run("dotnet", [Path.Combine(AppContext.BaseDirectory, "fsc-gpu.dll"), "encode", clip, "-o", "null", "--method", method.Name, "--display", Clip.DisplayFor(method).Name, "--device", "cpu", "--allow-flashing"], watch);

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}
