namespace Fsc.Kernels;

/// <summary>Finds the field with the most luminance, which keeps the frame's own time.</summary>
internal sealed class AnchorFinder(Workspace memory, DisplayModel display, PlaneLayout layout)
{
    /// <summary>
    /// A later field must be this much brighter than an earlier one to take its place. So equal fields, as in a doubled
    /// sequence, give a steady answer.
    /// </summary>
    private const float Margin = 1.001f;

    // Each band of rows has the light of its middle, and the codes of two rows that are half a band apart.
    public const int Band = 24;
    public const int RowStep = Band / 2;

    private readonly Engine engine = memory.Engine;
    private readonly PlaneLayout layout = layout;
    private readonly View<float> luminances = memory.Allocate<float>((long)RowsOf(layout) * layout.Width);
    private readonly PlaneMeter meter = new(memory, layout.Width, RowsOf(layout), new(1, layout.Fields));

    /// <summary>Holds that field's number in the method's list.</summary>
    public View<int> Field { get; } = memory.Allocate<int>(1);

    public CodeLuminance Luminance { get; } = new(memory, display);

    /// <summary>Each field's mean luminance, on any one scale.</summary>
    public View<float> Means { get; } = memory.Allocate<float>(3 * layout.Fields);

    public static int BandsIn(int height) => (height + Band - 1) / Band;

    private static int RowsOf(PlaneLayout layout) => layout.Fields * BandsIn(layout.Height);

    public void Find<TCodes>(TCodes codes, in LightField light, FieldOrder order)
        where TCodes : struct, ISamples
    {
        engine.Launch(new LuminanceKernel<TCodes>(this, codes, light, order), layout.Width, RowsOf(layout));
        meter.Measure(luminances, layout.Width, Means);
        Choose(order);
    }

    /// <summary>Sets <see cref="Field"/> from <see cref="Means"/>.</summary>
    public void Choose(FieldOrder order) =>
        engine.LaunchEach(new BrightestKernel(Means, layout.Fields, order, Field), 1);

    /// <summary>The luminance that LC codes let through of a light.</summary>
    internal readonly struct CodeLuminance(Workspace memory, DisplayModel display)
    {
        private readonly FilterTable filters = new(memory, display.Panel);
        private readonly ColourMatrix toXyz = new(display.Primaries.ToXyz());
        private readonly float perCode = (float)byte.MaxValue / display.Panel.TopCode;
        private readonly View<float> transmittances = memory.Upload<float>([
            .. Enumerable
                .Range(0, byte.MaxValue + 1)
                .Select(step =>
                    (float)display.Panel.TransmittanceAboveLeak((double)step * display.Panel.TopCode / byte.MaxValue, 0)
                ),
        ]);

        [MethodImpl(AggressiveInlining)]
        public Rgb<T> Passed<T>(int subpixel, T code)
            where T : struct, ILanes<T> =>
            filters.Of<T>(subpixel) * T.LookUpByte(transmittances, 0, T.Floor(T.MulAdd(code, perCode, 0.5f)));

        [MethodImpl(AggressiveInlining)]
        public T Of<T>(in Rgb<T> emitted)
            where T : struct, ILanes<T> => new Xyz<T>(toXyz.Apply(emitted)).Y;
    }

    /// <summary>Row y is (field, band).</summary>
    internal readonly struct LuminanceKernel<TCodes>(
        AnchorFinder owner,
        TCodes codes,
        LightField light,
        FieldOrder order
    ) : IKernel
        where TCodes : struct, ISamples
    {
        private readonly View<float> luminances = owner.luminances;
        private readonly CodeLuminance luminance = owner.Luminance;
        private readonly int subpixels = owner.layout.Subpixels;
        private readonly int width = owner.layout.Width;
        private readonly int height = owner.layout.Height;
        private readonly int rows = BandsIn(owner.layout.Height);

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int field = y / rows;
            int middle = (y - field * rows) * Band + RowStep;
            Rgb<T> passed = default;
            for (int subpixel = 0; subpixel < subpixels; subpixel++)
            {
                int plane = order.SlotOf(field) * subpixels + subpixel;
                for (int row = middle - RowStep / 2; row <= middle + RowStep / 2; row += RowStep)
                {
                    T code = codes.Load<T>((plane * height + Math.Min(row, height - 1)) * width + x);
                    passed += luminance.Passed(subpixel, code);
                }
            }

            Rgb<T> emitted = passed * light.ColourAt<T>(field, x, Math.Min(middle, height - 1));
            T.Store(luminances, y * width + x, luminance.Of(emitted));
        }
    }

    internal readonly struct BrightestKernel(View<float> means, int fields, FieldOrder order, View<int> result)
        : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            float brightest = -1;
            for (int slot = 0; slot < fields; slot++)
            {
                for (int field = 0; field < fields; field++)
                {
                    if (order.SlotOf(field) != slot || T.Read(means, field) <= Margin * brightest)
                        continue;
                    brightest = T.Read(means, field);
                    T.Write(result, 0, field);
                }
            }
        }
    }
}
