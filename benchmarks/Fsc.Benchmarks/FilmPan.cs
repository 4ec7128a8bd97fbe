namespace Fsc.Benchmarks;

/// <summary>
/// A film's pan of 480 pixels a second on a 60 Hz panel, as an eye sees it that follows smoothly. The target is the
/// same scene drawn at the panel's rate, so judder counts as well as colour fringes.
/// </summary>
internal static class FilmPan
{
    private const int FilmFrames = 24;
    private const int PanelFrames = 60;

    // The first frame of the film has no estimate of motion.
    private const int FirstMeasured = 5;

    private static readonly DisplayModel Display = DisplayModel.Load("study-fsc");

    public static async Task PrintAsync()
    {
        using var engine = Engine.Create(DeviceKind.Cpu);
        Console.WriteLine(
            "| Method | Not moved | Moved by the film's time | Moved by the panel's time |\n|---|---|---|---|"
        );
        foreach (string name in (string[])["rgb", "optimal-3"])
        {
            Method plain = MethodList.Parse(name);
            Method moved = plain.With("motion", "estimate");
            Console.WriteLine(
                $"| `{name}` | {Breakup(engine, plain, await PlayedAsync(engine, plain))} "
                    + $"| {Breakup(engine, moved, Repeated(engine, moved))} "
                    + $"| {Breakup(engine, moved, await PlayedAsync(engine, moved))} |"
            );
        }
    }

    private static TestPattern Scene(int rate) =>
        TestPattern.Parse($"scene,size=960x540,rate={rate},frames={rate},speed={480 / rate}");

    private static async Task<List<FieldPlanes>> PlayedAsync(Engine engine, Method method)
    {
        List<FieldPlanes> shown = [];
        using TestPattern film = Scene(FilmFrames);
        var device = new Watcher(planes =>
        {
            shown.Add(new(planes.Layout));
            planes.CopyTo(shown[^1]);
        });
        await new Player { Clock = PlaybackClock.CreateSimulated() }.PlayAsync(engine, Display, method, film, device);
        return shown;
    }

    /// <summary>
    /// Each frame is encoded once, as for a recording, and then fills three and two of the panel's by turns.
    /// </summary>
    private static List<FieldPlanes> Repeated(Engine engine, Method method)
    {
        List<FieldPlanes> shown = [];
        using TestPattern film = Scene(FilmFrames);
        using var encoder = new FrameEncoder(engine, Display, method, film.Format);
        var frame = new Frame(film.Format);
        for (int index = 0; film.Read(frame, default); index++)
            shown.AddRange(Enumerable.Repeat(encoder.Encode(frame), 3 - index % 2));
        return shown;
    }

    /// <summary>The mean over the panel's frames, and the worst of them.</summary>
    private static string Breakup(Engine engine, Method method, List<FieldPlanes> shown)
    {
        using TestPattern truth = Scene(PanelFrames);
        using var encoder = new FrameEncoder(engine, Display, method, truth.Format);
        using var evaluator = new Evaluator(
            engine,
            encoder.Run,
            truth.Format,
            new() { Eye = new() { Kind = EyeMovement.Following } }
        );
        var frame = new Frame(truth.Format);
        List<double> each = [];
        foreach (FieldPlanes planes in shown)
        {
            truth.Read(frame, default);
            evaluator.Show(frame, planes);
            each.Add(evaluator.Measure().Breakup);
        }

        return $"{each.Skip(FirstMeasured).Average():F2} ({each.Skip(FirstMeasured).Max():F2})";
    }
}
