using System.Diagnostics;

namespace Fsc.Tests;

/// <summary>An X server in memory, and the programs that a test runs on it.</summary>
public sealed class VirtualScreen : IDisposable
{
    private readonly List<Process> processes = [];
    private readonly Scratch scratch;
    private readonly string size;

    public VirtualScreen(Scratch scratch, string size)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs an X server");
        Needs.That(File.Exists("/usr/bin/Xvfb") && File.Exists("/usr/bin/xdotool"), "needs Xvfb and xdotool");
        this.scratch = scratch;
        this.size = size;
        processes.Add(
            Tool.Start(
                "Xvfb",
                ["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-nocursor", "-screen", "0", size + "x24"]
            )
        );
        Name = ":" + processes[0].StandardOutput.ReadLine();
    }

    public string Name { get; }

    /// <summary>What points a program at this screen.</summary>
    public (string Name, string Value)[] Environment => [("DISPLAY", Name), ("SDL_VIDEO_DRIVER", "x11"), .. Extra];

    /// <summary>More variables for its programs.</summary>
    public (string Name, string Value)[] Extra { get; init; } = [];

    public static void Await(string what, Func<bool> condition) =>
        Assert.True(SpinWait.SpinUntil(condition, TimeSpan.FromMinutes(1)), $"The window never showed {what}.");

    public Process Play(params string[] arguments)
    {
        processes.Add(Tool.Start(Tool.Host, [Tool.Assembly, "play", .. arguments], scratch.Folder, Environment));
        return processes[^1];
    }

    public string Run(string program, params string[] arguments) =>
        Tool.RunProgram(program, arguments, scratch.Folder, Environment).Succeeded().Output;

    /// <summary>The id of the window whose title matches a pattern, once there is one.</summary>
    public string AwaitWindow(string title)
    {
        // Not with --sync: xdotool dies if a window is destroyed while it searches, as happens while SDL starts.
        string[] search = ["search", "--name", title];
        string id = "";
        Await($"the title {title}", () => (id = Search()) != "");
        return id;

        string Search() => Tool.RunProgram("xdotool", search, scratch.Folder, Environment).Output.Trim();
    }

    /// <summary>The RGB bytes of the top left part of the screen, or of all of it.</summary>
    public byte[] Screenshot(string? part = null) =>
        File.ReadAllBytes(
            scratch.FFmpeg(
                $"-f x11grab -draw_mouse 0 -video_size {part ?? size} -i {Name} -frames:v 1 -pix_fmt rgb24 -f rawvideo",
                "shot.raw"
            )
        );

    public void Dispose()
    {
        foreach (Process process in Enumerable.Reverse(processes))
        {
            Tool.RunProgram("sh", ["-c", process.HasExited ? ":" : $"kill {process.Id}"]);
            process.WaitForExit(15_000);
            process.Dispose();
        }

        processes.Clear();
    }
}
