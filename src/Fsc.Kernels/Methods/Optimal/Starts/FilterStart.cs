namespace Fsc.Kernels;

/// <summary>
/// Where the optimiser starts behind two filters: between the fixed scheme, which shows any colour, and the zone's own
/// colour.
/// </summary>
internal readonly struct FilterStart(TwoFilterScheme? scheme)
{
    // Our own values. They only need to be near enough for the steps to take over.
    private const float OwnShare = 0.8f;
    private const float OtherLevel = 0.6f;
    private const float VividContrast = 20;

    private readonly int exists = scheme is null ? 0 : 1;
    private readonly FixedColour other = new(scheme?.Other ?? default);
    private readonly FixedColour dominant = new(scheme?.Dominant ?? default);

    public bool Exists
    {
        [MethodImpl(AggressiveInlining)]
        get => exists != 0;
    }

    /// <summary>A field's drive in the fixed scheme.</summary>
    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Scheme<T>(int field)
        where T : struct, ILanes<T> => field == SampleGrid.DominantField ? dominant.In<T>() : other.In<T>();

    /// <summary>
    /// A field's drive as a share of the zone's peak, from the zone's mean colour with its strongest part at 1.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public Rgb<T> ShareOfPeak<T>(int field, Rgb<T> own)
        where T : struct, ILanes<T>
    {
        if (field != SampleGrid.DominantField)
            return other.In<T>() * OtherLevel;

        // A field that a pure colour cannot use gets no gradient. So in a vivid zone, the dominant field starts as that
        // colour.
        T share = T.Max(1f - own.Smallest() * VividContrast, OwnShare);
        return dominant.In<T>().Plus(own - dominant.In<T>(), share);
    }
}
