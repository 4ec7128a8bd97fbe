namespace Fsc.Core;

/// <summary>
/// Writes to a controller's stream, and gives up on one that takes nothing. Most streams have no time-out, so a thread
/// of its own does the waiting.
/// </summary>
/// <remarks>One thread at a time may use it. It allocates only for a longer message than any before.</remarks>
internal sealed class PortWriter
{
    private readonly Stream stream;
    private readonly string device;
    private readonly object turn = new();
    private byte[] message = [];
    private int pending;
    private bool isClosed;
    private Exception? failure;

    /// <summary>The caller disposes the stream. Errors call it <paramref name="device"/>.</summary>
    public PortWriter(Stream stream, string device)
    {
        (this.stream, this.device) = (stream, device);
        new Thread(Serve) { IsBackground = true, Name = "Fsc port" }.Start();
    }

    public bool HasFailed => failure is not null;

    /// <exception cref="FscException">
    /// The stream has failed, or has taken nothing for too long; now or before.
    /// </exception>
    public void Write(ReadOnlySpan<byte> bytes)
    {
        lock (turn)
        {
            if (failure is null)
            {
                if (message.Length < bytes.Length)
                    message = new byte[bytes.Length];
                bytes.CopyTo(message);
                pending = bytes.Length;
                Monitor.PulseAll(turn);
                if (!Monitor.Wait(turn, PortFailure.Timeout) && pending > 0)
                    failure = new TimeoutException($"it took none for {PortFailure.Timeout.Seconds} seconds");
            }

            if (failure is not null)
            {
                throw new FscException(
                    $"{device} has stopped taking data ({failure.Message.TrimEnd('.')}). It may have been unplugged.",
                    failure
                );
            }
        }
    }

    public void Close()
    {
        lock (turn)
        {
            isClosed = true;
            Monitor.PulseAll(turn);
        }
    }

    private void Serve()
    {
        while (true)
        {
            lock (turn)
            {
                while (pending == 0 && !isClosed)
                    Monitor.Wait(turn);
                if (isClosed)
                    return;
            }

            Exception? error = TryWrite();
            lock (turn)
            {
                (pending, failure) = (0, failure ?? error);
                Monitor.PulseAll(turn);
            }
        }
    }

    private Exception? TryWrite()
    {
        try
        {
            stream.Write(message, 0, pending);
            stream.Flush();
            return null;
        }
        catch (Exception error)
        {
            // On this thread it would end the process.
            return error;
        }
    }
}
