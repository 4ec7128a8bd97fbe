namespace Fsc.Kernels;

/// <summary>The error from clipping and from the leak, on a panel with colour filters.</summary>
internal sealed class FilterLoss(MethodContext context, double weight) : IDriveLoss
{
    /// <summary>The loss is weight × ΔE² / 2 up to about this ΔE, and linear beyond it.</summary>
    private const float LargeError = 20;

    private readonly FilterPanel panel = new(context);
    private readonly CheapLab lab = new(context.Display.Primaries);

    public void Differentiate(in SampleGrid grid, PictureSampler sampler)
    {
        sampler.Next();
        context.Engine.Launch(new Kernel(panel, grid, lab, (float)weight), grid.Zones.Count, grid.Phases * grid.Phases);
    }

    internal readonly struct Kernel(FilterPanel panel, SampleGrid grid, CheapLab lab, float weight) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int index = grid.IndexOf(x, y);
            Rgb<T> target = grid.Target<T>(index);
            panel.SetTransmittances(grid, index, target);
            XyzRoots<T> seen = lab.Roots(panel.Shown<T>(grid, index));
            Rgb<T> gradient = lab.Gradient<T>(lab.Roots(target), seen, weight * LargeError, LargeError);
            panel.AddGradient(grid, index, panel.Uncompensated(grid, index, gradient));
        }
    }
}
