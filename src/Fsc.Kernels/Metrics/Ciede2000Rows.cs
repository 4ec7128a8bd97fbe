namespace Fsc.Kernels;

/// <summary>
/// CIEDE2000 of one or two pictures against a reference, as a CPU runs it. The result is that of
/// <see cref="DifferenceKernel{TDifference}"/>, to the bit.
/// </summary>
/// <remarks>
/// The formula is one long chain of roots and divisions, each of which waits for the last. So a run of vectors goes
/// through it stage by stage. Each stage is a short loop, of which the processor overlaps several turns. A picture is
/// three planes of linear light, and each of the tests gets one plane of the maps.
/// </remarks>
internal readonly unsafe struct Ciede2000Rows(
    LabSpace space,
    FloatPlanes reference,
    FloatPlanes tests,
    int pictures,
    FloatPlanes maps
) : IRowKernel
{
    // Few enough vectors that all that passes between the stages stays in the first-level cache.
    private const int RunLength = 24;

    [MethodImpl(AggressiveOptimization | NoInlining)]
    [SkipLocalsInit]
    public void Run<T>(int left, int right, int y)
        where T : struct, ILanes<T>
    {
        byte* memory = stackalloc byte[RunLength * Unsafe.SizeOf<Carried<T>>() + PinnedBytes.Alignment];
        var run = new Span<Carried<T>>(memory + (-(nint)memory & (PinnedBytes.Alignment - 1)), RunLength);
        for (int x = left; x < right; x += RunLength * T.Count)
        {
            run = run[..Math.Min(RunLength, (right - x) / T.Count)];
            Convert(reference, reference.RowStart(0, y) + x, run, isReference: true);
            for (int picture = 0; picture < pictures; picture++)
            {
                Convert(tests, tests.RowStart(3 * picture, y) + x, run, isReference: false);
                Stretch(run);
                Compare(run);
                FindHueWeights(run);
                Weigh(run, maps.Values, maps.RowStart(picture, y) + x);
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Stretch<T>(Span<Carried<T>> run)
        where T : struct, ILanes<T>
    {
        foreach (ref Carried<T> one in run)
            one.Stretch = Ciede2000.Stretch(one.First, one.Second);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Compare<T>(Span<Carried<T>> run)
        where T : struct, ILanes<T>
    {
        foreach (ref Carried<T> one in run)
            one.Polar = Ciede2000.Compare(one.First, one.Second, one.Stretch);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void FindHueWeights<T>(Span<Carried<T>> run)
        where T : struct, ILanes<T>
    {
        foreach (ref Carried<T> one in run)
            one.Weights = Ciede2000.HueWeightsOf(one.Polar);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Weigh<T>(Span<Carried<T>> run, View<float> map, int index)
        where T : struct, ILanes<T>
    {
        foreach (ref Carried<T> one in run)
        {
            T difference = Ciede2000.Weigh(one.First.L, one.Second.L, one.Polar, one.Weights);
            T.Store(map, index, ValidLight.Checked(difference, one.FirstSum + one.SecondSum, float.PositiveInfinity));
            index += T.Count;
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Convert<T>(in FloatPlanes planes, int index, Span<Carried<T>> run, bool isReference)
        where T : struct, ILanes<T>
    {
        View<float> values = planes.Values;
        int pitch = planes.PlanePitch;
        foreach (ref Carried<T> one in run)
        {
            Rgb<T> light = Rgb<T>.Load(values, index, pitch);
            (isReference ? ref one.FirstSum : ref one.SecondSum) = light.Sum();
            (isReference ? ref one.First : ref one.Second) = space.ToLabInline(light);
            index += T.Count;
        }
    }

    /// <summary>What passes from stage to stage, for one vector.</summary>
    private struct Carried<T>
        where T : struct, ILanes<T>
    {
        public Lab<T> First;
        public Lab<T> Second;
        public T FirstSum;
        public T SecondSum;
        public T Stretch;
        public ChromaAndHue<T> Polar;
        public HueWeights<T> Weights;
    }
}
