namespace Fsc.Kernels;

/// <summary>The transmittances in which the last frame left a slow LC, as a solver meets them.</summary>
internal readonly struct OldStates(View<float> states, int width, FieldShifts shifts)
{
    /// <summary>
    /// The state of consecutive pixels, in the subpixel whose plane begins at <paramref name="start"/>.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public T At<T>(int start, int x, int y)
        where T : struct, ILanes<T> =>
        shifts.Exist ? UnderFirstField<T>(start, x, y) : T.Load(states, start + y * width + x);

    /// <summary>
    /// The old state shows in the first flash, so it counts at the place to which that field is moved.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private T UnderFirstField<T>(int start, int x, int y)
        where T : struct, ILanes<T>
    {
        Offset shift = shifts.At<T>(0, x, y).InPixels();
        return T.Gather(
            states,
            start + shifts.RowOf(y, shift) * width,
            T.AtMost(T.AtLeast(T.Index + (x + shift.Right), 0f), width - 1)
        );
    }
}
