using System.Reflection;
using System.Text.Json;

/// <summary>
/// The tool's side of <see cref="Fsc.Tests.WarmTool"/>. The runtime finds it by this name, outside any namespace, and
/// calls it before the tool's own entry point.
/// </summary>
internal static class StartupHook
{
    /// <summary>Takes lines of [folder, arguments…], and answers each with [exit code, output, errors].</summary>
    public static void Initialize()
    {
        using var requests = new StreamReader(Console.OpenStandardInput());
        using var answers = new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true };
        using StringWriter output = new(),
            errors = new();
        Console.SetOut(output);
        Console.SetError(errors);
        Func<string[], int> main = Assembly.GetEntryAssembly()!.EntryPoint!.CreateDelegate<Func<string[], int>>();
        string home = Environment.CurrentDirectory;
        while (requests.ReadLine() is string line)
        {
            string[] request = JsonSerializer.Deserialize<string[]>(line)!;
            Environment.CurrentDirectory = request[0];
            int code = main(request[1..]);
            Environment.CurrentDirectory = home;
            answers.WriteLine(JsonSerializer.Serialize<string[]>([$"{code}", Take(output), Take(errors)]));
        }

        Environment.Exit(0);
    }

    private static string Take(StringWriter writer)
    {
        string text = writer.ToString();
        writer.GetStringBuilder().Clear();
        return text.ReplaceLineEndings("\n");
    }
}
