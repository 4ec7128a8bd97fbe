namespace Fsc.Kernels;

/// <summary>A <see cref="Matrix3"/> in the single precision that kernels use.</summary>
/// <remarks>Its fields are flat: given a struct for each row, ILGPU 1.5 keeps the whole kernel in local memory.</remarks>
internal readonly struct ColourMatrix(Matrix3 matrix)
{
    private readonly float a = (float)matrix.Row1.X, b = (float)matrix.Row1.Y, c = (float)matrix.Row1.Z;
    private readonly float d = (float)matrix.Row2.X, e = (float)matrix.Row2.Y, f = (float)matrix.Row2.Z;
    private readonly float g = (float)matrix.Row3.X, h = (float)matrix.Row3.Y, i = (float)matrix.Row3.Z;

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Apply<T>(in Rgb<T> colour)
        where T : struct, ILanes<T> => new(
            T.MulAdd(colour.R, a, T.MulAdd(colour.G, b, colour.B * c)),
            T.MulAdd(colour.R, d, T.MulAdd(colour.G, e, colour.B * f)),
            T.MulAdd(colour.R, g, T.MulAdd(colour.G, h, colour.B * i)));
}
