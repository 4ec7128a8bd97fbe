namespace Fsc.Kernels;

/// <summary>
/// The frame on show, and its whole pictures. Each is allocated and computed when it is first wanted.
/// </summary>
internal sealed class Scene
{
    private readonly Workspace memory;
    private readonly PlaneLayout layout;
    private readonly FrameHistory history;
    private readonly MetricContext maps;
    private readonly View<float> fieldLight;
    private readonly Lazy<BoundaryMap> boundaries;
    private readonly float reflected;
    private readonly bool isSaccade;
    private readonly int pixels;
    private Pictures? pictures;
    private View<float>? backlight;
    private View<float>? map;
    private bool isLit;

    public Scene(Workspace memory, RunInfo run, FrameFormat format, EvaluationOptions options, View<float> fieldLight)
    {
        this.memory = memory;
        layout = run.Layout;
        this.fieldLight = fieldLight;
        pixels = run.Layout.Width * run.Layout.Height;
        boundaries = new(() => new(memory, run.Display));
        reflected = options.ReflectedOn(run.Display);
        isSaccade = options.Eye.Kind == EyeMovement.Saccade;
        Decoder = new(memory, format, run.Display);
        history = new(memory, options.Eye.Frames, format, run.Display, layout);
        Emitter = new(memory, run.Display, layout);
        Retina = new(memory, run.Display, layout, options.Eye);
        Follower =
            options.Eye.Kind == EyeMovement.Following ? new(memory, run.Display, layout, options.Eye, Decoder) : null;
        maps = new(memory, run.Display, options.RetinalSpeed);
        IEnumerable<Tap> everyField = Enumerable.Range(0, layout.Fields).Select(field => new Tap(3 * field, 0, 0, 1));
        SumOfFields = new(memory, layout.Width, layout.Height, [everyField]);
    }

    public PictureDecoder Decoder { get; }

    public Emitter Emitter { get; }

    public Retina Retina { get; }

    /// <summary>Null unless the eye follows the content.</summary>
    public FollowingEye? Follower { get; }

    /// <summary>Gives what a still eye sees.</summary>
    public TapList SumOfFields { get; }

    /// <summary>Whether the whole pictures hold the frame on show.</summary>
    public bool IsGathered { get; private set; }

    public void Show(FrameFormat format, View<byte> frame, View<byte> lc, View<ushort> bl, FrameShowing? showing)
    {
        history.Add(format, frame, lc, bl);
        Follower?.Look(history[0], showing);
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
        switch (view.Sight)
        {
            case Sight.Target:
                return all.Target;
            case Sight.StillEye:
                return all.Still;
            case Sight.MovingEye:
                return all.Moving;
            case Sight.Field:
                return all.Fields.Slice(3 * view.Field * pixels, 3 * pixels);
            case Sight.Backlight:
                return BacklightOf(view.Field);
            case Sight.BoundaryMap:
                return boundaries.Value.Of(layout.Fields, BacklightOf);
            case Sight.ErrorMap:
                return Map(view.Metric, all.Target, all.Still);
            default:
                return Map(view.Metric, all.SweptTarget ?? all.Target, all.Moving);
        }
    }

    private View<float> NewPicture(int count = 1) => memory.Allocate<float>(3L * count * pixels);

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
        map ??= memory.Allocate<float>(pixels);
        maps.Map(metric, reference, seen, map.Value);
        return map.Value;
    }

    /// <summary>Adds up the remembered frames on the retina, once for each frame shown.</summary>
    private Pictures Gather()
    {
        Light();
        pictures ??= new(
            NewPicture(layout.Fields),
            NewPicture(),
            NewPicture(),
            NewPicture(),
            isSaccade ? NewPicture() : null
        );
        if (IsGathered)
            return pictures;
        for (int age = 0; age < history.Count; age++)
        {
            Load(pictures, age, light: age > 0);
            if (age == 0)
            {
                Retina.Fixate(pictures.Fields, fieldLight);
                SumOfFields.Apply(pictures.Fields, pictures.Still, planes: 3);
            }

            if (Follower is null)
            {
                Retina.Gather(pictures.Fields, age, history.Count, pictures.Moving);
            }
            else
            {
                Follower.Gather(
                    pictures.Fields,
                    pictures.Target,
                    age,
                    history.Count,
                    Retina.FixatedField,
                    pictures.Moving
                );
            }
            if (pictures.SweptTarget is View<float> swept)
                Retina.GatherTarget(pictures.Target, age, history.Count, swept);
        }

        // The emitter, the fields and the target must be left holding the newest frame.
        if (history.Count > 1)
            Load(pictures, age: 0, light: true);
        foreach (
            View<float>? seen in reflected > 0
                ? [pictures.Target, pictures.Still, pictures.Moving, pictures.SweptTarget]
                : (View<float>?[])[]
        )
        {
            if (seen is View<float> planes)
                memory.Engine.Launch(new ReflectionKernel(planes, reflected), planes.Length);
        }

        IsGathered = true;
        return pictures;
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

    /// <param name="Fields">The emitted light, as (field, colour, row, column).</param>
    /// <param name="Target">What should be seen.</param>
    /// <param name="Still">What a still eye sees.</param>
    /// <param name="Moving">What the moving eye sees.</param>
    /// <param name="SweptTarget">What a saccade would gather from the target itself; null for other movements.</param>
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
