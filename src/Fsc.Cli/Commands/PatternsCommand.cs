namespace Fsc.Cli;

internal sealed class PatternsCommand : Command
{
    public PatternsCommand()
        : base("patterns", "List the test patterns, which serve wherever an input does.") => SetAction(_ => Print());

    private static void Print()
    {
        foreach (PatternInfo pattern in TestPattern.All)
        {
            string options = string.Concat(pattern.Options.Select(option => $",{option.Key}={option.Value}"));
            Console.WriteLine($"{pattern.Summary}\n  pattern:{pattern.Name}{options}\n");
        }
        Console.WriteLine("Defaults are shown; leave out what you do not change.");
    }
}
