using static System.FormattableString;

namespace Fsc.Video;

/// <summary>
/// Gives a device the sound of the items that are playing, and steers the timeline, under the transport's lock, by the
/// pace at which it is taken.
/// </summary>
/// <remarks>
/// Whenever the timeline starts, the sound takes its place from it. From then on no sample is dropped or doubled, and
/// it is the picture that gives way, as in mpv and FFplay.
/// </remarks>
internal sealed class Soundtrack(
    ISoundDevice device,
    Timeline timeline,
    Transport transport,
    PlaybackClock clock,
    Action<string>? warn
) : IDisposable
{
    // A device asks for sound at uneven times, so each reading of the drift has only this weight in its running mean.
    private const double ReadingWeight = 0.1;

    // In seconds: the drift at which the picture is moved on the way that it was last moved, and back. Moving it to and
    // fro would drop and repeat frames by turns.
    private const double MostDrift = 0.002;
    private const double MostDriftBack = 0.008;

    // In seconds. Beyond this drift the device must have stalled, and the sound finds its place anew.
    private const double LostDrift = 0.25;

    // In seconds. Streams that end nearer together than this end together.
    private const double MostShortfall = 0.5;

    // The picture starts without sound that takes longer than this to come.
    private static readonly TimeSpan StartTimeout = TimeSpan.FromSeconds(1);

    private readonly List<Track> tracks = [];
    private readonly HashSet<string> warned = [];
    private bool? hasDevice;

    // The timeline's time of the next sample, in samples; and the start of the timeline from which that counts.
    private long position;
    private int starts = -1;
    private double drift;
    private double lastMove;

    /// <summary>Whether more sound can be played, for all that is known.</summary>
    public bool MayPlay => hasDevice != false;

    /// <summary>
    /// Takes the sound of an item whose first frame has been read, from that frame's time, and closes what has been
    /// played.
    /// </summary>
    /// <returns>Whether there is sound to be heard.</returns>
    public bool Add(OpenItem item, double from)
    {
        SoundDecoder? decoder = MayPlay ? item.TakeSound() : null;
        Track[] played;
        lock (transport.Gate)
        {
            tracks.Add(new(item, from, decoder));

            // A delay may keep the sound of the item before the one on show playing.
            played = [.. tracks.Take(tracks.FindIndex(track => track.Item == transport.OnShow?.Item) - 1)];
            tracks.RemoveRange(0, played.Length);
        }

        Array.ForEach(played, track => track.Decoder?.Dispose());
        decoder?.WaitForStart(StartTimeout);
        if (decoder is { IsAbsent: true, Stream: int stream })
            WarnOnce(item, $"'{item.Name}' has no sound stream {stream}.");
        return decoder is { IsAbsent: false } && (hasDevice ??= TryStart());
    }

    /// <summary>Closes all the sound that it has, as for a seek.</summary>
    public void Clear()
    {
        Track[] all;
        lock (transport.Gate)
        {
            all = [.. tracks];
            tracks.Clear();
        }

        Array.ForEach(all, track => track.Decoder?.Dispose());
    }

    /// <summary>Warns if a frame that is shown has outlasted its sound.</summary>
    public void Check(Cue cue)
    {
        OpenItem item = cue.Origin.Item;
        SoundDecoder? decoder;
        lock (transport.Gate)
            decoder = tracks.Find(track => track.Item == item)?.Decoder;
        double sinceStart = cue.Due - item.Offset;
        if (hasDevice != true || decoder is not { IsAbsent: false, Length: double length })
            return;
        if (sinceStart <= length + MostShortfall)
            return;
        WarnOnce(
            item,
            Invariant($"The sound of '{item.Name}' ends by {cue.Origin.Time - sinceStart + length:0.0} s")
                + $"{(decoder.Failure is string reason ? $" ({reason})" : "")}. The picture plays on."
        );
    }

    public void Dispose()
    {
        if (hasDevice == true)
            device.Stop();
        Clear();
    }

    private bool TryStart()
    {
        try
        {
            device.Start(Fill);
            return true;
        }
        catch (FscException error)
        {
            Telemetry.Warn(warn, $"{error.Message} The picture plays without sound.");
            return false;
        }
    }

    private void WarnOnce(OpenItem item, string text)
    {
        lock (warned)
        {
            if (warned.Add(item.Name))
                Telemetry.Warn(warn, text);
        }
    }

    private void Fill(Span<float> samples, double latency)
    {
        samples.Clear();
        lock (transport.Gate)
        {
            if (timeline.Origin is not double origin)
                return;
            Follow(clock.Now + latency - origin);

            // The delay moves all sound alike, so an item's may reach into the picture of the next.
            long heard = position - InSamples(transport.SoundDelay);
            int count = samples.Length / ISoundDevice.Channels;
            for (int i = 0; i < tracks.Count; i++)
            {
                int from = Within(tracks[i].From);
                int to = i + 1 < tracks.Count ? Within(tracks[i + 1].From) : count;
                Span<float> part = samples[
                    (from * ISoundDevice.Channels)..(Math.Max(from, to) * ISoundDevice.Channels)
                ];
                if (!part.IsEmpty)
                    tracks[i].Decoder?.Read(heard + from - InSamples(tracks[i].Item.Offset), part);
            }

            position += count;

            int Within(double time) => (int)Math.Clamp(InSamples(time) - heard, 0, count);
        }

        // Loudness goes roughly with the cube root of the gain, which is mpv's rule too.
        float gain = (float)Math.Pow(transport.Volume, 3);
        foreach (ref float sample in samples)
            sample *= gain;
    }

    /// <summary>Takes the timeline's time at which the next sample will be heard.</summary>
    private void Follow(double time)
    {
        double behind = time - (double)position / ISoundDevice.SampleRate;
        if (starts != timeline.Starts || Math.Abs(behind) > LostDrift)
        {
            (starts, position, drift, lastMove) = (timeline.Starts, InSamples(time), 0, 0);
            return;
        }

        drift += ReadingWeight * (behind - drift);
        if (Math.Abs(drift) < (drift * lastMove < 0 ? MostDriftBack : MostDrift))
            return;
        timeline.Delay(drift);
        (lastMove, drift) = (drift, 0);
    }

    private static long InSamples(double seconds) => (long)Math.Round(seconds * ISoundDevice.SampleRate);

    /// <summary>An item's sound, or null for none, which plays from a time until that of the next.</summary>
    private sealed record Track(OpenItem Item, double From, SoundDecoder? Decoder);
}
