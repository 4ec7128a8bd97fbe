using System.CommandLine;
using System.Text.RegularExpressions;
using static Fsc.Benchmarks.Markdown;
using Command = System.CommandLine.Command;

namespace Fsc.Benchmarks;

/// <summary>The tool's commands, their arguments and flags, and its exit codes.</summary>
internal static partial class CommandReference
{
    // An argument or flag that this many commands take, with the same help, stands once for them all.
    private const int FewestSharers = 3;

    public static void Write(Markdown page)
    {
        Leaf[] commands = [.. Leaves(Cli.Program.NewRoot(), "")];
        ILookup<Entry, string> takers = commands
            .SelectMany(command => command.Entries, (command, entry) => (command.Name, Entry: entry))
            .ToLookup(one => one.Entry, one => one.Name);
        Entry[] shared = [.. takers.Where(entry => entry.Count() >= FewestSharers).Select(entry => entry.Key)];

        page.Heading(2, "Commands");
        page.Paragraph("Every command takes `--help`, and `fsc-gpu --version` prints the release.");
        page.Table(
            ["Command", "What it does"],
            commands.Select(command => (string[])[Link(command.Name), Plain(command.Command.Description ?? "")])
        );
        foreach (Leaf command in commands)
            WriteCommand(page, command, shared);

        page.Heading(3, "Shared arguments and flags");
        foreach (IGrouping<string, Entry> group in shared.GroupBy(entry => Listed(takers[entry].Select(Code))))
        {
            page.Paragraph($"For {group.Key}:");
            WriteEntries(page, group);
        }

        WriteExitCodes(page);
    }

    private static IEnumerable<Leaf> Leaves(Command parent, string prefix) =>
        parent.Subcommands.SelectMany(command =>
            command.Subcommands.Count > 0
                ? Leaves(command, $"{prefix}{command.Name} ")
                : [new Leaf(prefix + command.Name, command)]
        );

    private static string Link(string command) => $"[{Code(command)}](#fsc-gpu-{command.Replace(' ', '-')})";

    private static void WriteCommand(Markdown page, Leaf command, Entry[] shared)
    {
        page.Heading(3, $"fsc-gpu {command.Name}");
        Entry[] own = [.. command.Entries.Except(shared)];
        string[] others = [.. command.Entries.Intersect(shared).Select(entry => entry.Name)];
        WriteEntries(page, own);
        if (others.Length > 0)
            page.Paragraph($"[Shared with other commands](#shared-arguments-and-flags): {Codes(others)}.");
        else if (own.Length == 0)
            page.Paragraph("It takes no arguments or flags.");
    }

    private static void WriteEntries(Markdown page, IEnumerable<Entry> entries) =>
        page.Table(
            ["Argument or flag", "Meaning", "Default"],
            entries.Select(entry => (string[])[entry.Usage, Plain(entry.Help), Plain(entry.Default)])
        );

    private static void WriteExitCodes(Markdown page)
    {
        page.Heading(3, "Exit codes");
        page.Table(
            ["Code", "Meaning"],
            [
                ["0", "Done"],
                [
                    $"{Cli.Program.Failed}",
                    "Failed: a missing or unreadable file, no FFmpeg, no such device, a full disk, an interruption",
                ],
                [
                    $"{Cli.Program.WrongUsage}",
                    "Wrong usage: an unknown flag, method, option or display name, "
                        + "or a method that does not suit the display",
                ],
            ]
        );
        page.Paragraph("An error is reported in one line. Set `FSC_TRACE=1` to see its stack trace as well.");
    }

    private static Entry EntryOf(Argument argument)
    {
        string usage = argument.Name + (argument.Arity.MaximumNumberOfValues > 1 ? "..." : "");
        return EntryOf(argument, Code(usage), isRequired: argument.Arity.MinimumNumberOfValues > 0);
    }

    private static Entry EntryOf(Option flag)
    {
        string value = flag.ValueType == typeof(bool) ? "" : $" {flag.HelpName ?? "VALUE"}";
        return EntryOf(flag, Codes([.. flag.Aliases.Order(StringComparer.Ordinal), flag.Name + value]), flag.Required);
    }

    private static Entry EntryOf(Symbol symbol, string usage, bool isRequired)
    {
        string help = symbol.Description ?? "";
        string usual = isRequired ? "required" : StatedDefault().Match(help).Groups["value"].Value;
        return new(symbol.Name, usage, StatedDefault().Replace(help, ""), usual);
    }

    [GeneratedRegex(@" ?\[default: (?<value>.*)\]")]
    private static partial Regex StatedDefault();

    /// <summary>A command that can be run, by its full name.</summary>
    private sealed record Leaf(string Name, Command Command)
    {
        public IEnumerable<Entry> Entries =>
            Command.Arguments.Select(EntryOf).Concat(Command.Options.Where(flag => !flag.Hidden).Select(EntryOf));
    }

    /// <summary>An argument or a flag. Commands share one only if they agree in all of this.</summary>
    private sealed record Entry(string Name, string Usage, string Help, string Default);
}
