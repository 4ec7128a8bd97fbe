namespace Fsc.Kernels;

/// <summary>Notices a change of scene, on the device, from the mean colours of a coarse grid.</summary>
/// <remarks>The threshold is the mean change, in the square root of light, that makes a cut.</remarks>
internal sealed class CutDetector(MethodContext context, double threshold)
{
    // Cells this large change little when things merely move. The size is our own choice.
    private static readonly ZoneGrid Grid = new(8, 6);

    private readonly ZoneStatistics<MeanAndPeak> colours = context.CreateStatistics(
        new MeanAndPeak(),
        Grid,
        MeasureDetail.Sparse
    );
    private readonly View<float> previous = context.Memory.Allocate<float>(3 * Grid.Count);

    /// <summary>Holds 1 in the first frame and after a cut, else 0.</summary>
    public View<float> IsCut { get; } = context.Memory.Allocate<float>(1);

    /// <summary>Compares the current frame with the previous one, and sets <see cref="IsCut"/>.</summary>
    public void Look()
    {
        context.Engine.LaunchEach(
            new CompareKernel(colours.Measure().Values, previous, context.StartsAfresh ? 0 : (float)threshold, IsCut),
            1
        );
        context.Engine.Launch(new CopyFloats(colours.Values.Values, previous), previous.Length);
    }

    /// <summary>Compares square roots of light, which are roughly even in lightness.</summary>
    internal readonly struct CompareKernel(
        View<float> current,
        View<float> previous,
        float threshold,
        View<float> isCut
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T change = 0f;
            for (int i = 0; i < previous.Length; i++)
                change += T.Abs(T.Sqrt(T.Load(current, i)) - T.Sqrt(T.Load(previous, i)));
            T.Store(isCut, 0, T.IfLess(change, threshold * previous.Length, 0f, 1f));
        }
    }
}
