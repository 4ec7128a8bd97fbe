namespace Fsc.Video;

/// <summary>An input that can be opened at any of its times, and so be sought in and played again.</summary>
public sealed class PlaylistItem
{
    /// <summary>An application's own input.</summary>
    /// <param name="name">What messages call it.</param>
    /// <param name="open">
    /// Opens it at so many seconds from its beginning, from which its frames' times then count. The playlist disposes
    /// a source that is <see cref="IDisposable"/>.
    /// </param>
    public PlaylistItem(string name, Func<double, CancellationToken, Task<IFrameSource>> open)
    {
        Name = Given.NotNull(name);
        Open = Given.NotNull(open);
    }

    /// <summary>What messages call it.</summary>
    public string Name { get; }

    internal Func<double, CancellationToken, Task<IFrameSource>> Open { get; }

    /// <summary>The time at which it starts, unless it is sought in.</summary>
    internal double Start { get; private init; }

    internal int? SoundStream { get; private init; }

    /// <summary>Anything that <see cref="FrameSource.OpenAnyAsync"/> opens.</summary>
    /// <param name="input">Its name.</param>
    /// <param name="options">How it is read. Each warning is given once, however often it is opened.</param>
    /// <param name="soundStream">The number of its stream of sound, from 0; null for the file's own choice.</param>
    public static PlaylistItem Of(string input, InputOptions? options = null, int? soundStream = null)
    {
        ArgumentNullException.ThrowIfNull(input);
        Limits.Require("The sound stream", soundStream ?? 0, 0, int.MaxValue);
        InputOptions once = (options ?? new()).WarningOnce();
        once.Validate();
        VideoSource? earlier = null;
        return new(input, OpenAsync) { Start = once.Start, SoundStream = soundStream };

        async Task<IFrameSource> OpenAsync(double start, CancellationToken cancellation)
        {
            InputOptions from = once with { Start = start };
            FrameSource source = earlier is null
                ? await FrameSource.OpenAnyAsync(input, from, cancellation).ConfigureAwait(false)
                : VideoSource.Open(input, from, earlier, cancellation);
            earlier = source as VideoSource;
            return source;
        }
    }

    /// <summary>The same input, opened as a <see cref="LiveSource"/>.</summary>
    internal PlaylistItem AsLive()
    {
        return new(Name, OpenAsync) { Start = Start };

        async Task<IFrameSource> OpenAsync(double start, CancellationToken cancellation)
        {
            IFrameSource source = await Open(start, cancellation).ConfigureAwait(false);
            return source as LiveSource ?? new LiveSource(source);
        }
    }
}
