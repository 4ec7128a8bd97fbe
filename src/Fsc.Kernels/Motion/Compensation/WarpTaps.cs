namespace Fsc.Kernels;

/// <summary>Linear interpolation at a fraction f, less a multiple of the second difference there.</summary>
/// <remarks>
/// Linear interpolation blurs with the variance f (1 − f). An eye that is a fraction of a pixel off the panel's grid
/// blurs as much again. Taking off f (1 − f) times the second difference undoes both, to second order.
/// </remarks>
internal readonly struct WarpTaps<T>
    where T : struct, ILanes<T>
{
    /// <summary>
    /// In pixels. Shifts that differ by more than this, and by half their length, belong to different things.
    /// </summary>
    public const int MostSlip = 2;

    // The higher orders blur too, and ask for a little more. The value is our own.
    private const float Boost = 1.3f;

    private readonly T before;
    private readonly T first;
    private readonly T second;
    private readonly T after;

    [MethodImpl(AggressiveOptimization)]
    public WarpTaps(T steps)
    {
        T far = steps * (1f / FieldShifts.Steps);
        T near = 1f - far;
        T blur = near * far * Boost;
        before = -blur * near;
        first = near + blur * (near + near - far);
        second = far + blur * (far + far - near);
        after = -blur * far;
    }

    /// <summary>The code, plus a half, for a filtered square of codes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T ToCode(T square, T topCode) => T.AtMost(T.Sqrt(T.AtLeast(square, 0f)), topCode) + 0.5f;

    [MethodImpl(AggressiveInlining)]
    public T Apply(T a, T b, T c, T d) => T.MulAdd(a, before, T.MulAdd(b, first, T.MulAdd(c, second, d * after)));
}
