namespace Fsc.Kernels;

/// <summary>Finds the field with the most luminance, which keeps the frame's own time.</summary>
internal sealed class AnchorFinder
{
    /// <summary>
    /// A later field must be this much brighter than an earlier one to take its place. So equal fields, as in a doubled
    /// sequence, give a steady answer.
    /// </summary>
    private const float Margin = 1.001f;

    // Each band of rows has the light of its middle, and the codes of two rows that are half a band apart.
    private const int Band = 24;
    private const int RowStep = Band / 2;

    private readonly Engine engine;
    private readonly PlaneLayout layout;
    private readonly ColourMatrix toXyz;
    private readonly FilterTable filters;
    private readonly View<float> transmittances;
    private readonly View<float> luminances;
    private readonly View<float> means;
    private readonly PlaneMeter meter;
    private readonly float perCode;

    public AnchorFinder(Workspace memory, DisplayModel display, PlaneLayout layout)
    {
        engine = memory.Engine;
        this.layout = layout;
        filters = new(memory, display.Panel);
        toXyz = new(display.Primaries.ToXyz());
        perCode = (float)byte.MaxValue / display.Panel.TopCode;
        transmittances = memory.Upload<float>([
            .. Enumerable
                .Range(0, 256)
                .Select(step => (float)display.Panel.TransmittanceAboveLeak(step / (double)perCode, 0)),
        ]);
        int rows = layout.Fields * BandsIn(layout.Height);
        luminances = memory.Allocate<float>((long)rows * layout.Width);
        means = memory.Allocate<float>(3 * layout.Fields);
        meter = new(memory, layout.Width, rows, new(1, layout.Fields));
        Field = memory.Allocate<int>(1);
    }

    /// <summary>Holds that field's number in the method's list.</summary>
    public View<int> Field { get; }

    public void Find<TCodes>(TCodes codes, in LightField light, FieldOrder order)
        where TCodes : struct, ISamples
    {
        engine.Launch(
            new LuminanceKernel<TCodes>(this, codes, light, order),
            layout.Width,
            luminances.Length / layout.Width
        );
        meter.Measure(luminances, layout.Width, means);
        engine.LaunchEach(new BrightestKernel(means, layout.Fields, order, Field), 1);
    }

    private static int BandsIn(int height) => (height + Band - 1) / Band;

    /// <summary>Row y is (field, band).</summary>
    internal readonly struct LuminanceKernel<TCodes>(
        AnchorFinder owner,
        TCodes codes,
        LightField light,
        FieldOrder order
    ) : IKernel
        where TCodes : struct, ISamples
    {
        private readonly View<float> transmittances = owner.transmittances;
        private readonly View<float> luminances = owner.luminances;
        private readonly ColourMatrix toXyz = owner.toXyz;
        private readonly FilterTable filters = owner.filters;
        private readonly float perCode = owner.perCode;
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
            for (int subpixel = 0; subpixel < filters.Subpixels; subpixel++)
            {
                int plane = order.SlotOf(field) * filters.Subpixels + subpixel;
                for (int row = middle - RowStep / 2; row <= middle + RowStep / 2; row += RowStep)
                {
                    T code = codes.Load<T>((plane * height + Math.Min(row, height - 1)) * width + x);
                    passed = passed.Plus(
                        filters.Of<T>(subpixel),
                        T.LookUpByte(transmittances, 0, T.Floor(T.MulAdd(code, perCode, 0.5f)))
                    );
                }
            }

            var xyz = new Xyz<T>(toXyz.Apply(passed * light.ColourAt<T>(field, x, Math.Min(middle, height - 1))));
            T.Store(luminances, y * width + x, xyz.Y);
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
