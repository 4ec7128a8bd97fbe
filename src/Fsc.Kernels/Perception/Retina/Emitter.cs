namespace Fsc.Kernels;

/// <summary>The light that a display emits in each field, from the codes and the display model alone.</summary>
internal sealed class Emitter(Workspace memory, DisplayModel display, PlaneLayout layout)
{
    private readonly Engine engine = memory.Engine;
    private readonly DisplayModel display = display;
    private readonly PlaneLayout layout = layout;
    private readonly LightModel light = new(
        memory,
        display.Backlight,
        (layout.Width, layout.Height),
        3 * layout.Fields,
        LightPrediction.Psf,
        LightModel.Exact,
        byRows: true
    );
    private readonly FilterTable filters = new(memory, display.Panel);
    private readonly LedGains gains = new(memory, display.Backlight);
    private readonly LcLag lag = new(memory, display, layout.Fields);

    // A table, so that the evaluation shares no approximation with the encoder.
    private readonly View<float> transmittanceByCode = memory.Upload<float>([
        .. from subpixel in Enumerable.Range(0, layout.Subpixels)
        from code in Enumerable.Range(0, 1 << (8 * layout.CodeBytes))
        select code > display.Panel.TopCode
            ? ValidLight.Impossible
            : (float)display.Panel.Transmittance(code, subpixel),
    ]);

    /// <summary>The drives times their LEDs' gains.</summary>
    private readonly View<float> zoneLight = memory.Allocate<float>(layout.BlCodes);

    /// <summary>The drives as (field, colour, zone).</summary>
    public View<float> Drives { get; } = memory.Allocate<float>(layout.BlCodes);

    public RowLight Backlight => light.Rows;

    /// <summary>Sets <see cref="Drives"/> and <see cref="Backlight"/>, which emitting that frame needs.</summary>
    public void Light(ShownFrame frame)
    {
        int zones = display.Backlight.Zones;
        engine.LaunchEach(new DriveKernel(display.Backlight, frame.Bl, Drives, gains, zoneLight), zones, layout.Fields);
        light.Spread(zoneLight, zones, (1 << (3 * layout.Fields)) - 1);
    }

    /// <summary>Writes the light as (field, colour, row, column).</summary>
    public void Emit(ShownFrame frame, in FloatPlanes fields)
    {
        int rows = layout.Fields * Backlight.Groups;
        if (layout.CodeBytes == 1)
            engine.Sweep(ByteKernel(frame, fields), layout.Width, rows);
        else
            engine.Sweep(WordKernel(frame, fields), layout.Width, rows);
    }

    /// <summary>Writes one group of rows of every field, on the calling thread.</summary>
    public void EmitGroup<T>(ShownFrame frame, in FloatPlanes fields, int group)
        where T : struct, ILanes<T>
    {
        int first = group * layout.Fields;
        int end = first + layout.Fields;
        if (layout.CodeBytes == 1)
            KernelLoop.RunWithTail<T, EmitKernel<ByteSamples>>(ByteKernel(frame, fields), 0, layout.Width, first, end);
        else
            KernelLoop.RunWithTail<T, EmitKernel<WordSamples>>(WordKernel(frame, fields), 0, layout.Width, first, end);
    }

    private EmitKernel<ByteSamples> ByteKernel(ShownFrame frame, in FloatPlanes fields) =>
        new(this, new(frame.Lc), frame.Start, fields);

    private EmitKernel<WordSamples> WordKernel(ShownFrame frame, in FloatPlanes fields) =>
        new(this, new(frame.Lc.Cast<ushort>()), frame.Start, fields);

    /// <summary>Turns LED codes as (field, zone, colour) into drives as (field, colour, zone).</summary>
    internal readonly struct DriveKernel(
        Backlight leds,
        View<ushort> codes,
        View<float> drives,
        LedGains gains,
        View<float> zoneLight
    ) : IKernel
    {
        private readonly int zones = leds.Zones;
        private readonly float topCode = leds.TopCode;
        private readonly float headroom = (float)leds.Headroom;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            for (int colour = 0; colour < 3; colour++)
            {
                T code = T.Load(codes, (y * zones + x) * 3 + colour);
                T drive = T.IfLess(topCode, code, ValidLight.Impossible, code / topCode * headroom);
                T.Store(drives, (3 * y + colour) * zones + x, drive);
            }

            int first = 3 * y * zones + x;
            gains.LightOf(Rgb<T>.Load(drives, first, zones), x).Store(zoneLight, first, zones);
        }
    }

    /// <summary>
    /// Backlight times transmittance. Row y is (group of rows, field).
    /// </summary>
    internal readonly struct EmitKernel<TCodes>(Emitter emitter, TCodes codes, View<float>? start, FloatPlanes result)
        : IRowKernel
        where TCodes : struct, ISamples
    {
        private readonly RowLight light = emitter.Backlight;
        private readonly FilterTable filters = emitter.filters;
        private readonly int fields = emitter.layout.Fields;
        private readonly View<float> transmittanceByCode = emitter.transmittanceByCode;
        private readonly int width = emitter.layout.Width;
        private readonly int height = emitter.layout.Height;
        private readonly int subpixels = emitter.layout.Subpixels;
        private readonly int codeBits = 8 * emitter.layout.CodeBytes;
        private readonly LcLag lag = emitter.lag;
        private readonly float leak = (float)emitter.display.Panel.Leak;
        private readonly int isSlow = start is null ? 0 : 1;

        // An instant panel never reads these, but a GPU must be given a buffer.
        private readonly View<float> states = start ?? emitter.transmittanceByCode;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int left, int right, int y)
            where T : struct, ILanes<T>
        {
            int group = y / fields;
            int field = y - group * fields;
            for (int plane = 3 * field; plane < 3 * field + 3; plane++)
                light.Render<T>(plane, group, left, right, result, plane);
            for (int row = group * RowLight.GroupRows; row < Math.Min((group + 1) * RowLight.GroupRows, height); row++)
            {
                if (isSlow == 0 && subpixels == 1)
                    PassPlainPanel<T>(field, left, right, row);
                else
                    PassAnyPanel<T>(field, left, right, row);
            }
        }

        /// <summary>An instant panel with no filters, in a loop that is short enough to be fast.</summary>
        [MethodImpl(AggressiveOptimization)]
        private void PassPlainPanel<T>(int field, int left, int right, int row)
            where T : struct, ILanes<T>
        {
            View<float> planes = result.Values;
            int output = result.RowStart(3 * field, row);
            int pitch = result.PlanePitch;
            for (int x = left; x < right; x += T.Count)
            {
                Rgb<T> emitted = Rgb<T>.Load(planes, output + x, pitch) * Commanded<T>(field, 0, row * width + x);
                emitted.Store(planes, output + x, pitch);
            }
        }

        [MethodImpl(AggressiveOptimization)]
        private void PassAnyPanel<T>(int field, int left, int right, int row)
            where T : struct, ILanes<T>
        {
            int output = result.RowStart(3 * field, row);
            for (int x = left; x < right; x += T.Count)
            {
                int pixel = row * width + x;
                Rgb<T> transmittance = default;
                for (int subpixel = 0; subpixel < subpixels; subpixel++)
                {
                    transmittance = transmittance.Plus(
                        filters.Of<T>(subpixel),
                        TransmittanceInFlash<T>(field, subpixel, pixel)
                    );
                }
                Rgb<T> emitted = Rgb<T>.Load(result.Values, output + x, result.PlanePitch) * transmittance;
                emitted.Store(result.Values, output + x, result.PlanePitch);
            }
        }

        [MethodImpl(AggressiveOptimization)]
        private T TransmittanceInFlash<T>(int field, int subpixel, int pixel)
            where T : struct, ILanes<T>
        {
            T command = Commanded<T>(field, subpixel, pixel);
            if (isSlow == 0)
                return command;

            // The stored state leaves the leak out. The lag is linear, so it holds just as well with the leak put in.
            T state = T.MulAdd(T.Load(states, subpixel * width * height + pixel), 1 - leak, leak);
            for (int earlier = 0; earlier < field; earlier++)
                state = lag.AtEnd(earlier, state, Commanded<T>(earlier, subpixel, pixel));
            return lag.InFlash(field, lag.RowsOf<T>(pixel), state, command);
        }

        /// <summary>The transmittance at which a code would settle.</summary>
        [MethodImpl(AggressiveInlining)]
        private T Commanded<T>(int field, int subpixel, int pixel)
            where T : struct, ILanes<T>
        {
            T code = codes.Load<T>((field * subpixels + subpixel) * width * height + pixel);
            return codeBits == 8
                ? T.LookUpByte(transmittanceByCode, subpixel << 8, code)
                : T.Gather(transmittanceByCode, subpixel << codeBits, code);
        }
    }
}
