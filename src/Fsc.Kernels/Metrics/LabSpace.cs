namespace Fsc.Kernels;

/// <summary>Converts linear light to CIE 1976 L*a*b* (CIE 15).</summary>
/// <remarks>The matrix takes the pictures' own colour space to XYZ, in which white is given too.</remarks>
internal readonly struct LabSpace(Workspace memory, Matrix3 toXyz, Triple white)
{
    // A PowerCurve takes values up to 1, so light is divided by this first. It is above six fields at a headroom of 16.
    private const float Range = 128;

    // CIE 15: L* = 116 f(Y) − 16, a* = 500 (f(X) − f(Y)) and b* = 200 (f(Y) − f(Z)), with X, Y and Z over white's.
    private const float LightnessScale = 116;
    private const float LightnessOffset = -16;
    private const float RedGreenScale = 500;
    private const float YellowBlueScale = 200;

    // f is the cube root above (6/29)³, and its tangent below.
    private const float ToeEnd = 216f / 24389;
    private const float ToeSlope = 841f / 108;
    private const float ToeOffset = 4f / 29;

    // Just under the toe's end. Lanes in the toe work out a root too, and must not divide by zero.
    private const float LeastRooted = 0.008f;

    private readonly ColourMatrix toRelativeXyz = new(Matrix3.Diagonal(white).Inverse() * toXyz);
    private readonly PowerCurve roughRoot = new(memory, 1 / 3.0, Math.Cbrt(Range));

    public LabSpace(Workspace memory, Primaries primaries)
        : this(memory, primaries.ToXyz(), primaries.White.ToXyz()) { }

    [MethodImpl(AggressiveOptimization)]
    public Lab<T> ToLab<T>(in Rgb<T> light)
        where T : struct, ILanes<T> => ToLabInline(light);

    /// <summary>The same, for a loop that does nothing else.</summary>
    [MethodImpl(AggressiveInlining)]
    public Lab<T> ToLabInline<T>(in Rgb<T> light)
        where T : struct, ILanes<T>
    {
        var xyz = new Xyz<T>(toRelativeXyz.Apply(light));
        PowerCurve.InLanes<T> root = roughRoot.Spread<T>(0);
        T x = Compress(xyz.X, root);
        T y = Compress(xyz.Y, root);
        T z = Compress(xyz.Z, root);
        return new(T.MulAdd(y, LightnessScale, LightnessOffset), (x - y) * RedGreenScale, (y - z) * YellowBlueScale);
    }

    /// <summary>L* of a luminance, with white at 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Lightness<T>(T luminance)
        where T : struct, ILanes<T> =>
        T.MulAdd(Compress(luminance, roughRoot.Spread<T>(0)), LightnessScale, LightnessOffset);

    /// <summary>The standard's f(t). One step of Newton's method takes the rough root to full precision.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Compress<T>(T t, in PowerCurve.InLanes<T> roughRoot)
        where T : struct, ILanes<T>
    {
        T root = roughRoot.Apply(T.AtLeast(t, LeastRooted) * (1 / Range));
        T refined = T.MulAdd(t / (root * root) - root, 1f / 3, root);
        return T.IfLess(t, ToeEnd, T.MulAdd(t, ToeSlope, ToeOffset), refined);
    }
}
