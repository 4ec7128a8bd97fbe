namespace Fsc.Kernels;

/// <summary>LED quantisation. Drives round up, because the panel can take light away but cannot add any.</summary>
/// <param name="backlight">The LEDs.</param>
/// <param name="brightness">The share of its light that a drive is to give.</param>
internal readonly struct LedQuantiser(Backlight backlight, double brightness = 1)
{
    /// <summary>
    /// Added before the floor, to round up. It is short of 1 because a drive within a hundredth of a code above a code
    /// is rounding noise, and should stay on that code.
    /// </summary>
    private const float RoundUp = 0.99f;

    private readonly float codesPerDrive = (float)(
        backlight.TopCode / backlight.Headroom * Math.Max(brightness, Floors.Divisor)
    );
    private readonly float topCode = (float)Math.Floor(backlight.TopCode * brightness + RoundUp);

    /// <summary>The least code that gives a drive, up to the top code. NaN and negative drives give 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public T ToCode<T>(T drive)
        where T : struct, ILanes<T> =>
        T.Floor(T.Min(T.MulAdd(T.IfLess(0f, drive, drive, 0f), codesPerDrive, RoundUp), topCode));

    [MethodImpl(AggressiveInlining)]
    public T ToDrive<T>(T code)
        where T : struct, ILanes<T> => code / codesPerDrive;
}
