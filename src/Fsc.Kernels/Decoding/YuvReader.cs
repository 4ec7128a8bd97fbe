namespace Fsc.Kernels;

/// <summary>Reads Y′CbCr, with chroma interpolated linearly from where it is sited.</summary>
internal readonly struct YuvReader<TFrame>(TFrame samples, FrameFormat format) : ISignalReader
    where TFrame : struct, IYuvFrame
{
    private readonly YuvToRgb matrix = new(format);
    private readonly ChromaGrid grid = new(format);
    private readonly int hasAlpha = format.Pixels.Alpha ? 1 : 0;

    [MethodImpl(AggressiveInlining)]
    public void Read<T, TSink>(int left, int right, int y, TSink sink)
        where T : struct, ILanes<T>
        where TSink : struct, ISignalSink
    {
        // Local copies, which the JIT can keep in registers.
        YuvToRgb.InLanes<T> toRgb = matrix.Spread<T>();
        TFrame frame = samples;
        T down = ChromaGrid.Locate(grid.PlaceOfRow<T>(y), grid.ChromaHeight - 1, out T above, out T below);
        (int, int) upper = frame.ChromaRow(T.FirstWhole(above));
        (int, int) lower = frame.ChromaRow(T.FirstWhole(below));
        int lumaRow = frame.LumaRow(y);
        int shift = grid.ColumnShift;
        int lastWindow = grid.ChromaWidth - T.Count;
        for (int start = left, end; start < right; start = end)
        {
            // A vector reads a window of T.Count chroma samples. Each lane lies a fraction of the way from its near
            // sample in that window to its far one. Away from the edges those are the same for a whole run of vectors.
            int firstWindow = Math.Max(0, Math.Min((start - shift) >> shift, lastWindow));
            int run = T.Count == 1 || start == 0 ? 0 : ((lastWindow - firstWindow) << shift) & -T.Count;
            end = Math.Min(start + Math.Max(run, T.Count), right);
            T across = ChromaGrid.Locate(
                grid.PlaceOfColumn(T.Index + start) - firstWindow,
                grid.ChromaWidth - 1 - firstWindow,
                out T near,
                out T far
            );
            for (int x = start, window = firstWindow; x < end; x += T.Count, window += T.Count >> shift)
            {
                // A single lane has no window, and loads each sample from its own place.
                int column = T.Count > 1 ? window : window + T.FirstWhole(near);
                T nearCb = Chroma(ref frame, column, upper, lower, down, toRgb.Neutral, out T nearCr);
                T farCb = nearCb;
                T farCr = nearCr;
                if (T.Count == 1)
                    farCb = Chroma(ref frame, window + T.FirstWhole(far), upper, lower, down, toRgb.Neutral, out farCr);
                Rgb<T> signal = toRgb.Apply(
                    frame.Luma<T>(lumaRow, x),
                    Between(T.Shuffle(nearCb, near), T.Shuffle(farCb, far), across),
                    Between(T.Shuffle(nearCr, near), T.Shuffle(farCr, far), across)
                );
                if (hasAlpha != 0)
                    signal = signal.AtMost(1f) * (frame.Alpha<T>(x, y) * matrix.Scale.Alpha);
                sink.Take(x, y, signal);
            }
        }
    }

    /// <summary>Cb and Cr less the code of grey, some way down from one of their rows to another.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Chroma<T>(
        ref TFrame frame,
        int column,
        (int, int) upper,
        (int, int) lower,
        T down,
        T neutral,
        out T cr
    )
        where T : struct, ILanes<T>
    {
        T upperCb = frame.Chroma(upper, column, out T upperCr);
        T lowerCb = frame.Chroma(lower, column, out T lowerCr);
        cr = T.MulAdd(lowerCr - upperCr, down, upperCr - neutral);
        return T.MulAdd(lowerCb - upperCb, down, upperCb - neutral);
    }

    [MethodImpl(AggressiveInlining)]
    private static T Between<T>(T near, T far, T fraction)
        where T : struct, ILanes<T> => T.MulAdd(far - near, fraction, near);
}
