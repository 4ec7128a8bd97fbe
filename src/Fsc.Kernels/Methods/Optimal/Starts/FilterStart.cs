namespace Fsc.Kernels;

/// <summary>
/// Where the optimiser starts behind two filters: between the fixed scheme, which shows any colour, and the zone's own
/// colour.
/// </summary>
/// <remarks>With more than two fields, the two beside the dominant one share the scheme's other light.</remarks>
internal readonly struct FilterStart(TwoFilterScheme? scheme, int fields)
{
    // Our own values. They only need to be near enough for the steps to take over.
    private const float OwnShare = 0.8f;
    private const float OtherLevel = 0.6f;
    private const float VividContrast = 20;

    // The share of each colour that comes before the dominant field, as red does without filters.
    private static readonly Triple Before = new(1, 0.5, 0);

    private readonly int exists = scheme is null ? 0 : 1;
    private readonly FixedColour before = new(Part(scheme, fields == 2 ? new(1, 1, 1) : Before));
    private readonly FixedColour after = new(Part(scheme, new(1 - Before.X, 1 - Before.Y, 1 - Before.Z)));
    private readonly FixedColour dominant = new(scheme?.Dominant ?? default);

    public bool Exists
    {
        [MethodImpl(AggressiveInlining)]
        get => exists != 0;
    }

    /// <summary>A field's drive in the fixed scheme.</summary>
    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Scheme<T>(int field)
        where T : struct, ILanes<T> =>
        field == 0 ? before.In<T>()
        : field == SampleGrid.DominantField ? dominant.In<T>()
        : after.In<T>() * (field == SampleGrid.DominantField + 1 ? 1f : 0f);

    /// <summary>
    /// A field's drive as a share of the zone's peak, from the zone's mean colour with its strongest part at 1.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public Rgb<T> ShareOfPeak<T>(int field, Rgb<T> own)
        where T : struct, ILanes<T>
    {
        if (field != SampleGrid.DominantField)
            return Scheme<T>(field) * OtherLevel;

        // A field that a pure colour cannot use gets no gradient. So in a vivid zone, the dominant field starts as that
        // colour.
        T share = T.Max(1f - own.Smallest() * VividContrast, OwnShare);
        return dominant.In<T>().Plus(own - dominant.In<T>(), share);
    }

    private static Triple Part(TwoFilterScheme? scheme, Triple shares) =>
        scheme?.Other is Triple other ? new(other.X * shares.X, other.Y * shares.Y, other.Z * shares.Z) : default;
}
