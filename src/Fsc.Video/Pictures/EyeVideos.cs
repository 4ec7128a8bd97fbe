using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace Fsc.Video;

/// <summary>
/// Writes the target and what both eyes see as lossless PQ videos in absolute light, with the viewing geometry in the
/// form that ColorVideoVDP reads.
/// </summary>
internal sealed class EyeVideos : IDisposable
{
    public const string ModelName = "fsc";

    private const string ModelsFile = "display_models.json";
    private const double MetresPerInch = 0.0254;

    // Any size gives the same pixels a degree, where the display states none.
    private const double UsualDiagonal = 30;

    // The side of the picture in which flashing is looked for.
    private const int GuardSide = 64;

    // The videos hold all the light already, so the metric must not clip it or add a black level of its own.
    private const double NoBlackLevel = 1e9;

    // ColorVideoVDP needs the container to state the number of frames and the matrix. Matroska lacks one, AVI the
    // other.
    private const string Coding =
        "-vf setparams=color_primaries=bt2020:color_trc=smpte2084:colorspace=bt2020nc:range=tv "
        + "-color_primaries bt2020 -color_trc smpte2084 -colorspace bt2020nc -color_range tv -c:v ffv1 "
        + "-movflags +write_colr -f mov";

    private static readonly (string Name, Sight Sight)[] Views =
    [
        ("target.mov", Sight.Target),
        ("still.mov", Sight.StillEye),
        ("moving.mov", Sight.MovingEye),
    ];

    private readonly Evaluator evaluator;
    private readonly string folder;
    private readonly List<DraftFile> files = [];
    private readonly List<FFmpegProcess> writers = [];
    private readonly FlashGuard? guard;
    private readonly Cadence cadence;

    // Each view of the frame before, and the picture that the guard saw of it.
    private readonly ushort[][] codes;
    private Canvas? glance;

    public EyeVideos(Evaluator evaluator, string folder, double frameRate, bool overwrite, bool allowFlashing)
    {
        this.evaluator = evaluator;
        this.folder = folder;
        PlaneLayout layout = evaluator.Run.Layout;
        codes = [.. Views.Select(_ => new ushort[3 * layout.Width * layout.Height])];
        cadence = new(frameRate);
        guard = allowFlashing ? null : new(frameRate);
        try
        {
            foreach (string name in Names)
                files.Add(new(Path.Combine(folder, name), overwrite));
            foreach (DraftFile file in files[..Views.Length])
            {
                var input = FFmpegArguments.RawInput("yuv444p16le", layout.Width, layout.Height, frameRate, "pipe:0");
                writers.Add(
                    FFmpegProcess.FFmpeg([.. input, .. Coding.Split(' '), "-y", FFmpegProcess.FileUrl(file.Draft)])
                );
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public static string[] Names => [.. Views.Select(view => view.Name), ModelsFile];

    /// <summary>Adds the frame that the evaluator has on show. The one before is held until its time.</summary>
    public void Add(double seconds)
    {
        long? repeats = cadence.Place(seconds);
        for (long repeat = 0; repeat < repeats; repeat++)
            Send();
        glance = guard is null ? null : Canvas.Of(evaluator, new(Sight.StillEye), new(GuardSide, GuardSide));
        for (int view = 0; view < Views.Length; view++)
            evaluator.ReadPq(new(Views[view].Sight), codes[view].AsSpan());
        if (repeats is not null)
            Send();
    }

    /// <summary>Ends the files, and gives them their names.</summary>
    public void Finish(string conditions)
    {
        foreach (((string name, _), FFmpegProcess writer) in Views.Zip(writers))
            writer.FinishWriting(Path.Combine(folder, name));
        File.WriteAllText(
            files[^1].Draft,
            new JsonObject { [ModelName] = Model(conditions) }.ToJsonString(JsonSection.Readable)
        );
        files.ForEach(file => file.Publish());
    }

    public void Dispose()
    {
        writers.ForEach(writer => writer.Dispose());
        files.ForEach(file => file.Dispose());
    }

    private void Send()
    {
        guard?.RequireSteady(glance!, "The videos", "them");
        for (int view = 0; view < Views.Length; view++)
            writers[view].Send(MemoryMarshal.AsBytes(codes[view].AsSpan()), Path.Combine(folder, Views[view].Name));
    }

    private JsonObject Model(string conditions)
    {
        DisplayModel display = evaluator.Display;
        PlaneLayout layout = evaluator.Run.Layout;
        double diagonal = display.Panel.Diagonal ?? UsualDiagonal;
        double metresPerPixel = diagonal * MetresPerInch / double.Hypot(layout.Width, layout.Height);
        return JsonSection.Object(
            ("name", display.Name),
            ("colorspace", "BT.2020-PQ"),
            ("resolution", new JsonArray(layout.Width, layout.Height)),
            ("viewing_distance_meters", double.RadiansToDegrees(display.PixelsPerDegree()) * metresPerPixel),
            ("diagonal_size_inches", diagonal),
            ("max_luminance", PqCurve.MaxLuminance),
            ("contrast", NoBlackLevel),
            ("E_ambient", 0),
            ("source", conditions)
        );
    }
}
