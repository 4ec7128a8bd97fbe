namespace Fsc.Kernels;

/// <summary>
/// The tunables in which the optimal methods differ. Errors are in the units of <see cref="CheapLab"/>.
/// </summary>
/// <remarks>
/// The values are our own. They are found by trial, for the targets that the tests of moving pictures hold them to.
/// </remarks>
internal sealed record OptimiserTuning
{
    public static OptimiserTuning ThreeFields { get; } = new();

    /// <summary>
    /// Four fields can show every colour, so less error is tolerated, and their outer lights are kept fairly pure.
    /// </summary>
    public static OptimiserTuning FourFields { get; } =
        new()
        {
            ToleratedError = 2,
            DominantInScale = 0.3f,
            MotionSurcharge = 1.2f,
            ImpurityPrice = 1.5f,
        };

    /// <summary>Two fields miss many colours, so only the pixels that stand out are judged strictly.</summary>
    public static OptimiserTuning TwoFields { get; } =
        new()
        {
            ToleratedError = 12,
            Strictness = 8,
            WorstWeight = 1,
            LargeExcess = 20,
            Masking = 1.3f,
            AlarmThreshold = 20,
            CreepThreshold = 200,
            AlarmSpan = 30,
            MostEmphasis = 1,
        };

    /// <summary>
    /// Behind two filters, two fields can show every colour, but pay more breakup for it than three do without. So more
    /// error is tolerated, except in pixels that stand out.
    /// </summary>
    public static OptimiserTuning TwoFilters { get; } =
        new()
        {
            ToleratedError = 7,
            Strictness = 5,
            WorstWeight = 1,
            ProminentDistance = 0.33f,
            Masking = 2,
            AlarmThreshold = 8,
            CreepThreshold = 10,
            MostEmphasis = 2,
        };

    /// <summary>A highlight costs a whole zone's power here, so one on a bright ground may clip a little.</summary>
    public static OptimiserTuning Dimming { get; } =
        new()
        {
            Samples = 2300,
            ToleratedError = 8,
            Strictness = 7,
            WorstWeight = 5,
            ProminentDistance = 0.22f,
            Masking = 2.2f,
            HighlightReserve = 0,
            AlarmThreshold = 12,
            CreepThreshold = 18,
            AlarmSpan = 20,
            SafeMargin = 1.1f,
            MostOverSafe = 1.15f,
            LongestStep = 0.08f,
            StepPerChange = 0.8f,
            StepPerRootOfChange = 0.05f,
            MovePrice = 3,
            LargeMove = 0.02f,
            MotionSurcharge = 5.5f,
        };

    /// <summary>
    /// Samples in a step. Many steps on few get further than few on many, and stay in a core's own cache.
    /// </summary>
    public int Samples { get; init; } = 3072;

    /// <summary>How many times as steep the loss of an ordinary sample gets as its error grows.</summary>
    public float MostEmphasis { get; init; } = 3;

    /// <summary>The error that a cell's worst pixel may have at no cost.</summary>
    public float ToleratedError { get; init; } = 2.4f;

    /// <summary>The weight of the square of the error beyond that.</summary>
    public float WorstWeight { get; init; } = 3;

    /// <summary>The excess from which that cost grows linearly.</summary>
    public float LargeExcess { get; init; } = 5;

    /// <summary>How many times an error counts in a pixel that stands out from its surround, as a star does.</summary>
    public float Strictness { get; init; } = 3;

    /// <summary>
    /// The distance from a black surround at which a pixel starts to stand out. At twice that it does fully.
    /// </summary>
    public float ProminentDistance { get; init; } = 0.28f;

    /// <summary>What a white surround adds to that distance. Both are in square roots of light.</summary>
    public float Masking { get; init; } = 1;

    /// <summary>
    /// Such a pixel is taken to be brighter, by this share of what it lacks of white, so that it has light to spare.
    /// </summary>
    public float HighlightReserve { get; init; } = 0.3f;

    /// <summary>The error, times its strictness, at which a <see cref="Rescue"/> starts.</summary>
    public float AlarmThreshold { get; init; } = 6;

    /// <summary>The same for an error that grows slowly.</summary>
    public float CreepThreshold { get; init; } = 8;

    /// <summary>How much more error it takes for a rescue to go all the way to the safe drives.</summary>
    public float AlarmSpan { get; init; } = 8;

    /// <summary>The ratio of the safe drives to the light that is needed.</summary>
    public float SafeMargin { get; init; } = 1.14f;

    /// <summary>
    /// How many times the sum of its safe drives a zone may keep. Any more decays from frame to frame.
    /// </summary>
    public float MostOverSafe { get; init; } = 1.5f;

    /// <summary>The longest step, as a share of the root of a field's drive.</summary>
    public float LongestStep { get; init; } = 0.028f;

    /// <summary>A step's length for each unit of change in the picture, in square roots of light.</summary>
    public float StepPerChange { get; init; } = 0.2f;

    /// <summary>The same for the root of the change, which keeps a picture that hardly changes improving.</summary>
    public float StepPerRootOfChange { get; init; } = 0.15f;

    /// <summary>
    /// The weight of the dominant field's level in the scale of another field's steps, so that a dim field can change
    /// its colour.
    /// </summary>
    public float DominantInScale { get; init; } = 1.5f;

    /// <summary>
    /// The cost of moving a drive from where the last frame had it, in the units of the price of power.
    /// </summary>
    public float MovePrice { get; init; } = 4.5f;

    /// <summary>The move from which that cost grows linearly.</summary>
    public float LargeMove { get; init; } = 0.05f;

    /// <summary>
    /// The share by which the price of power rises in fast motion, where light would otherwise trail behind.
    /// </summary>
    public float MotionSurcharge { get; init; } = 0.8f;

    /// <summary>An extra price on an outer field's LEDs that are not of its own colour.</summary>
    public float ImpurityPrice { get; init; }
}
