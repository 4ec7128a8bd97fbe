namespace Fsc.Kernels;

/// <summary>The kinds of panel that have constants of their own.</summary>
internal enum TuningSet
{
    ThreeFields,
    FourFields,
    TwoFields,
    TwoFilters,
    Dimming,
}

/// <summary>
/// The constants that the benchmarks' <c>tune</c> command sets, with a column for each <see cref="TuningSet"/>.
/// </summary>
/// <remarks>
/// Errors are in the units of <see cref="CheapLab"/>. Levels and steps are in square roots of light. A constant that a
/// kind of panel has no use for is 0, where the search leaves it.
/// </remarks>
internal sealed record OptimiserTuning(TuningSet Set)
{
    /// <summary>
    /// The chroma at which a difference of chroma counts half as much, in its square, as among greys.
    /// </summary>
    public float VividChroma { get; init; } = Of(Set, 28f, 21.2f, 18.9f, 20.9f, 50f);

    /// <summary>The same for a difference of hue.</summary>
    public float VividHue { get; init; } = Of(Set, 40.8f, 39.2f, 29.6f, 27.7f, 40f);

    /// <summary>The weight of the still eye's error.</summary>
    public float ErrorLinear { get; init; } = Of(Set, 0.658f, 0.338f, 0.667f, 0.496f, 0.487f);

    /// <summary>The weight of its square.</summary>
    public float ErrorSquare { get; init; } = Of(Set, 0.08f, 0.0502f, 0.00816f, 0.0588f, 0.17f);

    /// <summary>The error under which its cost is quadratic.</summary>
    public float ErrorRounding { get; init; } = Of(Set, 2.05f, 0.479f, 0.917f, 0.665f, 0.0682f);

    /// <summary>The weight of breakup.</summary>
    public float BreakupLinear { get; init; } = Of(Set, 0.78f, 0.703f, 0.693f, 0.681f, 0f);

    /// <summary>The breakup under which its cost is quadratic.</summary>
    public float BreakupRounding { get; init; } = Of(Set, 0.449f, 0.139f, 0.405f, 0.335f, 0f);

    /// <summary>The extra weight of lightness in breakup. Double edges are seen better than CIEDE2000 allows.</summary>
    public float BreakupLightness { get; init; } = Of(Set, 10.8f, 4.5f, 1.6f, 3.38f, 0f);

    /// <summary>The weight of the square of a worst pixel's excess error.</summary>
    public float WorstWeight { get; init; } = Of(Set, 0.626f, 0.402f, 0.102f, 0.24f, 0.028f);

    /// <summary>The error that a cell's worst pixel may have at no cost.</summary>
    public float ToleratedError { get; init; } = Of(Set, 2.3f, 1.76f, 10.3f, 3.66f, 15f);

    /// <summary>
    /// How many more times an error counts in a pixel that stands out from its surround, as a star does.
    /// </summary>
    public float ExtraStrictness { get; init; } = Of(Set, 6.15f, 3.79f, 7.94f, 4.84f, 30f);

    /// <summary>
    /// The level above a black surround at which a pixel starts to stand out. At twice that it does fully.
    /// </summary>
    public float Prominent { get; init; } = Of(Set, 0.19f, 0.239f, 0.214f, 0.228f, 0.0813f);

    /// <summary>What a white surround adds to that level.</summary>
    public float Masking { get; init; } = Of(Set, 1.18f, 1.04f, 0.951f, 1.02f, 2.5f);

    /// <summary>The weight of the change that a wrong PSF would make. It is set by hand.</summary>
    public float ToleranceWeight { get; init; } = 3.5f;

    /// <summary>
    /// The price of the first field's light, for each share of the last frame's LC that its flash still sees.
    /// </summary>
    public float GhostWeight { get; init; } = Of(Set, 0f, 0f, 24.3f, 52.3f, 0f);

    /// <summary>The weight of the square of a drive's move since the last frame.</summary>
    public float Steadiness { get; init; } = Of(Set, 60f, 65f, 96.2f, 112f, 17f);

    /// <summary>The move from which that cost grows linearly.</summary>
    public float LargeMove { get; init; } = Of(Set, 0.0134f, 0.0121f, 0.0138f, 0.0138f, 0.022f);

    /// <summary>A pixel is grey if its colours' lights differ by less.</summary>
    public float Neutral { get; init; } = 0.002f;

    /// <summary>The share of its need that a lone cell gets from the covering drives.</summary>
    public float CoveredShare { get; init; } = Of(Set, 0.893f, 0.87f, 0.813f, 0.862f, 0.899f);

    /// <summary>The covering drives over the need, in the dominant field.</summary>
    public float CoverMargin { get; init; } = Of(Set, 1.04f, 0.997f, 0.978f, 1.06f, 1.03f);

    /// <summary>The same in the outer fields.</summary>
    public float OuterMargin { get; init; } = Of(Set, 1.3f, 1.31f, 1.23f, 1.26f, 0f);

    /// <summary>
    /// In holding down the dominant field, a colour counts as at least this share of its pixel's strongest.
    /// </summary>
    public float LeastColour { get; init; } = Of(Set, 0.1f, 0f, 0f, 0f, 0f);

    /// <summary>
    /// Three fields start to turn where the red or the blue that is left is under this share of the green.
    /// </summary>
    public float IdleShare { get; init; } = Of(Set, 0.85f, 0f, 0f, 0f, 0f);

    /// <summary>The share of a pixel that is added to that red and blue, so that faint hues turn nothing.</summary>
    public float FaintShare { get; init; } = Of(Set, 0.02f, 0f, 0f, 0f, 0f);

    /// <summary>How many times as fast they then turn as that red or blue falls to nothing.</summary>
    public float TurnRate { get; init; } = Of(Set, 2.5f, 0f, 0f, 0f, 0f);

    /// <summary>
    /// They do not turn if the green that is left is over this share of the peak: it would show as a second edge.
    /// </summary>
    public float MostGreen { get; init; } = Of(Set, 0.2f, 0f, 0f, 0f, 0f);

    /// <summary>The cells each way that motion is searched for, or 0 for none.</summary>
    public int MotionRange { get; init; } = 5;

    /// <summary>The gain in loss that the covering drives must show, for each unit of the option <c>cut</c>.</summary>
    public float MarginPerCut { get; init; } = Of(Set, 14.3f, 14.4f, 11.6f, 14f, 1f);

    /// <summary>The further gain at which they are taken in full.</summary>
    public float ChoiceSpan { get; init; } = Of(Set, 5.32f, 14.9f, 7.26f, 10.7f, 0.5f);

    /// <summary>A frame's first step, for each root of the change in the picture.</summary>
    public float StepPerRootOfChange { get; init; } = Of(Set, 0.232f, 0.12f, 0.184f, 0.21f, 0.127f);

    /// <summary>The weight in that change of the cells' levels, beside that of the covering drives.</summary>
    public float LevelInChange { get; init; } = Of(Set, 0.00598f, 0.001f, 0.0122f, 0.00749f, 0.151f);

    /// <summary>The limit of that step.</summary>
    public float LongestStep { get; init; } = Of(Set, 0.0216f, 0.035f, 0.0158f, 0.0273f, 0.172f);

    /// <summary>A step's share of the first is the share of the steps that are left, to this power.</summary>
    public float Decay { get; init; } = Of(Set, 0.568f, 0.663f, 0.71f, 0.488f, 0.601f);

    /// <summary>The first frame's first step.</summary>
    public float FirstStep { get; init; } = Of(Set, 0.035f, 0.07f, 0.0388f, 0.0438f, 0.0802f);

    /// <summary>As <see cref="Decay"/>, for the first frame.</summary>
    public float FirstDecay { get; init; } = Of(Set, 0.851f, 1.06f, 0.751f, 0.918f, 0.352f);

    /// <summary>The weight of the dominant field's level in the scale of another field's steps.</summary>
    public float DominantInScale { get; init; } = Of(Set, 2.1f, 0.262f, 1.05f, 0.865f, 0f);

    /// <summary>Adam's 1 − β₁.</summary>
    public float MeanRate { get; init; } = Of(Set, 0.397f, 0.38f, 0.333f, 0.373f, 0.97f);

    /// <summary>Adam's 1 − β₂.</summary>
    public float SquareRate { get; init; } = Of(Set, 0.192f, 0.183f, 0.188f, 0.135f, 0.0948f);

    /// <summary>Adam's ε.</summary>
    public float Epsilon { get; init; } = Of(Set, 0.271f, 0.325f, 0.373f, 0.237f, 0.0488f);

    private static float Of(TuningSet set, params ReadOnlySpan<float> values) => values[(int)set];
}
