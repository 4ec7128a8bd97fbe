namespace Fsc.Kernels;

/// <summary>A frame's backlight on its way from a planner's drives to LED codes and predicted light.</summary>
/// <remarks>
/// A plane is field × 3 + colour. Sets of fields and sets of planes are bit masks. Planners take all LEDs to be alike,
/// so a drive here is the light that a zone is to give. Only the codes depend on the LEDs' gains.
/// </remarks>
internal sealed class BacklightState
{
    private readonly Workspace memory;
    private readonly Engine engine;
    private readonly List<Prediction> predictions = [];
    private readonly Backlight backlight;
    private readonly Leak leak;
    private readonly LedGains gains;

    /// <summary>For each zone of the backlight, the zone of the planner's grid that it takes its drive from.</summary>
    private readonly View<float> planCells;

    /// <summary>Each zone's own number.</summary>
    private readonly View<float> ownCells;

    /// <summary>LED codes as (field, colour, zone).</summary>
    private readonly View<float> codes;

    /// <summary>The drives that those codes give, followed by one more field that is the sum of the lit ones.</summary>
    private readonly View<float> quantised;

    private readonly int fields;
    private readonly int zones;
    private readonly int channelStep;
    private readonly int totalField;

    /// <summary>The planes whose LEDs the method may light.</summary>
    private readonly int ledPlanes;

    private readonly LaggedDrives? lag;

    /// <summary>
    /// The drives from which light is predicted: the quantised ones, mixed by the LC's lag if it has any.
    /// </summary>
    private readonly View<float> effective;

    private (View<float> Drives, float Keep, View<float> IsCut)? smoothing;
    private PowerLimiter? limiter;
    private DriveFade? fade;
    private double capBeforeFade;
    private int litFields;
    private int finalFields;

    public BacklightState(
        Workspace memory,
        RunInfo run,
        IReadOnlyList<Field> methodFields,
        ZoneGrid plan,
        LightPrediction prediction,
        LaggedDrives? lag
    )
    {
        DisplayModel display = run.Display;
        backlight = display.Backlight;
        Supply = LedBudget.OfSupply(run);
        this.memory = memory;
        engine = memory.Engine;
        fields = methodFields.Count;
        zones = backlight.Zones;
        leak = new(display.Panel.Leak);
        gains = new(memory, backlight);
        channelStep = backlight.Leds == LedKind.White ? 0 : 1;
        totalField = leak.Exists && fields > 1 ? fields : 0;
        for (int field = 0; field < fields; field++)
            ledPlanes |= (channelStep == 0 ? (int)Leds.White : (int)methodFields[field].Leds) << (3 * field);

        Drives = new(memory, fields, plan.Count);
        planCells = memory.Upload<float>(plan.CellsOf(ZoneGrid.Of(backlight)));
        ownCells = memory.Upload<float>(ZoneGrid.Of(backlight).CellsOf(ZoneGrid.Of(backlight)));
        codes = memory.Allocate<float>(3L * fields * zones);
        quantised = memory.Allocate<float>(3L * (fields + 1) * zones);
        this.lag = lag;
        effective = lag is null ? quantised : memory.Allocate<float>(quantised.Length);

        // A uniform drive gives a uniform light, so the first zone then stands for all.
        bool isUniform = plan.Count == 1 && backlight.Psf.IsNormalised && backlight.Gains is null && Supply is null;
        ModelFor = size => new LightModel(
            memory,
            isUniform ? new Backlight() : backlight,
            size,
            Planes,
            isUniform ? LightPrediction.Psf : prediction,
            LightModel.ToleranceFor(display.Panel)
        );
    }

    public DrivePlanes Drives { get; }

    public Func<(int Width, int Height), LightModel> ModelFor { get; }

    /// <summary>The drives that the LEDs' codes give, as (field, colour, zone).</summary>
    public View<float> Final => quantised;

    /// <summary>The share of the planned light that the LEDs give. Only their codes show it.</summary>
    public double Brightness { get; set; } = 1;

    /// <summary>The fields, as a bit mask, whose final drives have not been taken in this frame.</summary>
    public int UnlitFields => ((1 << fields) - 1) & ~finalFields;

    /// <summary>The planes of light: those of the fields, and of their sum where the leak needs it.</summary>
    public int Planes => 3 * Math.Max(fields, totalField + 1);

    /// <summary>
    /// The most power of a frame, or 0 for no cap. Under one, the method must light all fields at once.
    /// </summary>
    public double PowerCap { get; set; }

    /// <summary>Whether the planner gives the LEDs' own drives, which their gains must not change.</summary>
    public bool PlansCodes { get; set; }

    /// <summary>What each field may draw; or null.</summary>
    public LedBudget? Supply { get; }

    /// <summary>A fade lies between drives that kept to the old cap and to the new, so the looser one holds.</summary>
    private double CapInForce =>
        fade is not { IsOn: true } ? PowerCap
        : Math.Min(capBeforeFade, PowerCap) == 0 ? 0
        : Math.Max(capBeforeFade, PowerCap);

    public void StartFrame()
    {
        litFields = finalFields = 0;
        fade?.StartFrame();
    }

    /// <summary>
    /// Leads from the last drives of a backlight of the same shape, which may be this, to the next ones.
    /// </summary>
    public void FadeFrom(BacklightState before, int frames)
    {
        capBeforeFade = before.CapInForce;
        (fade ??= new(memory, fields, zones)).Begin(before.quantised, frames);
    }

    public void EndFade() => fade?.End();

    /// <summary>Turns on the temporal filter. See <see cref="SmoothKernel"/>.</summary>
    public void Smooth(double keep, View<float> isCut) =>
        smoothing = (memory.Allocate<float>(Drives.Values.Length), (float)keep, isCut);

    /// <summary>Quantises the drives of a set of fields. Only final drives go through the temporal filter.</summary>
    public void Light(int fieldMask, bool final)
    {
        if (fieldMask == 0)
            return;
        litFields |= fieldMask;
        finalFields |= final ? fieldMask : 0;
        View<float> planned = final ? Filtered(fieldMask) : Drives.Values;
        Quantise(planned, Drives.Zones, planCells, fieldMask, PowerCap, isLight: !PlansCodes);
        if (final && fade is { IsOn: true })
            Quantise(fade.Apply(quantised, fieldMask), zones, ownCells, fieldMask, CapInForce);
    }

    /// <summary>
    /// Replaces the final drives of all fields with others, which are laid out as <see cref="Final"/>.
    /// </summary>
    public void Replace(View<float> drives) => Quantise(drives, zones, ownCells, litFields, CapInForce);

    /// <summary>Prepares to predict the light behind a picture, which may be smaller than the panel.</summary>
    /// <returns>A function that gives a pass its inputs, with the light of the fields lit by then.</returns>
    public Func<PixelInputs> Behind(Picture picture)
    {
        (int Width, int Height) size = (picture.Width, picture.Height);
        Prediction? prediction = predictions.Find(known => known.Size == size);
        if (prediction is null)
            predictions.Add(prediction = new(size, ModelFor(size)) { StaleFields = litFields });
        return () => InputsFor(picture, prediction);
    }

    /// <summary>What a model spreads to give the light of the fields lit so far, and its planes' pitch.</summary>
    public (View<float> Values, int Pitch) SourcesFor(LightModel model) =>
        model.Sources(effective, zones, PlanesOf(litFields));

    /// <summary>A pass's inputs, for light that has been spread.</summary>
    public PixelInputs InputsOf(in Picture picture, in LightField light) =>
        new(picture, light, PlanesOf(litFields), (1 << Planes) - 1, channelStep, totalField, leak);

    /// <summary>Writes the LED codes as (field in the order shown, zone, colour).</summary>
    public void Store(View<ushort> destination, FieldOrder order) =>
        engine.LaunchEach(new InterleaveKernel(codes, destination, zones, order), zones, fields);

    private void Quantise(
        View<float> planned,
        int planZones,
        View<float> cells,
        int fieldMask,
        double cap,
        bool isLight = true
    )
    {
        engine.Launch(new QuantiseKernel(this, planned, planZones, cells, fieldMask, isLight), zones);
        if (cap > 0)
            Limit(LedBudget.OfPower(backlight, fields, cap, Brightness), fieldMask);
        if (Supply is LedBudget supply)
            Limit(supply, fieldMask);
        if (lag is not null)
        {
            // The sum of all fields, which only the leak sees, stays as it is.
            engine.Launch(new CopyFloats(quantised, effective), quantised.Length);
            lag.Mixer.Apply(quantised, effective, zones, zones);
        }

        foreach (Prediction prediction in predictions)
            prediction.StaleFields |= fieldMask;
    }

    private void Limit(LedBudget budget, int fieldMask)
    {
        View<float> limited = (limiter ??= new(memory, zones, fields)).Limit(codes, new(backlight, Brightness), budget);
        engine.Launch(new QuantiseKernel(this, limited, zones, ownCells, fieldMask, isLight: false), zones);
    }

    /// <summary>Brings a prediction up to date with the fields lit so far, and returns a pass's inputs.</summary>
    private PixelInputs InputsFor(in Picture picture, Prediction prediction)
    {
        int staleFields = prediction.StaleFields & litFields;
        if (staleFields != 0)
            prediction.Model.Spread(effective, zones, PlanesOf(staleFields));
        prediction.StaleFields &= ~litFields;
        return InputsOf(picture, prediction.Model.Field);
    }

    /// <summary>
    /// Passes a set of fields through the temporal filter, if there is one, and returns the drives to use.
    /// </summary>
    private View<float> Filtered(int fieldMask)
    {
        if (smoothing is not var (smoothed, keep, isCut))
            return Drives.Values;
        int size = 3 * Drives.Zones;
        for (int field = 0; field < fields; field++)
        {
            if ((fieldMask >> field & 1) == 0)
                continue;
            int start = field * size;
            engine.Launch(new SmoothKernel(Drives.Values.Slice(start), smoothed.Slice(start), keep, isCut), size);
        }

        return smoothed;
    }

    /// <summary>
    /// The planes of light to predict for a set of fields, with those of the sum of all fields where the leak needs it.
    /// </summary>
    private int PlanesOf(int fieldMask)
    {
        int colours = channelStep == 0 ? 0b001 : 0b111;
        int planes = 0;
        for (int field = 0; field < fields; field++)
            planes |= (fieldMask >> field & 1) * colours << (3 * field);
        int totalPlanes = totalField > 0 && fieldMask != 0 ? colours << (3 * totalField) : 0;
        return (planes & ledPlanes) | totalPlanes;
    }

    /// <summary>The light model for pictures of one size.</summary>
    private sealed record Prediction((int Width, int Height) Size, LightModel Model)
    {
        /// <summary>The fields whose drives have changed since the model last spread them.</summary>
        public int StaleFields { get; set; }
    }

    /// <summary>Quantises the new fields' drives in zone x, and sums those of all lit fields.</summary>
    internal readonly struct QuantiseKernel(
        BacklightState state,
        View<float> planned,
        int planZones,
        View<float> planCells,
        int newFields,
        bool isLight
    ) : IKernel
    {
        private readonly View<float> codes = state.codes;
        private readonly View<float> quantised = state.quantised;
        private readonly LedQuantiser quantiser = new(state.backlight, state.Brightness);
        private readonly LedGains gains = state.gains;
        private readonly int undoesGains = isLight ? 1 : 0;
        private readonly int fields = state.fields;
        private readonly int zones = state.zones;
        private readonly int litFields = state.litFields;
        private readonly int ledPlanes = state.ledPlanes;
        private readonly int channelStep = state.channelStep;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T cell = T.Load(planCells, x);
            Rgb<T> total = default;
            for (int field = 0; field < fields; field++)
            {
                int index = 3 * field * zones + x;
                if ((newFields >> field & 1) != 0)
                {
                    Rgb<T> wanted = new(
                        Planned(3 * field, cell),
                        Planned(3 * field + 1, cell),
                        Planned(3 * field + 2, cell)
                    );
                    if (undoesGains != 0)
                        wanted = gains.DriveFor(wanted, x);
                    Rgb<T> code = new(
                        quantiser.ToCode(wanted.R),
                        quantiser.ToCode(wanted.G),
                        quantiser.ToCode(wanted.B)
                    );
                    if (channelStep == 0)
                        code = Rgb<T>.Grey(code.Largest());
                    code.Store(codes, index, zones);
                    Rgb<T> drive = new(quantiser.ToDrive(code.R), quantiser.ToDrive(code.G), quantiser.ToDrive(code.B));
                    gains.LightOf(drive, x).Store(quantised, index, zones);
                }

                if ((litFields >> field & 1) != 0)
                    total += Rgb<T>.Load(quantised, index, zones);
            }

            total.Store(quantised, 3 * fields * zones + x, zones);
        }

        /// <summary>A plane's planned drive, or 0 if the method may not light that plane.</summary>
        [MethodImpl(AggressiveInlining)]
        private T Planned<T>(int plane, T cell)
            where T : struct, ILanes<T> =>
            (ledPlanes >> plane & 1) == 0 ? 0f : T.Gather(planned, plane * planZones, cell);
    }

    /// <summary>Writes the three codes of zone x and field y side by side, in the field's time slot.</summary>
    internal readonly struct InterleaveKernel(View<float> codes, View<ushort> destination, int zones, FieldOrder order)
        : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            for (int colour = 0; colour < 3; colour++)
            {
                T code = T.Load(codes, (3 * y + colour) * zones + x);
                T.Store(destination, (order.SlotOf(y) * zones + x) * 3 + colour, code);
            }
        }
    }
}
