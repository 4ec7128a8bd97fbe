namespace Fsc.Kernels;

/// <summary>The error from clipping and from the leak behind colour filters, squared up to a large difference.</summary>
internal sealed class FilterLoss(DisplayModel display, float weight) : IDriveLoss
{
    private const float Large = 20;

    private readonly CheapLab lab = new(display.Primaries);
    private readonly float leak = (float)display.Panel.Leak;

    public void Differentiate(Engine engine, in SampleGrid grid, EyeStep eye) => engine.Launch(
        new Kernel(grid, lab, leak, weight, display.Backlight.Leds == LedKind.White ? 0 : grid.Size, Subpixels.HasWhite(display)), grid.Zones.Count, grid.Phases * grid.Phases);

    internal readonly struct Kernel(SampleGrid grid, CheapLab lab, float leak, float weight, int colourStep, int hasWhite) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int i = grid.Origin + y * grid.Pitch + x;
            Rgb<T> target = grid.Target<T>(i), light = Rgb<T>.Load(grid.Light, i, colourStep).AtLeast(FitMath.Glow), open = target / light;

            // A white subpixel can give no more than the weakest colour wants.
            T most = 1f, rise = 1f;
            if (hasWhite != 0)
                (most, rise) = (T.Min(open.Smallest() + 0.5f, 1f), T.IfLess(open.Smallest(), 0.5f, 0.5f, 1f));
            Rgb<T> slope = lab.Gradient<T>(lab.Roots(target), lab.Roots(open.AtLeast(leak).AtMost(most) * light), weight * Large, Large);
            slope *= new Rgb<T>(Follows(open.R, most, rise), Follows(open.G, most, rise), Follows(open.B, most, rise));
            if (colourStep == 0)
                T.Store(grid.Light, i, slope.Sum() * T.Load(grid.Gain, i));
            else
                grid.SetPull(0, i, slope);
        }

        /// <summary>How fast the light shown grows with the backlight.</summary>
        [MethodImpl(AggressiveInlining)]
        private T Follows<T>(T open, T most, T rise)
            where T : struct, ILanes<T> => T.IfLess(open, leak, leak, T.IfLess(most, open, rise, 0f));
    }
}
