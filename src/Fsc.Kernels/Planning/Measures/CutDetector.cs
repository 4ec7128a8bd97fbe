namespace Fsc.Kernels;

/// <summary>Notices a change of scene, on the device, from the mean colours of a coarse grid.</summary>
internal sealed class CutDetector
{
    // Cells this large change little when things merely move. The size is our own choice.
    private static readonly ZoneGrid Grid = new(8, 6);

    private readonly MethodContext context;
    private readonly ZoneStatistics<MeanAndPeak> colours;
    private readonly View<float> previous;
    private readonly float threshold;

    /// <param name="context">The frames.</param>
    /// <param name="threshold">The mean change, in the square root of light, that makes a cut.</param>
    public CutDetector(MethodContext context, double threshold)
    {
        this.context = context;
        this.threshold = (float)threshold;
        colours = context.CreateStatistics(new MeanAndPeak(), Grid, MeasureDetail.Sparse);
        previous = context.Memory.Allocate<float>(3 * Grid.Count);
        IsCut = context.Memory.Allocate<float>(1);
    }

    /// <summary>Holds 1 in the first frame and after a cut, else 0.</summary>
    public View<float> IsCut { get; }

    /// <summary>Compares the current frame with the previous one, and sets <see cref="IsCut"/>.</summary>
    public void Look()
    {
        context.Engine.LaunchEach(
            new CompareKernel(colours.Measure().Values, previous, context.StartsAfresh ? 0 : threshold, IsCut),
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
