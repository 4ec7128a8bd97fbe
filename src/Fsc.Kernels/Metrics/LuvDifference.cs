namespace Fsc.Kernels;

/// <summary>
/// The three metrics that rest on L*, u′ and v′: <see cref="Metric.Cieluv"/>, <see cref="Metric.ChenLuv"/> and
/// <see cref="Metric.Uv"/>. They differ only in their weights.
/// </summary>
internal readonly struct LuvDifference : IDifference
{
    // This much white is added, so that black has a chromaticity. It is under one code of an 8-bit panel.
    private const float TraceOfWhite = 1e-7f;

    // CIE 15: u* = 13 L* (u′ − u′ₙ), and v* likewise.
    private const float CieluvChromaScale = 13;

    // CIE 15: u′ = 4X / (X + 15Y + 3Z) and v′ = 9Y / (X + 15Y + 3Z). The rows are both numerators and the denominator.
    private static readonly Matrix3 XyzToUvTerms = new(new(4, 0, 0), new(0, 9, 0), new(1, 15, 3));

    private readonly LabSpace space;
    private readonly ColourMatrix toUvTerms;
    private readonly float whiteU;
    private readonly float whiteV;
    private readonly float lightnessWeight;
    private readonly float chromaByLightness;
    private readonly float chromaAlone;

    public LuvDifference(Workspace memory, Primaries primaries, Metric metric)
    {
        space = new(memory, primaries);
        Matrix3 terms = XyzToUvTerms * primaries.ToXyz();
        Triple white = terms * new Triple(1, 1, 1);
        toUvTerms = new(terms);
        whiteU = (float)(white.X / white.Z);
        whiteV = (float)(white.Y / white.Z);
        (lightnessWeight, chromaByLightness, chromaAlone) = metric switch
        {
            Metric.Cieluv => (1f, CieluvChromaScale, 0f),
            Metric.ChenLuv => (1, 0, 1),
            _ => (0, 0, 1),
        };
    }

    [MethodImpl(AggressiveInlining)]
    public T Between<T>(in Rgb<T> first, in Rgb<T> second)
        where T : struct, ILanes<T> => LaneMath.Length(ToLuv(second) - ToLuv(first));

    /// <summary>
    /// A colour's coordinates in the space where the metric is Euclidean distance: weighted L*, u′ and v′, with
    /// white's chromaticity at 0.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public Rgb<T> ToLuv<T>(in Rgb<T> light)
        where T : struct, ILanes<T>
    {
        Rgb<T> terms = toUvTerms.Apply(light + Rgb<T>.Grey(TraceOfWhite));
        T fourX = terms.R;
        T nineY = terms.G;
        T lightness = space.Lightness(nineY * (1f / 9));
        T chromaScale = T.MulAdd(lightness, chromaByLightness, chromaAlone);
        T denominator = T.AtLeast(terms.B, TraceOfWhite);
        T u = fourX / denominator - whiteU;
        T v = nineY / denominator - whiteV;
        return new(lightness * lightnessWeight, u * chromaScale, v * chromaScale);
    }
}
