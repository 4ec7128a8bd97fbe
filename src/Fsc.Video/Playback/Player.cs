namespace Fsc.Video;

/// <summary>
/// Plays to a device in real time, at the display's frame rate. It leaves out the frames that it could not encode in
/// time, and gives the device planes for each of the panel's frames.
/// </summary>
public sealed class Player
{
    internal const double MostLead = 100;

    /// <summary>The time that it keeps.</summary>
    public PlaybackClock Clock
    {
        get;
        init => field = Given.NotNull(value, nameof(Clock));
    } = new();

    /// <summary>
    /// How many of the panel's frames ahead of its time a frame is computed. A longer lead absorbs slow frames, at the
    /// price of latency.
    /// </summary>
    public double Lead { get; init; } = 1.5;

    /// <summary>The most frames to take from the input, or null for all.</summary>
    public long? FrameLimit { get; init; }

    /// <summary>The controls for pausing, seeking and changing what plays; or null for none.</summary>
    public Transport? Transport { get; init; }

    /// <summary>
    /// Plays the sound of a <see cref="VideoSource"/>, or of a <see cref="Playlist"/>'s files; null for silence. The
    /// picture then keeps to the sound's clock.
    /// </summary>
    public ISoundDevice? Sound { get; init; }

    /// <summary>Is told, in one line, of what playback goes on without: sound, or a seek.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>
    /// Encodes and plays a source: a file, a <see cref="Playlist"/>, or an application's own frames. Each is due at its
    /// <see cref="Frame.Time"/>; but of a <see cref="LiveSource"/>, the newest is shown as soon as it can be.
    /// </summary>
    /// <returns>The report, also where it was cancelled, since that is how playback usually ends.</returns>
    public async Task<PlaybackReport> PlayAsync(
        Engine engine,
        DisplayModel display,
        Method method,
        IFrameSource source,
        IOutputDevice device,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(display);
        ArgumentNullException.ThrowIfNull(method);
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(device);
        Validate();
        using Playlist? alone = source is Playlist ? null : Playlist.Of(source);
        bool isTimed = device is not IFrameWatcher { IsPreview: true };
        var maker = new MethodPlanes(engine, display, method, source.Format, isTimed);
        Playlist frames = alone ?? (Playlist)source;
        using var run = new PlaybackRun(this, Transport ?? new(), engine, maker, frames, device, cancellation);
        return await run.RunAsync(maker.WarmUp).ConfigureAwait(false);
    }

    /// <summary>Plays a stored recording.</summary>
    /// <param name="recording">The caller disposes it.</param>
    /// <param name="device">Takes the planes.</param>
    /// <param name="loop">Whether to start again at the end.</param>
    /// <param name="cancellation">Ends playback.</param>
    public Task<PlaybackReport> ReplayAsync(
        Recording recording,
        IOutputDevice device,
        bool loop = false,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(recording);
        ArgumentNullException.ThrowIfNull(device);
        return ReplayAsync();

        async Task<PlaybackReport> ReplayAsync()
        {
            Validate();
            Transport controls = Transport ?? new();
            controls.Loop |= loop && recording.Frames > 0;
            using Engine engine = Engine.CreateCpu(threads: 1);
            var maker = new RecordedPlanes(recording);
            using Playlist frames = maker.OpenFrames();
            using var run = new PlaybackRun(this, controls, engine, maker, frames, device, cancellation);
            return await run.RunAsync(warmUp: null).ConfigureAwait(false);
        }
    }

    private void Validate()
    {
        Limits.Require("The lead", Lead, 0, MostLead);
        Limits.Require("The frame limit", FrameLimit ?? 1, 1, long.MaxValue);
    }
}
