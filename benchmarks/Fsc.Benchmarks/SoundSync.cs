using System.Runtime.InteropServices;
using Fsc.Window;
using SDL;

namespace Fsc.Benchmarks;

/// <summary>
/// Plays a clip that flashes and beeps every second, and times both from outside the player: the flash at the output
/// device, and the beep as SDL's disk driver writes it to a named pipe.
/// </summary>
internal static class SoundSync
{
    private const int SecondsBetweenSeeks = 45;

    // The disk driver writes so many stereo samples at a time, and then sleeps for about as long as they last.
    private const int BufferSamples = ISoundDevice.SampleRate / 100;

    public static async Task PrintAsync(TimeSpan length)
    {
        string pipe = Path.Combine(Clip.Folder, "sound.pipe");
        File.Delete(pipe);
        Timing.RunProcess("mkfifo", [pipe]);
        SDL3.SDL_SetHint(SDL3.SDL_HINT_AUDIO_DRIVER, "disk");
        SDL3.SDL_SetHint(SDL3.SDL_HINT_AUDIO_DISK_OUTPUT_FILE, pipe);
        SDL3.SDL_SetHint(SDL3.SDL_HINT_AUDIO_FORMAT, "F32");
        var clock = new PlaybackClock();
        Task<List<double>> hearing = Task.Factory.StartNew(
            () => Beeps(pipe, clock),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

        List<double> flashes = [];
        bool wasLit = true;
        var device = new Watcher(planes =>
        {
            bool isLit = planes.Lc[0] > byte.MaxValue / 2;
            if (isLit && !wasLit)
                flashes.Add(clock.Now);
            wasLit = isLit;
        });
        using var engine = Engine.Create(DeviceKind.Cpu);
        using var stop = new CancellationTokenSource(length);
        using Playlist list = await Playlist.OpenAsync([PlaylistItem.Of(FlashesAndBeeps())]);
        var transport = new Transport { Loop = true };
        var player = new Player
        {
            Transport = transport,
            Sound = new Speakers(),
            Warn = Console.WriteLine,
        };
        Task<PlaybackReport> playing = player.PlayAsync(engine, new(), new SequentialRgb(), list, device, stop.Token);
        var random = new Random(1);
        List<long> megabytes = [];
        while (await Task.WhenAny(playing, Task.Delay(TimeSpan.FromSeconds(SecondsBetweenSeeks))) != playing)
        {
            megabytes.Add(Environment.WorkingSet >> 20);

            // It lands between two flashes.
            transport.Seek(random.Next(100) + 0.2 + 0.7 * random.NextDouble());
        }

        Console.WriteLine(await playing);

        // The decoders have inherited the pipe, which ends only when they do.
        await list.DisposeAsync();
        List<double> beeps = await hearing;
        double[] offsets =
        [
            .. flashes.Select(flash => 1000 * (beeps.MinBy(beep => Math.Abs(beep - flash)) - flash)).Order(),
        ];
        Console.WriteLine(
            $"{offsets.Length} flashes and {megabytes.Count} seeks. "
                + $"The beep came from {offsets[0]:F1} to {offsets[^1]:F1} ms "
                + $"after its flash, and {offsets[offsets.Length / 2]:F1} ms in the middle; "
                + $"{offsets.Count(offset => Math.Abs(offset) > 20)} were over 20 ms apart."
        );
        Console.WriteLine($"Memory before each seek, in MB: {string.Join(' ', megabytes)}");
    }

    private static string FlashesAndBeeps() =>
        Clip.Made(
            "flashes-and-beeps.mp4",
            "-f lavfi -i color=black:size=640x360:rate=24,drawbox=color=white:t=fill:enable='not(mod(n,24))' "
                + "-f lavfi -i aevalsrc='0.5*sin(2*PI*1000*t)*lt(mod(t,1),0.04)':sample_rate=48000 "
                + "-c:v libx264 -preset veryfast -pix_fmt yuv420p -c:a aac -t 130",
            frames: int.MaxValue
        );

    /// <summary>When each beep starts, if a buffer's first sample is heard as the buffer is written.</summary>
    private static List<double> Beeps(string pipe, PlaybackClock clock)
    {
        const float Loud = 0.1f;
        const int SampleBytes = ISoundDevice.Channels * sizeof(float);
        List<double> beeps = [];
        using var sound = new FileStream(pipe, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        byte[] bytes = new byte[1 << 16];
        long samples = 0;
        long lastLoud = 0;
        for (int count; (count = sound.Read(bytes) / SampleBytes) > 0; samples += count)
        {
            // The C library passes the samples on in blocks of its own, as the buffer that fills one is written.
            double now = clock.Now;
            long heardNow = (samples + count - 1) / BufferSamples * BufferSamples;
            Span<float> levels = MemoryMarshal.Cast<byte, float>(bytes.AsSpan());
            for (long at = samples; at < samples + count; at++)
            {
                if (Math.Abs(levels[(int)(at - samples) * ISoundDevice.Channels]) < Loud)
                    continue;
                if (at - lastLoud > ISoundDevice.SampleRate / 10)
                    beeps.Add(now + (double)(at - heardNow) / ISoundDevice.SampleRate);
                lastLoud = at;
            }
        }

        return beeps;
    }
}
