namespace Fsc.Video;

/// <summary>An input that comes with the library: a file or a test pattern.</summary>
public abstract class FrameSource : IFrameSource, IDisposable, IAsyncDisposable
{
    private protected FrameSource()
    {
    }

    /// <inheritdoc/>
    public abstract FrameFormat Format { get; }

    /// <inheritdoc/>
    public abstract double? FrameRate { get; }

    /// <inheritdoc/>
    public abstract long? ExpectedFrames { get; }

    /// <summary>Opens an input as the tool does: a file, or else a test pattern such as <c>pattern:bars,colour=yellow</c>.</summary>
    /// <exception cref="FscException">It cannot be opened.</exception>
    public static async Task<FrameSource> OpenAnyAsync(string input, InputOptions? options = null, CancellationToken cancellation = default) =>
        input.StartsWith(TestPattern.Prefix, StringComparison.OrdinalIgnoreCase) && !File.Exists(input)
            ? TestPattern.Parse(input[TestPattern.Prefix.Length..])
            : (FrameSource?)RadianceSource.TryOpen(input, options ?? new()) ?? await VideoSource.OpenAsync(input, options, cancellation).ConfigureAwait(false);

    /// <inheritdoc/>
    public abstract bool Read(Frame frame, CancellationToken cancellation);

    /// <summary>Closes the input.</summary>
    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    /// <inheritdoc cref="Dispose"/>
    public ValueTask DisposeAsync()
    {
        Close();
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    private protected virtual void Close()
    {
    }

    private protected void RequireFormat(Frame frame)
    {
        if (frame.Format != Format)
            throw new ArgumentException("The frame's format is not the source's.", nameof(frame));
    }
}
