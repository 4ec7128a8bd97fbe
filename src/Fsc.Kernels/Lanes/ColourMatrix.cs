namespace Fsc.Kernels;

/// <summary>A <see cref="Triple"/> in the single precision that kernels use.</summary>
internal readonly struct Weights(Triple values)
{
    private readonly float x = (float)values.X;
    private readonly float y = (float)values.Y;
    private readonly float z = (float)values.Z;

    [MethodImpl(AggressiveInlining)]
    public T Dot<T>(in Rgb<T> colour)
        where T : struct, ILanes<T> => T.MulAdd(colour.R, x, T.MulAdd(colour.G, y, colour.B * z));

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Spread<T>()
        where T : struct, ILanes<T> => new(x, y, z);
}

/// <summary>A <see cref="Matrix3"/> in the single precision that kernels use.</summary>
internal readonly struct ColourMatrix(Matrix3 matrix)
{
    private readonly Weights row1 = new(matrix.Row1);
    private readonly Weights row2 = new(matrix.Row2);
    private readonly Weights row3 = new(matrix.Row3);

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Apply<T>(in Rgb<T> colour)
        where T : struct, ILanes<T> => new(row1.Dot(colour), row2.Dot(colour), row3.Dot(colour));
}
