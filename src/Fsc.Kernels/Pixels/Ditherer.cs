namespace Fsc.Kernels;

/// <summary>
/// Ordered dither (Bayer 1973): takes codes of 8 bits to a coarser panel's two nearest, in the shares that keep the
/// mean light. The pattern stands still, and is the same in all fields, so it adds no flicker.
/// </summary>
internal sealed class Ditherer(Workspace memory, IPanelLauncher launcher, Panel panel, PlaneLayout layout)
{
    private const int SideBits = 3;
    private const int Side = 1 << SideBits;
    private const int FineCodes = byte.MaxValue + 1;

    /// <summary>As (subpixel, fine code): the code below, plus the share of pixels that take the next.</summary>
    private readonly View<float> levels = memory.Upload<float>([
        .. from subpixel in Enumerable.Range(0, layout.Subpixels)
        from code in Enumerable.Range(0, FineCodes)
        select LevelOf(panel, subpixel, panel.BeforeDither.TransmittanceAboveLeak(code, subpixel)),
    ]);

    private readonly View<float> thresholds = memory.Upload<float>([
        .. Enumerable.Range(0, Side * Side).Select(Threshold),
    ]);

    public void Apply(View<byte> lc) =>
        launcher.Launch(
            new Kernel(lc, levels, thresholds, layout),
            layout.Width * layout.Height,
            layout.Fields * layout.Subpixels
        );

    private static float LevelOf(Panel panel, int subpixel, double wanted)
    {
        int below = Enumerable.Range(0, panel.TopCode).Last(code => code == 0 || Light(code) < wanted);
        double step = Math.Max(Light(below + 1) - Light(below), double.Epsilon);
        return (float)(below + Math.Min(1, (wanted - Light(below)) / step));

        double Light(int code) => panel.TransmittanceAboveLeak(code, subpixel);
    }

    /// <summary>Bayer's index takes the bits of x ⊕ y and of y by turns, with the lowest first.</summary>
    private static float Threshold(int place)
    {
        (int y, int x) = Math.DivRem(place, Side);
        int index = 0;
        for (int bit = 0; bit < SideBits; bit++)
            index = index << 2 | ((x ^ y) >> bit & 1) << 1 | y >> bit & 1;
        return (index + 0.5f) / (Side * Side);
    }

    /// <summary>Dithers pixel x of plane y.</summary>
    internal readonly struct Kernel(View<byte> codes, View<float> levels, View<float> thresholds, PlaneLayout layout)
        : IKernel
    {
        private readonly int width = layout.Width;
        private readonly int pixels = layout.Width * layout.Height;
        private readonly int subpixels = layout.Subpixels;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T column = T.ColumnOf(x, width, out T row);
            T threshold = T.Gather(thresholds, 0, T.MulAdd(InPattern(row), Side, InPattern(column)));
            T level = T.Gather(levels, y % subpixels * FineCodes, T.Load(codes, y * pixels + x));
            T.Store(codes, y * pixels + x, T.Floor(level + threshold));
        }

        [MethodImpl(AggressiveInlining)]
        private static T InPattern<T>(T place)
            where T : struct, ILanes<T> => place - T.Floor(place * (1f / Side)) * Side;
    }
}
