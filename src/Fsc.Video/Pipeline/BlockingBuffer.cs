using System.Diagnostics.CodeAnalysis;

namespace Fsc.Video;

/// <summary>A queue from one thread to another. It is bounded by the few pooled buffers that pass through it.</summary>
/// <remarks>
/// It blocks without spinning first. Channels would resume a stage on the thread pool, which spins on cores that the
/// decoder needs.
/// </remarks>
internal sealed class BlockingBuffer<T>(IEnumerable<T> initial)
{
    private readonly Queue<T> items = new(initial);
    private bool closed;

    public void Put(T item)
    {
        lock (items)
        {
            items.Enqueue(item);
            Monitor.Pulse(items);
        }
    }

    /// <summary>Waits for an item. False once the queue is closed and empty.</summary>
    public bool TryTake([MaybeNullWhen(false)] out T item)
    {
        lock (items)
        {
            while (items.Count == 0 && !closed)
                Monitor.Wait(items);
            return items.TryDequeue(out item);
        }
    }

    public void Close()
    {
        lock (items)
        {
            closed = true;
            Monitor.PulseAll(items);
        }
    }
}
