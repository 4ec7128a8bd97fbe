using System.Diagnostics;
using System.Text;

namespace Fsc.Tests;

public sealed record Outcome(int Code, string Output, string Errors)
{
    public Outcome Succeeded()
    {
        Assert.True(Code == 0, $"exit code {Code}: {Errors}");
        return this;
    }

    /// <summary>Nothing on standard output, and one line on standard error that names the cause.</summary>
    public void Refused(int code, string cause)
    {
        Assert.Contains(
            cause,
            Assert.Single(Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)),
            StringComparison.Ordinal
        );
        Assert.Equal((code, ""), (Code, Output));
    }
}

/// <summary>Runs fsc-gpu as a user does, outside the tests' own process.</summary>
public static class Tool
{
    /// <summary>A program that takes longer has hung.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    /// <summary>In its own folder, where a release build has compiled it ahead of time.</summary>
    public static string Assembly { get; } =
        Path.Combine(
            Needs.Root,
            "src",
            "Fsc.Cli",
            Path.GetRelativePath(Path.Combine(Needs.Root, "tests", "Fsc.Tests"), AppContext.BaseDirectory),
            "fsc-gpu.dll"
        );

    public static string Host =>
        Path.GetFullPath(
            Path.Combine(
                System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(),
                "..",
                "..",
                "..",
                OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"
            )
        );

    public static Outcome Run(params string[] arguments) => RunIn(Environment.CurrentDirectory, arguments);

    public static Outcome RunIn(Scratch folder, params string[] arguments) => RunIn(folder.Folder, arguments);

    public static Outcome RunProgram(
        string program,
        string[] arguments,
        string? folder = null,
        params (string Name, string Value)[] environment
    )
    {
        using Process process = Start(program, arguments, folder, environment);
        process.StandardInput.Close();
        return Finish(process);
    }

    public static Process Start(
        string program,
        string[] arguments,
        string? folder = null,
        params (string Name, string Value)[] environment
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            WorkingDirectory = folder,
        };
        foreach ((string name, string value) in environment)
            start.Environment[name] = value;
        return Process.Start(start)!;
    }

    public static Outcome Finish(Process process)
    {
        Task<string> output = Drain(process.StandardOutput);
        Task<string> errors = Drain(process.StandardError);
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail("The program hung.");
        }

        return new(process.ExitCode, output.Result.ReplaceLineEndings("\n"), errors.Result.ReplaceLineEndings("\n"));
    }

    private static Outcome RunIn(string folder, string[] arguments) =>
        WarmTool.Suits(arguments)
            ? WarmTool.Run(folder, arguments)
            : RunProgram(Host, [Assembly, .. arguments], folder);

    // Not on the thread pool, whose threads the waiting tests hold.
    private static Task<string> Drain(StreamReader reader) =>
        Task.Factory.StartNew(
            reader.ReadToEnd,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
}
