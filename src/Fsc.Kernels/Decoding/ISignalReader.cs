namespace Fsc.Kernels;

/// <summary>Reads a frame's R′G′B′ signal, row by row.</summary>
internal interface ISignalReader
{
    /// <summary>Takes the columns of an <see cref="IRowKernel"/>.</summary>
    void Read<T, TSink>(int left, int right, int y, TSink sink)
        where T : struct, ILanes<T>
        where TSink : struct, ISignalSink;
}

/// <summary>Takes the signal of consecutive pixels.</summary>
internal interface ISignalSink
{
    void Take<T>(int x, int row, in Rgb<T> signal)
        where T : struct, ILanes<T>;
}

/// <summary>Takes each pixel from its samples straight to the picture's codes, as suits a GPU thread.</summary>
internal readonly struct DecodeKernel<TReader, TCurve>(TReader reader, TCurve curve, Picture picture)
    : IRowKernel,
        ISignalSink
    where TReader : struct, ISignalReader
    where TCurve : struct, ISignalCurve
{
    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int left, int right, int y)
        where T : struct, ILanes<T> => reader.Read<T, DecodeKernel<TReader, TCurve>>(left, right, y, this);

    [MethodImpl(AggressiveInlining)]
    public void Take<T>(int x, int row, in Rgb<T> signal)
        where T : struct, ILanes<T> => picture.StoreCodes(x, row, curve.ToCodes(signal));
}
