using System.Diagnostics;

namespace Fsc.Benchmarks;

/// <summary>Times calls and whole processes.</summary>
internal static class Timing
{
    public static double Milliseconds(Action work)
    {
        long started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
    }

    /// <summary>Runs a program to its end. <paramref name="watch"/> is called once, while it runs.</summary>
    /// <returns>The seconds from start to exit.</returns>
    public static double RunProcess(string program, string[] arguments, Action<Process>? watch = null)
    {
        long started = Stopwatch.GetTimestamp();
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardInput = true,
                RedirectStandardError = true,
            }
        )!;
        process.BeginOutputReadLine();
        Task<string> errors = process.StandardError.ReadToEndAsync();
        watch?.Invoke(process);
        process.WaitForExit();
        return process.ExitCode == 0
            ? Stopwatch.GetElapsedTime(started).TotalSeconds
            : throw new InvalidOperationException($"{program} failed: {errors.Result}");
    }
}
