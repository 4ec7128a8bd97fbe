namespace Fsc.Core;

/// <summary>The checks on rows in a caller's memory. All that follows them may read and write unchecked.</summary>
internal static class Strides
{
    public static unsafe Span<byte> SpanAt(nint start, int length)
    {
        ArgumentNullException.ThrowIfNull((void*)start, nameof(start));
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        return new((void*)start, length);
    }

    /// <summary>The bytes from the start of the first row in memory to the end of the last.</summary>
    public static long Extent(int stride, int rowBytes, int rows) => Math.Abs((long)stride) * (rows - 1) + rowBytes;

    /// <summary>Where the top row starts.</summary>
    public static int Top(int stride, int rows) => stride < 0 ? -stride * (rows - 1) : 0;

    /// <returns>The stride, with 0 settled.</returns>
    /// <exception cref="ArgumentException">The rows overlap, split samples, or do not fit.</exception>
    public static int Checked(int length, int stride, (int Bytes, int Count, int SampleBytes) rows, string name)
    {
        stride = stride == 0 ? rows.Bytes : stride;
        if (Math.Abs((long)stride) < rows.Bytes)
        {
            throw new ArgumentException(
                $"A stride of {stride} bytes is less than a row, which takes {rows.Bytes}.",
                name
            );
        }
        if (stride % rows.SampleBytes != 0)
            throw new ArgumentException($"Every row must start on a whole sample of {rows.SampleBytes} bytes.", name);
        long needed = Extent(stride, rows.Bytes, rows.Count);
        if (length < needed)
        {
            throw new ArgumentException(
                $"The buffer holds {length} bytes, and {rows.Count} rows with a stride of {stride} need {needed}.",
                name
            );
        }

        return stride;
    }
}
