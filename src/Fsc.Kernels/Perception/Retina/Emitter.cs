namespace Fsc.Kernels;

/// <summary>The light that a display emits in each field, from the codes and the display model alone.</summary>
internal sealed class Emitter
{
    private readonly Engine engine;
    private readonly DisplayModel display;
    private readonly PlaneLayout layout;
    private readonly LightModel light;
    private readonly View<float> transmittance, lagShares;

    public Emitter(Workspace memory, DisplayModel display, PlaneLayout layout)
    {
        (engine, this.display, this.layout) = (memory.Engine, display, layout);
        light = new(memory, display.Backlight, (layout.Width, layout.Height), 3 * layout.Fields, LightPrediction.Psf, LightModel.Exact);
        lagShares = memory.Upload<float>(SlowLc.Shares(display, layout.Fields));
        Drives = memory.Allocate<float>(layout.BlCodes);
        Fields = memory.Allocate<float>(3L * layout.Fields * layout.Width * layout.Height);

        // A table, so that the judge of the planes shares no curve with what made them. Codes past the top count as the top.
        Panel panel = display.Panel;
        transmittance = memory.Upload<float>(
            [.. from subpixel in Enumerable.Range(0, layout.Subpixels) from code in Enumerable.Range(0, 1 << (8 * layout.CodeBytes)) select (float)panel.Transmittance(Math.Min(code, panel.TopCode), subpixel)]);
    }

    /// <summary>The drives as (field, colour, zone).</summary>
    public View<float> Drives { get; }

    /// <summary>The light as (field, colour, row, column).</summary>
    public View<float> Fields { get; }

    public LightField Backlight => light.Field;

    public void Emit(View<byte> lc, View<ushort> bl)
    {
        int zones = display.Backlight.Zones;
        engine.LaunchEach(new DriveKernel(bl, Drives, zones, display.Backlight.TopCode, (float)display.Backlight.Headroom), zones, layout.Fields);
        light.Spread(Drives, zones, (1 << (3 * layout.Fields)) - 1);
        if (layout.CodeBytes == 1)
            engine.Launch(new EmitKernel<ByteSamples>(this, new(lc)), layout.Width, layout.Fields * layout.Height);
        else
            engine.Launch(new EmitKernel<WordSamples>(this, new(lc.Cast<ushort>())), layout.Width, layout.Fields * layout.Height);
    }

    internal readonly struct DriveKernel(View<ushort> codes, View<float> drives, int zones, float topCode, float headroom) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            for (int colour = 0; colour < 3; colour++)
                T.Store(drives, (3 * y + colour) * zones + x, T.Min(T.Load(codes, (y * zones + x) * 3 + colour), topCode) / topCode * headroom);
        }
    }

    internal readonly struct EmitKernel<TCodes>(Emitter emitter, TCodes codes) : IKernel
        where TCodes : struct, ISamples
    {
        private readonly LightField light = emitter.Backlight;
        private readonly View<float> transmittance = emitter.transmittance, result = emitter.Fields, lagShares = emitter.lagShares;
        private readonly int width = emitter.layout.Width, height = emitter.layout.Height, subpixels = emitter.layout.Subpixels, codeBits = 8 * emitter.layout.CodeBytes;
        private readonly int codeCount = emitter.layout.LcBytes / emitter.layout.CodeBytes, fields = emitter.layout.Fields;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int field = y / height, row = y - field * height, pixel = row * width + x, size = width * height, cell = field * subpixels * size + pixel;
            Rgb<T> passes = Rgb<T>.Grey(Passes<T>(cell, 0));
            if (subpixels > 1)
                passes = new(passes.R, Passes<T>(cell + size, 1), Passes<T>(cell + 2 * size, 2));
            if (subpixels > 3)
                passes = (passes + Rgb<T>.Grey(Passes<T>(cell + 3 * size, 3))) * 0.5f;

            // Dark light is exactly dark here, so that no denormal floats are made of it.
            Rgb<T> backlight = light.ColourAt<T>(field, x, row) - Rgb<T>.Grey(LightField.Faint);
            (passes * backlight).Store(result, 3 * field * size + pixel, size);
        }

        [MethodImpl(AggressiveInlining)]
        private T Passes<T>(int cell, int subpixel)
            where T : struct, ILanes<T>
        {
            T passes = 0f;
            for (int age = 0; age < lagShares.Length; age++)
            {
                int earlier = cell - age * (codeCount / fields);
                passes = T.MulAdd(T.Gather(transmittance, subpixel << codeBits, codes.Load<T>(earlier + (codeCount & (earlier >> 31)))), T.Read(lagShares, age), passes);
            }

            return passes;
        }
    }
}
