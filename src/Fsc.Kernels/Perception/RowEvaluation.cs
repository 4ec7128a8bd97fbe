namespace Fsc.Kernels;

/// <summary>
/// Takes a frame from codes to sums one row at a time, so that on a CPU no picture ever leaves the cache. It runs the
/// same kernels as <see cref="Scene"/> does on whole pictures, and gives the same bits.
/// </summary>
/// <remarks>
/// The eye is fixed on the brightest field, which is known only once all rows have been emitted. That field seldom
/// changes, so the last frame's is assumed, and the rows are done again if it was wrong.
/// </remarks>
internal sealed unsafe class RowEvaluation(
    Workspace memory,
    RunInfo run,
    Scene scene,
    MapSummary error,
    MapSummary breakup,
    FigureMeter dimming
) : IHostPass
{
    // The rows of the target that are decoded at once.
    private const int BandRows = 16;

    // Besides the fields, a row has three planes each for the target and the two eyes, and the two maps.
    private const int OtherPlanes = 3 * 3 + 2;

    // A cache line more between the planes keeps them out of each other's cache sets.
    private const int SpareFloats = 16;

    private readonly PlaneLayout layout = run.Layout;
    private readonly Triple toLuminance = run.Display.Primaries.ToXyz().Row2;
    private readonly LabSpace lab = new(memory, run.Display.Primaries);
    private readonly int pitch = PitchOf(run.Layout);
    private ShownFrame? frame;
    private IPendingRows? pending;
    private bool isLightOnly;
    private bool hasFixated;

    /// <summary>Whether each row of the retina sees only its own row of one frame, and a row fits the cache.</summary>
    public static bool Suits(Engine engine, PlaneLayout layout, EyeMotion eye) =>
        !engine.IsGpu
        && eye is { Kind: EyeMovement.Pursuit or EyeMovement.Tracking, Frames: 1 }
        && eye.Margins().Y == 0
        && (3 * layout.Fields * RowLight.GroupRows + OtherPlanes + 3 * BandRows / 2) * PitchOf(layout)
            <= Workers.ScratchFloats;

    /// <summary>Writes the mean light of each field's colours, and fixes the eye on the brightest field.</summary>
    public void MeasureLight(View<float> fieldLight) => RunRows(fieldLight, lightOnly: true);

    /// <summary>Does that too, and writes the summaries of CIEDE2000 and the statistics of dimming.</summary>
    public void Measure(View<float> fieldLight, View<float> errors, View<float> breakups, View<float> dimmed)
    {
        if (!hasFixated)
            MeasureLight(fieldLight);
        int assumed;
        do
        {
            assumed = *scene.Retina.FixatedField.Host;
            scene.Decoder.Begin(scene.Light().Frame, scene.Light().Format);
            pending = scene.Decoder.Full.TakePending();
            RunRows(fieldLight, lightOnly: false);
            error.ReduceRows(errors);
            breakup.ReduceRows(breakups);
        } while (assumed != *scene.Retina.FixatedField.Host);
        dimming.Reduce(dimmed);
    }

    public void Run<T>(int part, Span<float> scratch)
        where T : struct, ILanes<T>
    {
        float* free = (float*)Unsafe.AsPointer(ref scratch[0]);
        float* groupRows = Take(ref free, 3 * layout.Fields * RowLight.GroupRows).Values.Host;
        FloatPlanes target = Take(ref free, 3);
        FloatPlanes eyes = Take(ref free, 2 * 3);
        FloatPlanes maps = Take(ref free, 2);
        FloatPlanes movingEye = eyes.From(3 * pitch, 0);
        var differences = new Ciede2000Rows(lab, target, eyes, pictures: 2, maps);
        Picture decoded = scene.Decoder.Picture;

        int top = dimming.Totals.Top<T>(part);
        int bottom = dimming.Totals.Bottom<T>(part);
        for (int y = top; y < bottom; y++)
        {
            FloatPlanes fields = FieldsOfGroup(groupRows, y / RowLight.GroupRows);
            if (y == top || y % RowLight.GroupRows == 0)
                scene.Emitter.EmitGroup<T>(frame!, fields, y / RowLight.GroupRows);
            scene.Retina.FieldMeter.AddRow<T, PlaneMeans>(new(fields, 3 * layout.Fields), part, y);
            if (isLightOnly)
                continue;

            if (pending is not null && (y - top) % BandRows == 0)
            {
                if (pending.FillsPicture)
                    decoded = decoded.Band((ushort*)free, y, BandRows);
                pending.Decode<T>(decoded, y, Math.Min(y + BandRows, bottom));
            }

            KernelLoop.RunWithTail<T, AlongRow<PictureToFloats>>(new(new(decoded, target)), 0, layout.Width, y, y + 1);
            scene.SumOfFields.ApplyToRow<T>(fields, eyes, y);
            scene.Retina.GatherRow<T>(fields, movingEye, y);
            dimming.AddRow<T, DimmingPixels>(new(target, eyes, toLuminance), part, y);
            KernelLoop.RunWithTail<T, Ciede2000Rows>(differences, 0, layout.Width, y, y + 1);
            error.AddRow<T>(maps.Values, part, y);
            breakup.AddRow<T>(maps.Values.Slice(pitch), part, y);
        }
    }

    private static int PitchOf(PlaneLayout layout) => Picture.Padded(layout.Width) + SpareFloats;

    private void RunRows(View<float> fieldLight, bool lightOnly)
    {
        frame = scene.Light();
        isLightOnly = lightOnly;
        PixelEngine.Of(memory.Engine).RunOnHost(this, dimming.Totals.Strips);
        scene.Retina.FieldMeter.Reduce(fieldLight);
        scene.Retina.FixateOnBrightest(fieldLight);
        hasFixated = true;
    }

    /// <summary>The view starts before the memory, so that the rows keep their numbers in the whole picture.</summary>
    private FloatPlanes FieldsOfGroup(float* rows, int group)
    {
        int planePitch = RowLight.GroupRows * pitch;
        return new(new(rows - group * planePitch, (group + 3 * layout.Fields) * planePitch), pitch, planePitch);
    }

    /// <summary>One row of so many planes, from scratch memory.</summary>
    private FloatPlanes Take(ref float* free, int planes)
    {
        var row = new FloatPlanes(new(free, planes * pitch), rowPitch: 0, pitch);
        free += planes * pitch;
        return row;
    }
}
