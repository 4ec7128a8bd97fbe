namespace Fsc.Video;

/// <summary>
/// Inputs in a row, as one source whose times run on. A <see cref="Transport"/> can seek in it. Of several items, one
/// that fails is passed over with a warning.
/// </summary>
/// <remarks>Items of other formats need a <see cref="Frame"/> that may change its own, as a player's does.</remarks>
public sealed class Playlist : FrameSource
{
    /// <summary>The seconds for which a still is shown among other items, or in a loop.</summary>
    internal const double StillSeconds = 1;

    // So many seconds before an item ends, the next is opened.
    private const double OpenAhead = 2;

    private readonly IReadOnlyList<PlaylistItem> items;
    private readonly Faults faults;
    private readonly CancellationTokenSource closing = new();
    private readonly long? expectedFrames;
    private (int Place, Task<OpenItem> Opening)? next;
    private OpenItem? current;

    // The item that is being read, or else is to be opened; and the time at which.
    private int place;
    private double start;
    private bool isAtEnd;

    // The time at which the last frame ends; null before the first.
    private double? end;

    private Playlist(IReadOnlyList<PlaylistItem> items, OpenItem first, Faults faults)
    {
        this.items = items;
        this.faults = faults;
        (current, place) = (first, first.Place);
        (Format, FrameRate, CanSeek) = (first.Source.Format, first.Source.FrameRate, first.CanSeek);
        IsLive = first.Source is LiveSource;
        expectedFrames = items.Count == 1 ? first.Source.ExpectedFrames : null;
        Facts = (first.Source as FrameSource)?.Facts ?? [];
    }

    /// <summary>The format of the first item that could be opened.</summary>
    public override FrameFormat Format { get; }

    /// <summary>That item's frames a second.</summary>
    public override double? FrameRate { get; }

    /// <inheritdoc/>
    public override long? ExpectedFrames => Loops ? null : expectedFrames;

    /// <summary>The number of items.</summary>
    public int Count => items.Count;

    /// <summary>How many of them have failed so far.</summary>
    public int Failures => faults.Count;

    /// <summary>Whether the first item follows the last.</summary>
    internal bool Loops { get; set; }

    /// <summary>Whether items are opened with their sound.</summary>
    internal bool HasSound { get; set; }

    /// <summary>Whether the first item could be opened again.</summary>
    internal bool CanSeek { get; }

    internal bool IsLive { get; }

    /// <summary>Where the frame that was read last comes from.</summary>
    internal FrameOrigin Origin { get; private set; }

    private int? NextPlace =>
        place + 1 < items.Count ? place + 1
        : Loops ? 0
        : null;

    /// <summary>Opens the first item that can be opened. The others are opened as their turns come.</summary>
    /// <param name="items">The inputs.</param>
    /// <param name="warn">Is told, in one line, of each item that is passed over.</param>
    /// <param name="cancellation">Stops the opening.</param>
    /// <exception cref="FscException">None can be opened.</exception>
    public static async Task<Playlist> OpenAsync(
        IReadOnlyList<PlaylistItem> items,
        Action<string>? warn = null,
        CancellationToken cancellation = default
    )
    {
        items = [.. Given.NoNulls(items)];
        ArgumentOutOfRangeException.ThrowIfZero(items.Count, nameof(items));
        var faults = new Faults(warn);
        for (int place = 0; ; place++)
        {
            try
            {
                OpenItem first = await OpenAsync(items[place], place, items[place].Start, cancellation)
                    .ConfigureAwait(false);
                return new(items, first, faults);
            }
            catch (Exception error) when (place + 1 < items.Count && IsInputsFault(error, cancellation))
            {
                faults.Add(place, error);
            }
        }
    }

    /// <inheritdoc/>
    public override bool Read(Frame frame, CancellationToken cancellation)
    {
        RequireReadable(frame);

        // The item that has just ended, and each of the others, may give no frame.
        for (int tries = 0; tries <= items.Count; tries++)
        {
            if (isAtEnd && !MoveOn())
                return false;
            try
            {
                if (ReadCurrent(frame, cancellation))
                    return true;
            }
            catch (FscException error) when (error.InnerException is EndOfStreamException && start > items[place].Start)
            {
                // A seek past an item's end leads to the next.
            }
            catch (Exception error) when (items.Count > 1 && IsInputsFault(error, cancellation))
            {
                faults.Add(place, error);
            }

            isAtEnd = true;
        }

        return NextPlace is null ? false : throw new FscException("There is no frame to play.");
    }

    /// <summary>A list of one item, which is open already.</summary>
    /// <param name="source">The item's frames.</param>
    /// <param name="item">Opens it again; null where that cannot be done, and the source stays the caller's.</param>
    internal static Playlist Of(IFrameSource source, PlaylistItem? item = null)
    {
        PlaylistItem only = item ?? new("the input", (_, _) => throw new InvalidOperationException());
        return new([only], new(only, 0, 0, source) { IsBorrowed = item is null }, new(warn: null));
    }

    /// <summary>Makes the next frame the first at or after a time in an item; or the item's first.</summary>
    internal void Seek(int item, double? time)
    {
        current?.Dispose();
        (current, place, start, isAtEnd) = (null, item, time ?? items[item].Start, false);
    }

    private protected override void Close()
    {
        closing.Cancel();
        current?.Dispose();
        DiscardNext();
        closing.Dispose();
    }

    private static bool IsInputsFault(Exception error, CancellationToken cancellation) =>
        error is FscException or IOException or UnauthorizedAccessException && !cancellation.IsCancellationRequested;

    private static async Task<OpenItem> OpenAsync(
        PlaylistItem item,
        int place,
        double start,
        CancellationToken cancellation
    ) => new(item, place, start, await item.Open(start, cancellation).ConfigureAwait(false));

    private bool MoveOn()
    {
        if (NextPlace is not int following)
            return false;
        Seek(following, time: null);
        return true;
    }

    private bool ReadCurrent(Frame frame, CancellationToken cancellation)
    {
        current ??= Open(cancellation);
        if (HasSound)
            current.StartSound();
        if (!frame.MayChangeFormat && current.Source.Format != Format)
            throw new FscException($"The format of '{current.Name}' has changed, or is not that of the first input.");
        if (current.Read(frame, cancellation) is not FrameOrigin origin)
            return false;
        if (origin.Item != Origin.Item)
            current.Offset = end - frame.Time ?? 0;
        bool standsAlone = items.Count == 1 && !Loops;
        bool isStill = origin.Period == 0 && current.Remaining <= 0;
        Origin = isStill && !standsAlone ? origin with { Period = StillSeconds } : origin;
        frame.Time += current.Offset;
        end = frame.Time + (origin.Period > 0 ? origin.Period : StillSeconds);
        if (NextPlace is int following && next?.Place != following && !(current.Remaining > OpenAhead))
            OpenNext(following);
        return true;
    }

    private OpenItem Open(CancellationToken cancellation)
    {
        if (next is not (int opened, Task<OpenItem> opening) || opened != place || start != items[place].Start)
            return OpenAsync(items[place], place, start, cancellation).GetAwaiter().GetResult();
        Task.WaitAny([opening], cancellation);
        next = null;
        return opening.GetAwaiter().GetResult();
    }

    private void OpenNext(int following)
    {
        // A capture has no end to prepare for, and its device may not open twice.
        if (current!.Source is LiveSource)
            return;
        DiscardNext();
        next = (following, Task.Run(OpenWithSoundAsync, CancellationToken.None));

        async Task<OpenItem> OpenWithSoundAsync()
        {
            PlaylistItem item = items[following];
            OpenItem opened = await OpenAsync(item, following, item.Start, closing.Token).ConfigureAwait(false);
            if (HasSound)
                opened.StartSound();
            return opened;
        }
    }

    private void DiscardNext()
    {
        next?.Opening.ContinueWith(
                opened => (opened.IsCompletedSuccessfully ? opened.Result : null)?.Dispose(),
                TaskScheduler.Default
            )
            .Wait();
        next = null;
    }

    /// <summary>The items that have failed. Each is told of once, however many laps there are.</summary>
    private sealed class Faults(Action<string>? warn)
    {
        private readonly HashSet<int> places = [];

        public int Count => places.Count;

        public void Add(int place, Exception error)
        {
            if (places.Add(place))
                Telemetry.Warn(warn, error.Message);
        }
    }
}
