namespace Fsc.Kernels;

/// <summary>Where the optimiser starts: fields that can show nearly any picture, with the zone's own colour in the dominant one.</summary>
internal static class StartColours
{
    /// <summary>A field's drive as a share of the zone's peak.</summary>
    /// <param name="planes">Three for each field; or one, for white LEDs.</param>
    /// <param name="field">The field.</param>
    /// <param name="own">The zone's mean colour, with its strongest part at 1.</param>
    [MethodImpl(AggressiveOptimization)]
    public static Rgb<T> Of<T>(int planes, int field, Rgb<T> own)
        where T : struct, ILanes<T>
    {
        if (planes <= 3)
            return Rgb<T>.Grey(1f);
        if (planes == 12)
        {
            if (field == 1)
                return own;
            return new(field == 0 ? 0.5f : 0f, field == 2 ? 0.5f : 0f, field == 3 ? 0.5f : 0f);
        }

        // A field that a pure colour cannot use gets no gradient, so in a vivid zone the dominant field starts as that colour.
        T vivid = T.Max(1f - own.Smallest() * 20f, 0f);
        if (planes == 6)
        {
            Rgb<T> cool = new Rgb<T>(0f, 0f, 0.3f).Plus(own * new Rgb<T>(0.2f, 0.4f, 0.4f), 1f), warm = new Rgb<T>(0.3f, 0f, 0f).Plus(own * new Rgb<T>(0.6f, 0.7f, 0.3f), 1f);
            if (field == 0)
                return cool.Plus((Rgb<T>.Grey(1f) - own) * 0.5f - cool, vivid);
            return warm.Plus(own - warm, vivid);
        }

        if (field == 1)
        {
            Rgb<T> pale = new Rgb<T>(0f, 0.5f, 0f).Plus(own, 0.5f);
            return pale.Plus(own - pale, vivid);
        }

        // Where the dominant field has no green, it comes from the outer field whose own colour is not needed.
        T swapped = vivid * T.Max(1f - own.G * 4f, 0f) * 0.8f;
        if (field == 0)
            return new(0.8f - T.IfLess(own.R, own.B, 0f, swapped), T.IfLess(own.R, own.B, 0f, swapped), 0f);
        return new(0f, T.IfLess(own.R, own.B, swapped, 0f), 0.8f - T.IfLess(own.R, own.B, swapped, 0f));
    }
}
