using System.Runtime.InteropServices;

namespace Fsc.Video;

/// <summary>An input that comes with the library: a file or a test pattern.</summary>
public abstract class FrameSource : IFrameSource, IDisposable, IAsyncDisposable
{
    /// <summary>Frames a second, for timing an input that states no rate. It is FFmpeg's default too.</summary>
    private protected const double AssumedRate = 25;

    /// <summary>Keeps a frame that lies exactly at the start time from being lost to rounding.</summary>
    private protected const double RoundingMargin = 1e-9;

    private bool disposed;

    private protected FrameSource() { }

    /// <inheritdoc/>
    public abstract FrameFormat Format { get; }

    /// <inheritdoc/>
    public abstract double? FrameRate { get; }

    /// <inheritdoc/>
    public abstract long? ExpectedFrames { get; }

    /// <summary>How the input is read, and which of that was guessed.</summary>
    public IReadOnlyList<InputFact> Facts { get; private protected set; } = [];

    /// <summary>The frames a second of a steady video that loses none of these; or null.</summary>
    internal virtual double? SteadyRate => FrameRate;

    /// <summary>
    /// Opens an input as the tool does: a file, numbered pictures (<c>frame%04d.png</c>), Y4M or raw frames on standard
    /// input (<c>-</c>), a test pattern (<c>pattern:bars</c>), or a live <c>screen:</c>, <c>window:</c> or
    /// <c>camera:</c>.
    /// </summary>
    /// <exception cref="FscException">It cannot be opened.</exception>
    public static async Task<FrameSource> OpenAnyAsync(
        string input,
        InputOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(input);
        options = (options ?? new()).WarningOnce();
        options.Validate();
        if (input == "-")
        {
            return OwnReaders.OpenPipe(
                Console.OpenStandardInput(),
                "Standard input",
                RawFormat.Of("", options),
                options,
                cancellation
            );
        }
        if (CaptureDevice.Parse(input) is CaptureDevice device)
        {
            options.Subtitles.RefuseFor("A live input");
            return new LiveSource(
                await Task.Run(() => new CaptureSource(device, options, cancellation), cancellation)
                    .ConfigureAwait(false)
            );
        }
        if (PatternName.Is(input))
        {
            options.Subtitles.RefuseFor("A test pattern");
            return TestPattern.Parse(input[PatternName.Prefix.Length..]).From(options.Start);
        }
        return OwnReaders.TryOpen(input, options, cancellation)
            ?? await Task.Run(() => VideoSource.Open(input, options, earlier: null, cancellation), cancellation)
                .ConfigureAwait(false);
    }

    /// <summary>Reads live Y4M video from a stream, which the source then owns.</summary>
    /// <exception cref="FscException">It is no such stream.</exception>
    public static FrameSource OpenY4m(
        Stream stream,
        InputOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(stream);
        return OwnReaders.OpenPipe(stream, "The stream", raw: null, options ?? new(), cancellation);
    }

    /// <inheritdoc/>
    public abstract bool Read(Frame frame, CancellationToken cancellation);

    /// <summary>Closes the input.</summary>
    public void Dispose()
    {
        if (!Interlocked.Exchange(ref disposed, true))
            Close();
        GC.SuppressFinalize(this);
    }

    /// <inheritdoc cref="Dispose"/>
    public ValueTask DisposeAsync()
    {
        Dispose();
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    /// <summary>Its inner exception tells a seek past the end from a fault.</summary>
    private protected static FscException NothingAfter(double start) =>
        new(
            FormattableString.Invariant($"The input has no frame at or after {start} seconds."),
            new EndOfStreamException()
        );

    private protected virtual void Close() { }

    private protected void RequireReadable(Frame frame)
    {
        ArgumentNullException.ThrowIfNull(frame);
        ObjectDisposedException.ThrowIf(Volatile.Read(ref disposed), this);
        frame.RequireFormat(Format, "source");
        frame.Motion = null;
    }

    /// <summary>Gives a frame that may have held another format the source's own.</summary>
    private protected void ResetFormat(Frame frame)
    {
        if (frame.MayChangeFormat)
            frame.ChangeFormat(Format);
    }

    private protected static void MendInvalidFloats(Frame frame, string name, InputOptions options)
    {
        if (frame.Format.Pixels.Bits != 32)
            return;
        int invalid = 0;
        foreach (ref float value in MemoryMarshal.Cast<byte, float>(frame.Data.Span))
        {
            if (value is >= 0 and <= float.MaxValue)
                continue;
            invalid++;

            // The kernels clamp the others. An evaluator refuses NaN, because it cannot know that a warning was given.
            if (float.IsNaN(value))
                value = 0;
        }

        if (invalid > 0)
        {
            options.GiveWarning(
                $"'{name}' holds {invalid} negative, infinite or NaN values. "
                    + "Infinite light is shown at the peak, and the others as 0.",
                kind: "invalid values"
            );
        }
    }
}
