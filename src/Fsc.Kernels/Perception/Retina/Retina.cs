namespace Fsc.Kernels;

/// <summary>
/// Retinal integration (Chen 2009): the fields of the last few frames, each added where the moving eye saw it.
/// </summary>
internal sealed class Retina
{
    /// <summary>The floats that <see cref="Fixate"/> writes for each field.</summary>
    public const int FloatsPerField = 3;

    // A doubled sequence has twin fields, whose light differs a little once they are moved. An eye that follows the
    // content stays on the first unless the second is this much brighter. Twins' shares of each colour differ by less
    // than this.
    private const float TwinMargin = 1.1f;
    private const float TwinTolerance = 0.02f;

    private readonly Engine engine;
    private readonly PlaneLayout layout;
    private readonly ColourMatrix toXyz;

    // A TapList for each age of frame, holding a list for each field that the eye may be fixed on.
    private readonly TapList[] moving;
    private readonly TapList[]? swept;
    private readonly float fixationMargin;

    public Retina(Workspace memory, DisplayModel display, PlaneLayout layout, EyeMotion eye)
    {
        engine = memory.Engine;
        this.layout = layout;
        toXyz = new(display.Primaries.ToXyz());
        IEnumerable<int> fields = Enumerable.Range(0, layout.Fields);
        FieldMeter = new(memory, layout.Width, layout.Height, ZoneGrid.Whole, new(Means: 3 * layout.Fields));
        FixatedField = memory.Allocate<int>(1);
        fixationMargin = eye.Kind == EyeMovement.Following ? TwinMargin : 1;
        var schedule = new FieldSchedule(display, layout.Fields);
        moving = TapsByAge((field, fixated, age) => eye.Taps(3 * field, schedule, field, fixated, age));
        if (eye.Kind == EyeMovement.Saccade)
        {
            swept = TapsByAge(
                (field, fixated, age) =>
                    eye.Taps(0, schedule, field, fixated, age, schedule.Length(field) / layout.Fields)
            );
        }

        TapList[] TapsByAge(FieldTaps taps) =>
            [
                .. from age in Enumerable.Range(0, eye.Frames)
                let lists = fields.Select(fixated => fields.SelectMany(field => taps(field, fixated, age)))
                select new TapList(memory, layout.Width, layout.Height, lists),
            ];
    }

    private delegate IEnumerable<Tap> FieldTaps(int field, int fixated, int age);

    /// <summary>Takes the mean of each plane of the fields' light.</summary>
    public FigureMeter FieldMeter { get; }

    /// <summary>Holds the number of the field that the eye is fixed on.</summary>
    public View<int> FixatedField { get; }

    /// <summary>Takes the newest frame, and fixes the eye on its brightest field.</summary>
    /// <param name="fields">The emitted light.</param>
    /// <param name="fieldLight">Receives the mean of each of its planes.</param>
    public void Fixate(View<float> fields, View<float> fieldLight)
    {
        FieldMeter.Measure(
            new PlaneMeans(FloatPlanes.Whole(fields, layout.Width, layout.Height), 3 * layout.Fields),
            fieldLight
        );
        FixateOnBrightest(fieldLight);
    }

    public void FixateOnBrightest(View<float> fieldLight) =>
        engine.LaunchEach(new BrightestFieldKernel(fieldLight, toXyz, layout.Fields, fixationMargin, FixatedField), 1);

    /// <summary>Fixes the eye on a given field. It is a kernel, because a copy would wait for the device.</summary>
    public void FixateOn(int field) => engine.LaunchEach(new ChosenFieldKernel(field, FixatedField), 1);

    /// <summary>Adds one of <paramref name="frames"/> frames to a picture, the newest first.</summary>
    public void Gather(View<float> fields, int age, int frames, View<float> picture) =>
        moving[age].Apply(fields, picture, planes: 3, keep: Math.Sign(age), gain: 1f / frames, FixatedField);

    /// <summary>Row y of one frame's picture, on the calling thread. The eye must move along the rows.</summary>
    public void GatherRow<T>(in FloatPlanes fields, in FloatPlanes picture, int y)
        where T : struct, ILanes<T> => moving[0].ApplyToRow<T>(fields, picture, y, FixatedField);

    /// <summary>Adds what a saccade would gather from a display that showed the whole target in every field.</summary>
    public void GatherTarget(View<float> target, int age, int frames, View<float> picture) =>
        swept![age].Apply(target, picture, planes: 3, keep: Math.Sign(age), gain: 1f / frames, FixatedField);

    internal readonly struct ChosenFieldKernel(int field, View<int> fixatedField) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> => T.Write(fixatedField, 0, field);
    }

    internal readonly struct BrightestFieldKernel(
        View<float> means,
        ColourMatrix toXyz,
        int fields,
        float twinMargin,
        View<int> fixatedField
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            float brightest = -1;
            Rgb<T> itsColour = default;
            for (int field = 0; field < fields; field++)
            {
                Rgb<T> light = Rgb<T>.Load(means, 3 * field, 1);
                float luminance = T.First(new Xyz<T>(toXyz.Apply(light)).Y);
                Rgb<T> colour = light * ((T)1f / (light.Sum() + Floors.Divisor));
                bool isTwin = T.First(LaneMath.Length(colour - itsColour)) < TwinTolerance;
                if (luminance > (isTwin ? twinMargin : 1) * brightest)
                {
                    T.Write(fixatedField, 0, field);
                    brightest = luminance;
                    itsColour = colour;
                }
            }
        }
    }
}
