using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SDL;
using static SDL.SDL3;

namespace Fsc.Window;

/// <summary>The system's default sound device, through SDL. It is open only while something plays.</summary>
public sealed unsafe class Speakers : ISoundDevice
{
    // The device takes 10 ms of sound at a time. Shorter buffers tell the time more finely, and run dry more easily.
    private const int BufferSamples = ISoundDevice.SampleRate / 100;

    private SDL_AudioStream* stream;
    private GCHandle self;
    private Action<Span<float>, double>? fill;
    private float[] buffer = [];
    private double latency;

    /// <inheritdoc/>
    /// <exception cref="InvalidOperationException">It is playing already.</exception>
    public void Start(Action<Span<float>, double> fill)
    {
        ArgumentNullException.ThrowIfNull(fill);
        if (Interlocked.CompareExchange(ref this.fill, fill, null) is not null)
            throw new InvalidOperationException("The speakers are playing already.");
        WindowThread.Run(Open);
    }

    /// <inheritdoc/>
    public void Stop()
    {
        if (fill is not null)
            WindowThread.Run(Close);
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Supply(nint handle, SDL_AudioStream* stream, int bytesWanted, int bytesInAll)
    {
        var speakers = (Speakers)GCHandle.FromIntPtr(handle).Target!;
        int count = bytesWanted / (ISoundDevice.Channels * sizeof(float)) * ISoundDevice.Channels;
        if (count == 0)
            return;
        if (speakers.buffer.Length < count)
            speakers.buffer = new float[count];
        speakers.fill!(speakers.buffer.AsSpan(0, count), speakers.latency);
        fixed (float* samples = speakers.buffer)
            SDL_PutAudioStreamData(stream, (nint)samples, count * sizeof(float));
    }

    /// <summary>Where there is no sound card, ALSA would print a dozen lines of its own.</summary>
    private static void SilenceAlsa()
    {
        if (
            OperatingSystem.IsLinux()
            && NativeLibrary.TryLoad("libasound.so.2", out nint alsa)
            && NativeLibrary.TryGetExport(alsa, "snd_lib_error_set_handler", out nint setHandler)
        )
        {
            ((delegate* unmanaged[Cdecl]<delegate* unmanaged[Cdecl]<void>, int>)setHandler)(&Ignore);
        }

        [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
        static void Ignore() { }
    }

    private void Open()
    {
        SilenceAlsa();
        SDL_SetHint(SDL_HINT_AUDIO_DEVICE_SAMPLE_FRAMES, $"{BufferSamples}");
        if (!SdlWindow.Initialise(SDL_InitFlags.SDL_INIT_AUDIO))
        {
            fill = null;
            throw NoDevice();
        }

        var format = new SDL_AudioSpec
        {
            format = SDL_AUDIO_F32,
            channels = ISoundDevice.Channels,
            freq = ISoundDevice.SampleRate,
        };
        self = GCHandle.Alloc(this);
        stream = SDL_OpenAudioDeviceStream(
            SDL_AUDIO_DEVICE_DEFAULT_PLAYBACK,
            &format,
            &Supply,
            GCHandle.ToIntPtr(self)
        );
        int samples;
        if (stream is null || !SDL_GetAudioDeviceFormat(SDL_GetAudioStreamDevice(stream), &format, &samples))
        {
            FscException error = NoDevice();
            Close();
            throw error;
        }

        // One buffer plays while the next is asked for, except where SDL writes each to a file at once. What the system
        // adds after that, SDL does not tell.
        latency = SDL_GetCurrentAudioDriver() == "disk" ? 0 : (double)samples / format.freq;
        SDL_ResumeAudioStreamDevice(stream);

        static FscException NoDevice() => new($"Cannot open a sound device ({SDL_GetError()}).");
    }

    private void Close()
    {
        SDL_DestroyAudioStream(stream);
        SDL_QuitSubSystem(SDL_InitFlags.SDL_INIT_AUDIO);
        self.Free();
        stream = null;
        fill = null;
    }
}
