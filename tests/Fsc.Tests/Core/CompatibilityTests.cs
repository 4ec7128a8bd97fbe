namespace Fsc.Tests;

/// <summary>Files that past releases stored. They never change: every later release must open them whole.</summary>
public class CompatibilityTests
{
    private static readonly string Folder = Path.Combine(Needs.Root, "tests", "stored", "format-1");

    // These use the keys that release 0.2 added.
    private static readonly string Second = Path.Combine(Needs.Root, "tests", "stored", "release-0.2");

    // And these, those of 0.3.
    private static readonly string Third = Path.Combine(Needs.Root, "tests", "stored", "release-0.3");

    // They hold two frames of pattern:patch,size=8x4,width=2,colour=yellow under rgb, on display.json.
    [Theory, InlineData("recording"), InlineData("recording.mkv")]
    public void A_recording_opens_whole(string name)
    {
        using Recording recording = StoredRecording.Open(Path.Combine(Folder, name));
        var planes = new FieldPlanes(recording.Run.Layout);
        recording.Read(1, planes);

        Assert.Equal(
            ("rgb", "RGB", true, 60),
            (recording.Run.Method, recording.Run.Options["order"], recording.Complete, recording.Run.FrameRate)
        );
        Assert.Equal([0, 1 / 60.0], recording.Times);
        Assert.Equal(DisplayModel.Load(Path.Combine(Folder, "display.json")), recording.Run.Display);
        Assert.Equal(
            [
                .. from field in Enumerable.Range(0, 3)
                from i in Enumerable.Range(0, 32)
                select (field, i % 8, i / 8) is (< 2, 3 or 4, 1 or 2) ? 1023 : 0,
            ],
            planes.LcCodes()
        );
        Assert.Equal(
            [
                .. from field in Enumerable.Range(0, 3)
                from led in Enumerable.Range(0, 6)
                select led % 3 == field ? 4095 : 0,
            ],
            planes.BlCodes()
        );
    }

    [Fact]
    public void A_display_file_opens_whole() =>
        Assert.Equal(
            new DisplayModel
            {
                Name = "bench",
                Panel = new()
                {
                    Width = 8,
                    Height = 4,
                    Diagonal = 10,
                    Bits = 10,
                    Curve = new([
                        [0, 0],
                        [512, 20],
                        [1023, 100],
                    ]),
                },
                Backlight = new()
                {
                    Columns = 2,
                    Psf = new LorentzianSpread(0.9),
                    Channels = new([
                        [5, 4, 3],
                        [2, 1, 0],
                    ]),
                    DotCorrection = new([
                        [60, 61, 62],
                        [63, 59, 58],
                    ]),
                },
                ViewingDistance = 0.5,
                PeakLuminance = 300,
                Power = new(1, 5),
                Timing = new() { Addressing = 1.2, Settling = 1 },
            },
            DisplayModel.Load(Path.Combine(Folder, "display.json"))
        );

    [Fact]
    public async Task A_studys_cells_open_whole_and_are_stale()
    {
        using var scratch = new Scratch();
        CopyCells(Folder, scratch);
        using Engine engine = BackEnds.Cpu();
        const string Reason = "computed by Fsc.Gpu 0.1.0, with no record of its build";
        var keeper = new StudyRunner(engine, scratch.Folder) { KeepStale = true };

        StudyOutcome outcome = await keeper.RunAsync(
            Study.Load(Path.Combine(Folder, "study.json")),
            TestContext.Current.CancellationToken
        );

        Assert.Equal((0, 2), (outcome.Computed, outcome.Reused));
        Assert.Equal(
            File.ReadAllLines(Path.Combine(Folder, "study", "results.csv"))
                .Select(row => row.Replace("threads)", $"threads); stale: {Reason}", StringComparison.Ordinal)),
            File.ReadAllLines(scratch["results.csv"])
        );

        // Beside a new cell, they leave the figures that they lack empty.
        Study study = Study.Load(Path.Combine(Folder, "study.json"));
        await keeper.RunAsync(study with { Methods = [.. study.Methods, new Drgb()] });
        Dictionary<string, string>[] rows = Csv.Rows(scratch["results.csv"]);
        Assert.Equal([true, true, false], rows.Select(row => row["errorP999"] == ""));
        Assert.Equal(["", "", "0"], rows.Select(row => row["worstFrame"]));

        // Unless they are kept, they are computed again, once, in the same files.
        List<string> warnings = [];
        var runner = new StudyRunner(engine, scratch.Folder) { Warn = warnings.Add };
        Assert.Equal(2, (await runner.RunAsync(study)).Computed);
        Assert.Equal(2, (await runner.RunAsync(study)).Reused);
        Assert.Equal([$"Computing 2 stale cells of '{study.Inputs[0]}' again: {Reason}."], warnings);
        Assert.Equal(3, Directory.GetFiles(scratch["cells"]).Length);
        Assert.Equal(["0", "0"], Csv.Rows(scratch["results.csv"]).Select(row => row["worstFrame"]));
    }

    [Fact] // One frame of the same yellow patch under two-filter, which lights magenta and then green.
    public void A_recording_with_listed_filters_and_a_white_led_opens_whole()
    {
        using Recording recording = Recording.Open(Path.Combine(Second, "recording"));
        var planes = new FieldPlanes(recording.Run.Layout);
        recording.Read(0, planes);
        DisplayModel display = recording.Run.Display;

        Assert.Equal(DisplayModel.Load(Path.Combine(Second, "display.json")), display);
        Assert.Equal(
            (
                new MeasuredTable([
                    [1, 1, 0],
                    [0, 1, 1],
                ]),
                0.02
            ),
            (display.Panel.FilterList, display.Panel.Reflectance)
        );
        Assert.Equal(
            new Backlight
            {
                Leds = LedKind.Rgbw,
                Columns = 2,
                Psf = new BoxSpread(),
                Efficacy = new(30, 60, 10, 100),
                Wiring = new()
                {
                    Start = Corner.BottomRight,
                    Along = WiringLines.Columns,
                    Serpentine = true,
                    Order = "grb",
                    Skip = 1,
                    Delay = 5,
                },
            },
            display.Backlight
        );
        Assert.Equal([4095, 0, 4095, 4095, 0, 4095, 0, 4095, 0, 0, 4095, 0], planes.BlCodes());

        // Red passes the yellow subpixel, and green passes both.
        Assert.Equal([255, 0, 255, 255], planes.LcCodes().Chunk(32).Select(plane => plane[8 + 3]));
    }

    [Fact] // One frame of the yellow patch under rgb.
    public void A_recording_of_an_uneven_panel_opens_whole()
    {
        using Recording recording = Recording.Open(Path.Combine(Third, "recording"));
        var planes = new FieldPlanes(recording.Run.Layout);
        recording.Read(0, planes);
        DisplayModel display = recording.Run.Display;

        Assert.Equal(DisplayModel.Load(Path.Combine(Third, "display.json")), display);
        Assert.Equal((6, true), (display.Panel.Bits, display.Panel.Dither));
        Assert.Equal(
            new Backlight
            {
                Columns = 2,
                Gains = new([
                    [1, 1, 1],
                    [1, 1.25, 1],
                ]),
                Current = new()
                {
                    Led = new([
                        [0.02],
                        [0.015],
                        [0.01],
                    ]),
                    Idle = 0.001,
                    Limit = 2,
                },
                Wiring = new() { Rate = 400 },
            },
            display.Backlight
        );
        Assert.Equal(
            new PanelTiming
            {
                Addressing = 1,
                Response = 0.5,
                Fall = 0.75,
                ByRow = true,
                FieldLengths = new([
                    [4],
                    [5],
                    [3],
                ]),
            },
            display.Timing
        );

        // The green LED that is 1.25 times as bright gets 4095 / 1.25.
        Assert.Equal([4095, 4095, 4095, 3276, 4095, 4095], planes.BlCodes().Where(code => code > 0));
        Assert.Equal([63, 63, 0], planes.LcCodes().Chunk(32).Select(plane => plane[8 + 3]));
    }

    // The first has every kind of eye. The second is timed, is in degrees and varies a key.
    [Theory, InlineData("release-0.2", 3), InlineData("release-0.3", 2)]
    public async Task A_later_study_finds_its_cells(string release, int cells)
    {
        string folder = Path.Combine(Needs.Root, "tests", "stored", release);
        using var scratch = new Scratch();
        CopyCells(folder, scratch);
        using Engine engine = BackEnds.Cpu();

        StudyOutcome outcome = await new StudyRunner(engine, scratch.Folder) { KeepStale = true }.RunAsync(
            Study.Load(Path.Combine(folder, "study.json")),
            TestContext.Current.CancellationToken
        );

        Assert.Equal((0, cells), (outcome.Computed, outcome.Reused));
    }

    private static void CopyCells(string release, Scratch scratch)
    {
        Directory.CreateDirectory(scratch["cells"]);
        foreach (string cell in Directory.GetFiles(Path.Combine(release, "study", "cells")))
            File.Copy(cell, scratch[Path.Combine("cells", Path.GetFileName(cell))]);
    }
}
