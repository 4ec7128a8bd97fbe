namespace Fsc.Kernels;

/// <summary>
/// The frame on show, and its whole pictures. Each is allocated and computed when it is first wanted.
/// </summary>
internal sealed class Scene(
    Workspace memory,
    RunInfo run,
    FrameFormat format,
    EvaluationOptions options,
    View<float> fieldLight
)
{
    private readonly PlaneLayout layout = run.Layout;
    private readonly FrameHistory history = new(memory, options.Eye.Frames, format, run.Display, run.Layout);
    private readonly MetricContext maps = new(memory, run.Display, options.RetinalSpeed);
    private readonly float reflected = options.ReflectedOn(run.Display);
    private readonly bool isSaccade = options.Eye.Kind == EyeMovement.Saccade;
    private BoundaryMap? boundaries;
    private Pictures? pictures;
    private View<float>? backlight;
    private View<float>? map;
    private bool isLit;

    public PictureDecoder Decoder { get; } = new(memory, format, run.Display);

    public Emitter Emitter { get; } = new(memory, run.Display, run.Layout);

    public Retina Retina { get; } = new(memory, run.Display, run.Layout, options.Eye);

    /// <summary>Null unless the eye follows the content.</summary>
    public FollowingEye? Follower { get; } =
        options.Eye.Kind == EyeMovement.Following ? new(memory, run.Display, run.Layout, options.Eye) : null;

    /// <summary>Gives what a still eye sees.</summary>
    public TapList SumOfFields { get; } =
        new(
            memory,
            run.Layout.Width,
            run.Layout.Height,
            [Enumerable.Range(0, run.Layout.Fields).Select(field => new Tap(3 * field, 0, 0, 1))]
        );

    /// <summary>Whether the whole pictures hold the frame on show.</summary>
    public bool IsGathered { get; private set; }

    public void Show(FrameFormat format, View<byte> frame, View<byte> lc, View<ushort> bl, FrameShowing? showing)
    {
        history.Add(format, frame, lc, bl);
        Follower?.Look(Decoder, history[0], showing);
        IsGathered = isLit = false;
    }

    /// <summary>The frame on show, whose drives and backlight the emitter then holds.</summary>
    public ShownFrame Light()
    {
        if (history.Count == 0)
            throw new InvalidOperationException("No frame has been shown yet.");
        if (!isLit)
            Emitter.Light(history[0]);
        isLit = true;
        return history[0];
    }

    /// <summary>
    /// Three planes of light, or one of differences. A map or a backlight holds until the next is asked for.
    /// </summary>
    public View<float> Planes(SceneView view)
    {
        Limits.Require("The field", view.Field, 0, layout.Fields - 1);
        Pictures all = Gather();
        return view.Sight switch
        {
            Sight.Target => all.Target,
            Sight.StillEye => all.Still,
            Sight.MovingEye => all.Moving,
            Sight.Field => all.Fields.Slice(3 * view.Field * maps.Pixels, 3 * maps.Pixels),
            Sight.Backlight => BacklightOf(view.Field),
            Sight.BoundaryMap => (boundaries ??= new(maps)).Of(layout.Fields, BacklightOf),
            Sight.ErrorMap => Map(view.Metric, all.Target, all.Still),
            _ => Map(view.Metric, all.SweptTarget ?? all.Target, all.Moving),
        };
    }

    private View<float> NewPicture(int count = 1) => maps.NewPlanes(3 * count);

    private View<float> BacklightOf(int field)
    {
        backlight ??= NewPicture();
        var planes = FloatPlanes.Whole(backlight.Value, layout.Width, layout.Height);
        memory.Engine.Sweep(
            new BacklightKernel(Emitter.Backlight, field, planes),
            layout.Width,
            3 * Emitter.Backlight.Groups
        );
        return backlight.Value;
    }

    private View<float> Map(Metric metric, View<float> reference, View<float> seen)
    {
        map ??= maps.NewPlanes(1);
        maps.Map(metric, reference, seen, map.Value);
        return map.Value;
    }

    /// <summary>Adds up the remembered frames on the retina, once for each frame shown.</summary>
    private Pictures Gather()
    {
        Light();
        Pictures all = pictures ??= new(
            NewPicture(layout.Fields),
            NewPicture(),
            NewPicture(),
            NewPicture(),
            isSaccade ? NewPicture() : null
        );
        if (IsGathered)
            return all;
        for (int age = 0; age < history.Count; age++)
        {
            Load(all, age, light: age > 0);
            if (age == 0)
            {
                Retina.Fixate(all.Fields, fieldLight);
                SumOfFields.Apply(all.Fields, all.Still, planes: 3);
            }

            if (Follower is null)
                Retina.Gather(all.Fields, age, history.Count, all.Moving);
            else
                Follower.Gather(all.Fields, all.Target, age, history.Count, Retina.FixatedField, all.Moving);
            if (all.SweptTarget is View<float> swept)
                Retina.GatherTarget(all.Target, age, history.Count, swept);
        }

        // The emitter, the fields and the target must be left holding the newest frame.
        if (history.Count > 1)
            Load(all, age: 0, light: true);
        foreach (View<float>? seen in (ReadOnlySpan<View<float>?>)[all.Target, all.Still, all.Moving, all.SweptTarget])
        {
            if (reflected > 0 && seen is View<float> planes)
                memory.Engine.Launch(new ReflectionKernel(planes, reflected), planes.Length);
        }

        IsGathered = true;
        return all;
    }

    /// <summary>Emits a remembered frame's fields, and decodes its target where that is needed.</summary>
    private void Load(Pictures into, int age, bool light)
    {
        if (light)
            Emitter.Light(history[age]);
        Emitter.Emit(history[age], FloatPlanes.Whole(into.Fields, layout.Width, layout.Height));
        if (age > 0 && !isSaccade)
            return;
        Decoder.Begin(history[age].Frame, history[age].Format);
        Decoder.Full.Finish();
        memory.Engine.Launch(new PictureToFloats(Decoder.Picture, into.Target), layout.Width, layout.Height);
    }

    /// <summary><c>SweptTarget</c> is what a saccade would gather from the target; null for other movements.</summary>
    /// <remarks>The fields' light is laid out as (field, colour, row, column).</remarks>
    private sealed record Pictures(
        View<float> Fields,
        View<float> Target,
        View<float> Still,
        View<float> Moving,
        View<float>? SweptTarget
    );

    /// <summary>Row y is (group of rows, colour).</summary>
    internal readonly struct BacklightKernel(RowLight light, int field, FloatPlanes result) : IRowKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int left, int right, int y)
            where T : struct, ILanes<T> => light.Render<T>(3 * field + y % 3, y / 3, left, right, result, y % 3);
    }

    internal readonly struct ReflectionKernel(View<float> planes, float reflected) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> => T.Store(planes, x, T.Load(planes, x) + reflected);
    }
}
