using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Text;

namespace Fsc.Cli;

/// <summary>Parses the command line, and turns every failure into one line and an exit code.</summary>
internal static class Program
{
    internal const int Failed = 1;
    internal const int WrongUsage = 2;

    private static async Task<int> Main(string[] args)
    {
        WarmUp.Settings();
        Console.OutputEncoding = new UTF8Encoding(false);
        RootCommand root = NewRoot();

        // A leading @ is part of a file's name, not a list of arguments.
        ParseResult parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new() { ResponseFileTokenReplacer = null }
        );
        if (parsed.Errors.Count > 0 && parsed.Action is not HelpAction)
        {
            string command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            string problem = parsed.UnmatchedTokens is [string unknown, ..]
                ? $"Unknown command or argument '{unknown}'."
                : parsed.Errors[0].Message;
            Messages.Error($"{problem} See 'fsc-gpu {command}--help'.");
            return WrongUsage;
        }

        try
        {
            // A command that takes no token has nothing to close, and ends at once.
            using Interruption? interruption = parsed.Action is AsynchronousCommandLineAction ? new() : null;
            int code = await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null },
                interruption?.Token ?? default
            );
            return args.Length == 0 ? WrongUsage : code;
        }
        catch (Exception error)
        {
            Messages.Error(Explain(error));
            if (Environment.GetEnvironmentVariable("FSC_TRACE") == "1")
                Console.Error.WriteLine(error);
            return error is SettingsException ? WrongUsage : Failed;
        }
    }

    internal static RootCommand NewRoot() =>
        new("Turns video into the LC and backlight planes of field-sequential and local-dimming LCDs.")
        {
            new EncodeCommand(),
            new PlayCommand(),
            new EvaluateCommand(),
            new SimulateCommand(),
            new CompareCommand(),
            new StudyCommand(),
            new TargetCommand(),
            new ExportCommand(),
            new ShadersCommand(),
            new DesignCommand(),
            new ProbeCommand(),
            new MethodsCommand(),
            new DisplaysCommand(),
            new TimingCommand(),
            new PatternsCommand(),
            new DevicesCommand(),
        };

    private static string Explain(Exception error) =>
        error switch
        {
            OperationCanceledException => "Interrupted.",
            FscException or IOException or UnauthorizedAccessException => error.Message,

            // This is how .NET reports a write past the largest file size.
            ArgumentOutOfRangeException { ParamName: "value" }
                when error.Message.Contains("file length", StringComparison.Ordinal) =>
                "A result is larger than its file system allows.",
            OutOfMemoryException => "There is not enough memory for this picture size.",
            _ => $"A fault in fsc-gpu itself ({error.GetType().Name}): {error.Message} Set FSC_TRACE=1 for details.",
        };
}
