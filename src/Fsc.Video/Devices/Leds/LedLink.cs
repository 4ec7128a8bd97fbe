namespace Fsc.Video;

/// <summary>A protocol, and the line over which it sends the colours of a chain of LEDs.</summary>
internal abstract class LedLink(string name, double bitsPerSecond)
{
    /// <summary>What messages call it.</summary>
    public string Name => name;

    public double BitsPerSecond => bitsPerSecond;

    /// <summary>3, or 4 with a white LED. It is set before the link is used.</summary>
    public int BytesPerLed { get; set; }

    /// <summary>The bits on the line for one update of so many LEDs.</summary>
    /// <exception cref="SettingsException">The protocol cannot address so many.</exception>
    public abstract long BitsFor(int leds);

    public abstract void Open();

    /// <summary>Sends the bytes of every LED.</summary>
    /// <exception cref="FscException">The line has failed.</exception>
    public abstract void Send(ReadOnlySpan<byte> colours);

    /// <summary>Sends the last update, which must arrive.</summary>
    public virtual void SendLast(ReadOnlySpan<byte> colours) => Send(colours);

    public abstract void Close();
}
