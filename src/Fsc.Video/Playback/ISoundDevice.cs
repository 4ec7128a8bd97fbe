namespace Fsc.Video;

/// <summary>Plays sound at its own pace, which the picture then follows.</summary>
public interface ISoundDevice
{
    /// <summary>The samples a second in each channel.</summary>
    const int SampleRate = SoundDecoder.SampleRate;

    /// <summary>The channels, whose samples come in turn: left, then right.</summary>
    const int Channels = SoundDecoder.Channels;

    /// <summary>Starts to ask for sound, on any one thread, until <see cref="Stop"/>.</summary>
    /// <param name="fill">
    /// Fills a buffer with the next samples, from −1 to 1. It is told in how many seconds the first will be heard.
    /// </param>
    /// <exception cref="FscException">There is no device. Playback then goes on in silence.</exception>
    void Start(Action<Span<float>, double> fill);

    /// <summary>Returns once no more sound will be asked for.</summary>
    void Stop();
}
