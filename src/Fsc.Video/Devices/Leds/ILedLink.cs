namespace Fsc.Video;

/// <summary>A protocol, and the line over which it sends the colours of a chain of LEDs.</summary>
internal interface ILedLink
{
    /// <summary>What messages call it.</summary>
    string Name { get; }

    /// <summary>The bits a second that the line carries.</summary>
    double Capacity { get; }

    /// <summary>3, or 4 with a white LED. It is set before the link is used.</summary>
    int BytesPerLed { get; set; }

    /// <summary>The bits on the line for one update of so many LEDs.</summary>
    /// <exception cref="SettingsException">The protocol cannot address so many.</exception>
    long BitsFor(int leds);

    void Open();

    /// <summary>Sends the bytes of every LED.</summary>
    /// <exception cref="FscException">The line has failed.</exception>
    void Send(ReadOnlySpan<byte> colours);

    /// <summary>Sends the last update, which must arrive.</summary>
    void SendLast(ReadOnlySpan<byte> colours);

    void Close();
}
