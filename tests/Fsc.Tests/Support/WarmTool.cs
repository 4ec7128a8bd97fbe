using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace Fsc.Tests;

/// <summary>
/// Processes of the tool that each run one command after another. Most of a short command's time goes into compiling,
/// which they do only once. They end when the tests close their input.
/// </summary>
internal static class WarmTool
{
    // These take a process's standard streams, its main thread or a driver.
    private static readonly string[] NeedOwnProcess = ["-", "play", "light", "shaders", "devices", "cuda", "opencl"];

    private static readonly ConcurrentStack<Process> Idle = new();

    public static bool Suits(string[] arguments) => !arguments.Intersect(NeedOwnProcess).Any();

    public static Outcome Run(string folder, string[] arguments)
    {
        if (!Idle.TryPop(out Process? tool))
        {
            tool = Tool.Start(
                Tool.Host,
                [Tool.Assembly],
                null,
                ("DOTNET_STARTUP_HOOKS", typeof(WarmTool).Assembly.Location)
            );
        }
        string? line;
        using (new Timer(_ => tool.Kill(entireProcessTree: true), null, Tool.Patience, Timeout.InfiniteTimeSpan))
        {
            tool.StandardInput.WriteLine(JsonSerializer.Serialize<string[]>([folder, .. arguments]));
            line = tool.StandardOutput.ReadLine();
        }

        if (line is null)
            Assert.Fail($"The tool hung or crashed: {tool.StandardError.ReadToEnd()}");
        Idle.Push(tool);
        string[] answer = JsonSerializer.Deserialize<string[]>(line)!;
        return new(int.Parse(answer[0], CultureInfo.InvariantCulture), answer[1], answer[2]);
    }
}
