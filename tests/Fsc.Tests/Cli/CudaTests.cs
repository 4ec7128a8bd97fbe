using System.Text.RegularExpressions;

namespace Fsc.Tests;

/// <summary>The tool on CUDA, under a stand-in driver that runs our PTX on the CPU and fails on demand.</summary>
[Outside]
public sealed partial class CudaTests : IDisposable
{
    private const string Input = "pattern:scene,size=96x64,frames=12";

    private readonly Scratch scratch = new();

    private string[] Log => File.ReadAllLines(scratch["cuda.log"]);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_default_method_has_the_cpus_figures_with_no_race_and_no_divergent_uniform_branch()
    {
        scratch.Write("d.json", """{ "backlight": { "columns": 8, "rows": 6 } }""");
        Assert.Contains(
            "on cuda",
            Run($"encode {Input} --frames 3 --set first-steps=30 -d d.json -o gpu --device cuda").Succeeded().Output,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(Log, line =>
            line.StartsWith("ISSUE", StringComparison.Ordinal) || line.StartsWith("NOCTX", StringComparison.Ordinal)
        );
        Run($"encode {Input} --frames 3 --set first-steps=30 -d d.json -o cpu --device cpu").Succeeded();

        Figures cpu = Measure("cpu");
        Figures gpu = Measure("gpu");
        Close.Relative(cpu.Breakup, gpu.Breakup, 0.05);
        Close.Relative(cpu.Power, gpu.Power, 0.05);
        Close.Relative(cpu.Error, gpu.Error, 0.1);
    }

    [Theory]
    [InlineData("M_VERSIONED=1")] // Only libcuda.so.1 exists.
    [InlineData("M_REGERR=801")] // Pages cannot be locked.
    public void An_awkward_driver_still_gives_the_cpus_planes(string quirk)
    {
        Run($"encode {Input} -m rgb -o gpu --device cuda", quirk).Succeeded();
        Run($"encode {Input} -m rgb -o cpu --device cpu").Succeeded();

        Close.All(LastFrame("cpu").LcCodes(), LastFrame("gpu").LcCodes(), 1);
    }

    [Theory]
    [InlineData("M_CTXERR=46", "busy")]
    [InlineData("M_CTXERR=2", "out of memory")]
    [InlineData("M_JITERR=1", "cannot compile the kernel")]
    [InlineData("M_JITERR=1", "ptxas")]
    [InlineData("M_MB=10", "out of memory")]
    public void A_drivers_error_is_one_line_that_names_the_cause(string fault, string cause)
    {
        Run("encode pattern:scene,size=1920x1080,frames=2 -m rgb -o out --device cuda", fault).Refused(1, cause);
        Assert.False(Path.Exists(scratch["out"]));
    }

    [Fact]
    public void A_time_out_keeps_the_frames_so_far()
    {
        Outcome outcome = Run($"encode {Input} -m rgb -o out --device cuda", "M_TDR=30");

        outcome.Refused(1, "timed out");
        using var kept = Recording.Open(Path.Combine(scratch.Folder, KeptPath().Match(outcome.Errors).Groups[1].Value));
        Assert.False(kept.Complete);
        Assert.InRange(kept.Frames, 1, 11);
    }

    [Fact]
    public void Auto_takes_the_cpu_for_a_short_job_and_says_why_only_when_asked()
    {
        Assert.Equal("", Run($"encode {Input} -m rgb -o null").Succeeded().Errors);
        Assert.Matches("on cpu.*short", Run($"encode {Input} -m rgb -o null --verbose").Succeeded().Errors);
        Assert.False(File.Exists(scratch["cuda.log"]), "The driver was started.");
    }

    [Theory]
    [InlineData("M_REGERR=801", "picks cuda")]
    [InlineData("M_CTXERR=46", "picks cpu")]
    [InlineData("M_DRY=1", "picks cpu")] // It runs no kernel, so it gets the known frame wrong.
    public void Auto_takes_a_gpu_only_if_it_computes_the_known_frame(string quirk, string choice) =>
        Assert.Contains(
            choice,
            Run("devices", quirk, "OCL_ICD_VENDORS=none").Succeeded().Output,
            StringComparison.Ordinal
        );

    [Theory] // One thread for each rank would read 8,192 bins, and 1,024 tasks would read 4,000 values each.
    [InlineData("evaluate pattern:ramp,size=1920x1080 -m max")]
    [InlineData("encode pattern:ramp,size=1920x1080 -m imf -o null")]
    [InlineData("encode pattern:ramp,size=1920x1080 -m spatio-temporal -o null")]
    public void No_thread_is_long_enough_to_hold_up_a_large_gpu(string command)
    {
        Run($"{command} --frames 1 --device cuda", "M_CHECK=0").Succeeded();

        int[] loads =
        [
            .. Log.Select(line => Loads().Match(line))
                .Where(match => match.Success)
                .Select(match => int.Parse(match.Groups[1].Value, null)),
        ];
        Assert.InRange(loads.Max(), 1, 1000);
    }

    [GeneratedRegex("frames so far are in '(.*)'")]
    private static partial Regex KeptPath();

    [GeneratedRegex(@"^LAUNCH .* loads=(\d+)")]
    private static partial Regex Loads();

    private Outcome Run(string commandLine, params string[] settings) =>
        Tool.RunProgram(
            Needs.CudaStandIn(),
            [Tool.Host, Tool.Assembly, .. commandLine.Split(' ')],
            scratch.Folder,
            [("M_LOG", "cuda.log"), .. settings.Select(setting => (setting.Split('=')[0], setting.Split('=')[1]))]
        );

    private FieldPlanes LastFrame(string name)
    {
        using var recording = Recording.Open(scratch[name]);
        var planes = new FieldPlanes(recording.Run.Layout);
        recording.Read(recording.Frames - 1, planes);
        return planes;
    }

    private Figures Measure(string name)
    {
        using Engine engine = BackEnds.Cpu();
        using var recording = Recording.Open(scratch[name]);
        using var source = TestPattern.Parse(Input.Split(':')[1]);
        using var simulation = new Simulation(engine, recording, source.Format, new());
        var frame = new Frame(source.Format);
        for (int i = 0; i < recording.Frames && source.Read(frame, default); i++)
        {
            simulation.Show(frame);
            simulation.Evaluator.Measure();
        }

        return simulation.Evaluator.Mean!;
    }
}
