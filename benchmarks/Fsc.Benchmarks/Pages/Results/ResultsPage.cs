using System.Diagnostics;
using Fsc.Cli;
using static Fsc.Benchmarks.Markdown;

namespace Fsc.Benchmarks;

/// <summary>Runs every study in studies/, and writes docs/results.md.</summary>
internal static class ResultsPage
{
    // One folder serves all the studies, so a cell that several of them have is computed once.
    private const string Folder = "artifacts/results";

    public static async Task WriteAsync(string path, string data)
    {
        RequireEverything(data);
        (ResultSection Section, Study Study)[] studies = [.. ResultSections.All.Select(one => (one, Load(one, data)))];
        var page = new Markdown();
        WriteIntroduction(page);
        page.Paragraph(string.Join(" · ", ResultSections.All.Select(one => $"[{one.Stem}](#{one.Stem})")));

        using var engine = Engine.Create(DeviceKind.Cpu);
        var runner = new StudyRunner(engine, Folder);
        foreach ((ResultSection section, Study study) in studies)
        {
            long start = Stopwatch.GetTimestamp();
            StudyOutcome outcome = await runner.RunAsync(study);
            if (outcome.Failures.Count > 0)
                throw new FscException(string.Join(' ', outcome.Failures));
            section.Write(page, study, Folder, Path.GetDirectoryName(path) ?? "");
            Console.WriteLine(
                $"{section.Stem}: computed {outcome.Computed} cells and reused {outcome.Reused}, "
                    + $"in {Stopwatch.GetElapsedTime(start).TotalSeconds:F0} s"
            );
        }

        await File.WriteAllTextAsync(path, page.ToString());
    }

    // The studies take long, so what is missing is reported before the first of them starts.
    private static void RequireEverything(string data)
    {
        IEnumerable<string> stems = Directory
            .GetFiles("studies", "*.json")
            .Select(file => Path.GetFileNameWithoutExtension(file));
        if (stems.Except(ResultSections.All.Select(section => section.Stem)).FirstOrDefault() is string unlisted)
            throw new FscException($"The study '{unlisted}' needs an entry in {nameof(ResultSections)}.");
        IEnumerable<string> inputs = ResultSections.All.SelectMany(section => section.Material.In(data));
        if (inputs.FirstOrDefault(input => !PatternName.Is(input) && !Path.Exists(input)) is string missing)
            throw new FscException($"The studies need '{missing}'.");
    }

    private static Study Load(ResultSection section, string data)
    {
        var study = Study.Load(section.StudyFile);
        return study with
        {
            Inputs = [.. study.Inputs, .. section.Material.In(data)],

            // Nothing is shown on a screen.
            Methods = [.. study.Methods.Select(method => MethodFlags.WithConsent(method, allowFlashing: true))],
        };
    }

    private static void WriteIntroduction(Markdown page)
    {
        page.Heading(1, "Results");
        page.Paragraph($"This page is written by {Code(Command("results docs/results.md DATA"))}.");
        page.Paragraph(
            "Every figure is simulated, and is a mean over the inputs unless it says otherwise. `error` is the mean "
                + "CIEDE2000 for a still eye, and `breakup` for a moving one. Plain RGB and a full-on backlight have a "
                + "`power` of 1. To repeat one table, run `fsc-gpu study studies/NAME.json INPUTS -o FOLDER`."
        );
        page.Paragraph(
            "`DATA` is a folder of public data. The photographs, in `kodak/`, are the twelve odd-numbered ones of the "
                + $"Kodak suite. The clips are {Listed(StudyMaterial.Clips.Inputs.Select(Code))}: hills seen from a "
                + "car (AndroidX Media), *Big Buck Bunny* (Blender Foundation) and an HDR10 video (AndroidX Media). "
                + "The photographs, the first clip and the patterns were in view when the optimal methods' constants "
                + "were chosen."
        );
    }
}
