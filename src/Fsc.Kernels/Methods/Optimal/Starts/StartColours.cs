namespace Fsc.Kernels;

/// <summary>
/// Where the optimiser starts: fields that can show nearly any picture, with the zone's own colour in the dominant one.
/// </summary>
internal static class StartColours
{
    // All of these are our own. They only need to be near enough for the steps to take over.

    /// <summary>The outer fields' drives as a share of the zone's peak, with four fields.</summary>
    private const float OuterOfFour = 0.5f;

    /// <summary>The same with three fields.</summary>
    private const float OuterOfThree = 0.8f;

    /// <summary>
    /// A zone starts to count as vivid when its weakest colour is under a twentieth of its strongest.
    /// </summary>
    private const float VividContrast = 20;

    /// <summary>A zone starts to lack green when that is under a quarter of its strongest colour.</summary>
    private const float GreenContrast = 4;

    /// <summary>A field's drives in consecutive zones, from the colours of <see cref="ZoneChanges"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Rgb<T> Of<T>(in SampleGrid grid, in View<float> colours, int zone, int field, in FilterStart filters)
        where T : struct, ILanes<T>
    {
        Rgb<T> mean = Rgb<T>.Load(colours, grid.IndexOf(zone, 0), grid.Pitch);
        mean *= mean;
        T peak = T.Load(colours, grid.IndexOf(zone, ZoneChanges.PeakPlane));
        Rgb<T> own = mean * ((T)1f / T.Max(mean.Largest(), Floors.Divisor));
        return (filters.Exists ? filters.ShareOfPeak(field, own) : ShareOfPeak(grid.Fields, field, own))
            * (peak * peak);
    }

    /// <summary>A field's drive as a share of the zone's peak.</summary>
    /// <param name="fields">How many there are.</param>
    /// <param name="field">The field.</param>
    /// <param name="own">The zone's mean colour, with its strongest part at 1.</param>
    [MethodImpl(AggressiveOptimization)]
    private static Rgb<T> ShareOfPeak<T>(int fields, int field, Rgb<T> own)
        where T : struct, ILanes<T>
    {
        if (fields == 1)
            return Rgb<T>.Grey(1f);
        if (fields == 4)
        {
            if (field == SampleGrid.DominantField)
                return own;
            return new(field == 0 ? OuterOfFour : 0f, field == 2 ? OuterOfFour : 0f, field == 3 ? OuterOfFour : 0f);
        }

        // A field that a pure colour cannot use gets no gradient. So in a vivid zone, the dominant field starts as that
        // colour.
        T vivid = T.Max(1f - own.Smallest() * VividContrast, 0f);
        if (fields == 2)
        {
            // A bluish and a reddish field, each a fixed part plus a part of the zone's own colour. In a vivid zone
            // they become half of its complement, and the colour itself.
            Rgb<T> cool = new Rgb<T>(0f, 0f, 0.3f).Plus(own * new Rgb<T>(0.2f, 0.4f, 0.4f), 1f);
            Rgb<T> warm = new Rgb<T>(0.3f, 0f, 0f).Plus(own * new Rgb<T>(0.6f, 0.7f, 0.3f), 1f);
            if (field == 0)
                return cool.Plus((Rgb<T>.Grey(1f) - own) * 0.5f - cool, vivid);
            return warm.Plus(own - warm, vivid);
        }

        if (field == SampleGrid.DominantField)
        {
            // With three fields the dominant one supplies the green, so it is half green and half the zone's colour.
            Rgb<T> pale = new Rgb<T>(0f, 0.5f, 0f).Plus(own, 0.5f);
            return pale.Plus(own - pale, vivid);
        }

        // The outer fields are red and blue. Where the dominant field lacks green, all three colours rotate, so that
        // an outer field has it. To swap just two would put a place between the zones where the three lights lie in
        // one plane, and show next to nothing right.
        T rotation = vivid * T.Max(1f - own.G * GreenContrast, 0f);
        T towardsBlue = T.IfLess(own.R, own.B, rotation, 0f);
        T towardsRed = rotation - towardsBlue;
        if (field == 0)
            return new Rgb<T>(1f - rotation, towardsBlue, towardsRed) * OuterOfThree;
        return new Rgb<T>(towardsBlue, towardsRed, 1f - rotation) * OuterOfThree;
    }
}
