namespace Fsc.Video;

/// <summary>
/// An input that starts again whenever it ends, with its times running on. Each lap is opened while the one before
/// plays.
/// </summary>
public sealed class LoopingSource : FrameSource
{
    private readonly Playlist laps;

    /// <summary>Takes over a source.</summary>
    /// <param name="first">The first lap.</param>
    /// <param name="open">Opens the same input again.</param>
    public LoopingSource(FrameSource first, Func<Task<FrameSource>> open)
        : this((IFrameSource)first, AsAny(Given.NotNull(open))) { }

    /// <summary>
    /// Takes over an application's own source. Each lap that is <see cref="IDisposable"/> is disposed.
    /// </summary>
    /// <param name="first">The first lap.</param>
    /// <param name="open">Opens the same input again.</param>
    public LoopingSource(IFrameSource first, Func<Task<IFrameSource>> open)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(open);
        laps = Playlist.Of(first, new("the input", (_, _) => open()));
        laps.Loops = true;
        Facts = laps.Facts;
    }

    /// <inheritdoc/>
    public override FrameFormat Format => laps.Format;

    /// <summary>Frames a second. A still, which has no rate of its own, lasts a second.</summary>
    public override double? FrameRate => laps.FrameRate ?? 1 / Playlist.StillSeconds;

    /// <inheritdoc/>
    public override long? ExpectedFrames => null;

    /// <inheritdoc/>
    public override bool Read(Frame frame, CancellationToken cancellation)
    {
        RequireReadable(frame);
        return laps.Read(frame, cancellation);
    }

    private protected override void Close() => laps.Dispose();

    private static Func<Task<IFrameSource>> AsAny(Func<Task<FrameSource>> open) =>
        async () => await open().ConfigureAwait(false);
}
