namespace Fsc.Window;

/// <summary>
/// A live window on the simulation. It shows what the eye gathers, never fields in turn, and holds its picture while
/// that would flash.
/// </summary>
/// <param name="engine">The engine to compute on.</param>
/// <param name="display">The simulated display.</param>
public sealed class Preview(Engine engine, DisplayModel display)
{
    // The flash guard takes the picture at this steady rate, whatever the rate of the input.
    private const int ChecksPerSecond = 20;

    // A rest in each pass of the loop, which leaves time for other threads.
    private const int RestMilliseconds = 10;

    private readonly Engine engine = Given.NotNull(engine, nameof(engine));
    private readonly DisplayModel display = Given.NotNull(display, nameof(display));

    /// <summary>The keys, in one line.</summary>
    public static string Keys =>
        $"{TransportKeys.Help}, ↑ ↓ eye speed, F follow the content, 1 sheet, 2 still eye, 3 moving eye, 4 fields, "
        + "5 backlights, Q quit";

    /// <summary>The eye's motion at the start.</summary>
    public EvaluationOptions Options
    {
        get;
        init => field = Given.NotNull(value, nameof(Options));
    } = new();

    /// <summary>Whether it waits on the first frame.</summary>
    public bool StartPaused { get; init; }

    /// <summary>
    /// Lets the picture flash where the input or the method does. WARNING: that can cause photosensitive seizures.
    /// </summary>
    public bool AllowFlashing { get; init; }

    /// <summary>
    /// The most frames to take from the input, after which the window closes; or null to leave it open.
    /// </summary>
    public long? FrameLimit { get; init; }

    /// <summary>Gets the window's title, with the live figures, whenever it changes.</summary>
    public Action<string>? Status { get; init; }

    /// <inheritdoc cref="Player.Transport"/>
    public Transport? Transport { get; init; }

    /// <inheritdoc cref="Player.Sound"/>
    public ISoundDevice? Sound { get; init; }

    /// <inheritdoc cref="Player.Warn"/>
    public Action<string>? Warn { get; init; }

    /// <summary>
    /// Runs on the calling thread until the window is closed. To keep time, some frames are not measured or drawn.
    /// Without sound the method is given every one, and where encoding cannot keep up the clip plays slower. With
    /// sound, frames are left out instead. The title says so.
    /// </summary>
    /// <param name="source">The frames. To seek in them, give a <see cref="Playlist"/>.</param>
    /// <param name="methods">The methods that the M key goes through.</param>
    /// <param name="cancellation">Closes the window.</param>
    /// <exception cref="FscException">There is no screen, or the input failed.</exception>
    public void Run(IFrameSource source, IReadOnlyList<Method> methods, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        Given.NoNulls(methods);
        ArgumentOutOfRangeException.ThrowIfZero(methods.Count, nameof(methods));
        using var window = new SdlWindow();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var simulation = new PreviewSimulation(engine, source.Format, Options, display);
        Transport transport = Transport ?? new();
        var scene = new PreviewScene(engine, simulation, Options, new(transport, methods, Warn));
        var player = new Player
        {
            FrameLimit = FrameLimit,
            Transport = transport,
            Sound = Sound,
            Warn = Warn,
        };

        // Nothing plays until there is a window to see it in.
        bool startsPaused = StartPaused || transport.Paused;
        transport.Paused = true;
        Task playing = player.PlayAsync(engine, display, methods[0], source, simulation, stop.Token);
        try
        {
            Show(window, scene, transport, playing, startsPaused);
        }
        finally
        {
            stop.Cancel();
            Task.WaitAny([playing], CancellationToken.None);
        }

        playing.GetAwaiter().GetResult();
        if (scene.Figures is null && !cancellation.IsCancellationRequested)
            throw new FscException("The input has no frames.");
    }

    /// <summary>Draws and takes keys until playback has ended, or the user quits.</summary>
    private void Show(SdlWindow window, PreviewScene scene, Transport transport, Task playing, bool startsPaused)
    {
        var clock = new PlaybackClock();
        var guard = new FlashGuard(ChecksPerSecond);
        Canvas? picture = null;
        string? shownTitle = null;
        long checks = 0;
        long heldUntilCheck = 0;
        for (bool isLast = false; !isLast; FineSleep.For(RestMilliseconds))
        {
            isLast = playing.IsCompleted;
            while (picture is not null && SdlWindow.NextKey() is char key)
            {
                if (TransportKeys.Quits(key))
                    return;
                scene.Press(key);
            }

            Canvas? fresh = scene.Advance();
            if (picture is null && fresh is not null)
            {
                window.Open(new(default, SdlWindow.OnScreen(new(fresh.Width, fresh.Height))), fullScreen: false);
                transport.Paused = startsPaused;
            }

            picture = fresh ?? picture;
            if (picture is null)
                continue;
            bool held = MustHold(picture);
            if (!held)
                window.Load(new(picture.Width, picture.Height), picture.Planes);
            window.Present(Scaling.Fit);
            string title = scene.Title(transport.Paused) + (held ? " · held, because it would flash" : "");
            if (fresh is null && title == shownTitle)
                continue;
            window.SetTitle(shownTitle = title);
            Status?.Invoke(title);
        }

        // Waits for the next check, so that no picture is shown that the guard has not seen, and makes up for any
        // that were missed. After flashing, the window keeps its last picture until a second has passed without any.
        bool MustHold(Canvas next)
        {
            clock.WaitUntil(checks / (double)ChecksPerSecond, default);
            long due = Math.Max(checks + 1, (long)(ChecksPerSecond * clock.Now));
            for (; checks < due; checks++)
            {
                if (!AllowFlashing && guard.Flashes(next))
                    heldUntilCheck = checks + ChecksPerSecond;
            }

            return checks <= heldUntilCheck;
        }
    }
}
