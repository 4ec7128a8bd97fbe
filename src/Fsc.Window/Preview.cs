using SDL;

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
        "Space pause, → step, M method, ↑ ↓ eye speed, F follow the content, 1 sheet, 2 still eye, 3 moving eye, "
        + "4 fields, 5 backlights, Q quit";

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

    /// <summary>
    /// Runs on the calling thread until the window is closed. The method is given every frame. To keep time, some
    /// are not measured or drawn; where encoding alone cannot keep up, the clip plays slower and the title says so.
    /// </summary>
    /// <param name="source">The frames.</param>
    /// <param name="methods">The methods that the M key goes through.</param>
    /// <param name="cancellation">Closes the window.</param>
    /// <exception cref="FscException">There is no screen, or the input failed.</exception>
    public void Run(IFrameSource source, IReadOnlyList<Method> methods, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        Given.NoNulls(methods);
        ArgumentOutOfRangeException.ThrowIfZero(methods.Count, nameof(methods));
        using var window = new SdlWindow();
        var clock = new PlaybackClock();
        using var scene = new PreviewScene(engine, display, methods, source, Options, clock)
        {
            Paused = StartPaused,
            FrameLimit = FrameLimit,
        };
        var guard = new FlashGuard(ChecksPerSecond);
        Canvas? picture = null;
        long checks = 0;
        long heldUntilCheck = 0;
        while (!cancellation.IsCancellationRequested && !scene.IsFinished)
        {
            while (SdlWindow.NextKey() is SDL_Keycode key)
            {
                if (SdlWindow.IsQuitKey(key))
                    return;
                scene.Press(key);
            }

            Canvas? fresh = scene.Advance(cancellation);
            if (picture is null)
                window.Open(new(default, SdlWindow.OnScreen(new(fresh!.Width, fresh.Height))), fullScreen: false);
            picture = fresh ?? picture!;

            bool held = MustHold(picture);
            if (!held)
                window.Load(new(picture.Width, picture.Height), picture.Planes);
            window.Present(Scaling.Fit);
            if (fresh is not null)
            {
                string title = scene.Title + (held ? " · held, because it would flash" : "");
                window.SetTitle(title);
                Status?.Invoke(title);
            }

            FineSleep.For(RestMilliseconds);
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
