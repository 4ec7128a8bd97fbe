using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Fsc.Benchmarks;

switch (args)
{
    case ["whole", .. string[] methods]:
        Print(page => WholeProcess.Speed(methods, page));
        break;
    case ["motion", string folder]:
        MovingPhotographs.Print(folder);
        break;
    case ["tune", string name, string folder, string generations]
        when TuningSubject.All.FirstOrDefault(one => one.Name == name) is TuningSubject subject:
        new ConstantSearch(subject, folder).Print(int.Parse(generations, CultureInfo.InvariantCulture));
        break;
    case ["page", string path]:
        PerformancePage.Write(path);
        break;
    case ["reference", string path]:
        File.WriteAllText(path, ReferencePage.Text());
        break;
    case ["results", string path, string data]:
        await ResultsPage.WriteAsync(path, data);
        break;
    case ["play"]:
        await RealTime.PrintAsync();
        break;
    case ["sound", string minutes]:
        await SoundSync.PrintAsync(TimeSpan.FromMinutes(double.Parse(minutes, CultureInfo.InvariantCulture)));
        break;
    case ["film"]:
        await FilmPan.PrintAsync();
        break;
    case ["gl"]:
        Print(ShaderCosts.Write);
        break;
    case ["loop"]:
        Print(RenderLoop.Write);
        break;
    case ["frames"]:
        Print(PerformancePage.WriteFrames);
        break;
    case ["psf"]:
        Print(SpreadCosts.Write);
        break;
    case ["memory"]:
        Print(Growth.Write);
        break;
    case ["delta-e"]:
        AgainstScikitImage.Run();
        break;
    case ["micro", .. string[] options]:
        IConfig config = DefaultConfig
            .Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
            .WithArtifactsPath("artifacts/benchmarks");
        BenchmarkSwitcher
            .FromAssembly(typeof(Clip).Assembly)
            .Run(options.Length == 0 ? ["--filter", "*"] : options, config);
        break;
    default:
        Console.Error.WriteLine(
            """
            page FILE           writes the performance page, for every method, size and device
            reference FILE      writes the page of commands, methods, displays, patterns and metrics
            results FILE DATA   runs the studies on the public pictures and clips in DATA, and writes their page
            play                playback in real time: a minute of 1080p60, overload, live frames and seeks
            sound MINUTES       sound against picture, and memory, through SDL's disk driver (Linux)
            film                the breakup of a pan at 24 frames/s on a 60 Hz panel
            whole [METHOD...]   the tool's frame rate as a share of FFmpeg's decoding alone
            motion FOLDER       breakup at and away from the borders of two layers, made of PNG photographs
            tune SET FOLDER N   searches N generations for the optimiser's constants on a folder of photographs, and
                                prints an ablation. SET is three-fields, four-fields, two-fields, two-filters or dimming
            gl                  what a frame costs the CPU when shaders do its pixels
            loop                the frames of the headset sample
            frames              one frame by each method, vector width and layout of input
            psf                 what each shape of PSF costs
            memory              the tool's time and peak memory at ten times the frames, pixels, zones and cells
            delta-e             mean CIEDE2000 of a 1080p pair, against scikit-image
            micro [OPTIONS]     BenchmarkDotNet, with its own options
            FSC_BENCH_VIDEO names the footage that the clips are made from; without it, FFmpeg draws some.
            """
        );
        return 2;
}

return 0;

static void Print(Action<Markdown> write)
{
    var page = new Markdown();
    write(page);
    Console.Write(page);
}
