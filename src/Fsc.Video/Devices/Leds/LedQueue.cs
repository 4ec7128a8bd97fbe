namespace Fsc.Video;

/// <summary>The frames that wait for their turn on a link, in a ring of buffers. Its user holds a lock.</summary>
internal sealed class LedQueue(int capacity, int frameBytes)
{
    private readonly byte[] bytes = new byte[(long)capacity * frameBytes];
    private readonly (double Due, bool MayBeDropped)[] frames = new (double, bool)[capacity];
    private int first;

    public int Count { get; private set; }

    public bool IsFull => Count == capacity;

    public double FirstDue => frames[first].Due;

    /// <summary>If it is full, the frame takes the place of the newest, and its time.</summary>
    public void Add(ReadOnlySpan<byte> colours, double due, bool mayBeDropped)
    {
        if (IsFull)
            Instruments.Drop("leds");
        else
            frames[(first + Count++) % capacity] = (due, mayBeDropped);
        colours.CopyTo(BytesAt(Count - 1));
    }

    /// <summary>Takes the first frame that may not be dropped, or else the newest that is due.</summary>
    public void Take(double now, Span<byte> colours)
    {
        while (Count > 1 && frames[first].MayBeDropped && frames[(first + 1) % capacity].Due <= now)
        {
            RemoveFirst();
            Instruments.Drop("leds");
        }

        BytesAt(0).CopyTo(colours);
        RemoveFirst();
    }

    private Span<byte> BytesAt(int place) => bytes.AsSpan((first + place) % capacity * frameBytes, frameBytes);

    private void RemoveFirst() => (first, Count) = ((first + 1) % capacity, Count - 1);
}
