using System.Drawing;
using static System.FormattableString;

namespace Fsc.Window;

/// <summary>
/// Shows the planes full-screen in a <see cref="PanelForm"/>, one picture a refresh. WARNING: fields that are shown in
/// turn flash, which can cause photosensitive seizures.
/// </summary>
/// <remarks>On macOS it must be used within <see cref="WindowThread.Serve"/>, called on the main thread.</remarks>
public sealed class PanelWindow : IOutputDevice, IDisposable
{
    // The share by which the refresh rate may miss the field rate. It lets 59.94 Hz stand for 60 Hz.
    private const double RateTolerance = 0.005;

    private static readonly TimeSpan LongestWaitForDark = TimeSpan.FromSeconds(1.5);

    private readonly DisposalGate gate = new(typeof(PanelWindow));
    private readonly PlaybackClock clock = new();
    private OpenPanel? open;
    private FieldClock? fieldClock;
    private IDisposable? blackout;
    private volatile bool isDark;
    private bool hasComplained;

    /// <summary>Must be set for a form that shows fields in turn.</summary>
    public bool AllowFlashing { get; init; }

    /// <summary>How the planes are put into pictures. That of the backlight is stretched over the monitor.</summary>
    public PanelForm Form { get; init; }

    /// <summary>The monitor's number, from 0.</summary>
    public int Monitor { get; init; }

    /// <summary>The refresh rate in Hz of a monitor that reports none.</summary>
    public double? AssumedRefresh { get; init; }

    /// <summary>Is called when the user presses Escape or Q.</summary>
    public Action? Quit { get; init; }

    /// <summary>
    /// Is given each other key that is pressed: a letter in lower case, another character, or one of ← → ↑ ↓, ⇞ and ⇟
    /// for Page Up and Page Down, and ⇱ for Home.
    /// </summary>
    public Action<char>? KeyPressed { get; init; }

    /// <summary>Is told, in one line, where the fields do not keep to the monitor's refresh.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>The measured timing of the latest run's fields; null until there is any.</summary>
    public FieldTiming? Timing => fieldClock?.Timing;

    /// <summary>The screens that the run captures, which this window should not lie on.</summary>
    internal IReadOnlyList<ScreenArea> Captured { get; set; } = [];

    internal Func<RunInfo, PanelPictures, IPanelPainter> NewPainter { get; set; } =
        (_, pictures) => new UploadingPainter(pictures);

    /// <inheritdoc/>
    /// <exception cref="FscException">
    /// Flashing is not allowed, or the monitor does not fit the display's size or field rate.
    /// </exception>
    public void Start(RunInfo run)
    {
        ArgumentNullException.ThrowIfNull(run);
        using Lock.Scope call = gate.Enter();
        var pictures = new PanelPictures(run, Form, AllowFlashing);

        // A picture for each frame may be missed or shown twice, as in any player. Fields and their rows may not.
        fieldClock = pictures.Count > 1 || Form == PanelForm.Rows ? new(run.Display.FrameRate * pictures.Count) : null;
        hasComplained = false;
        WindowThread.Run(() => Open(run, pictures));

        // The window belongs to the run's own thread, whose next frame is made dark.
        blackout ??= Blackout.Watch(() => SpinWait.SpinUntil(() => isDark, LongestWaitForDark));
    }

    /// <inheritdoc/>
    public void Write(FieldPlanes planes, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(planes);
        using Lock.Scope call = gate.Enter();
        OpenPanel panel = open ?? throw new InvalidOperationException("The window has not been started.");
        planes.RequireLayout(panel.Layout);
        List<char> keys = [];
        bool mustBeDark = Blackout.IsOn;
        isDark &= mustBeDark;
        WindowThread.Run(() => keys = Show(panel, mustBeDark ? new(panel.Layout) : planes));
        isDark = mustBeDark;
        if (!hasComplained && fieldClock?.Complaint is string complaint)
        {
            hasComplained = true;
            Telemetry.Warn(Warn, complaint);
        }

        foreach (char key in keys)
        {
            if (TransportKeys.Quits(key))
                Quit?.Invoke();
            else
                KeyPressed?.Invoke(key);
        }
    }

    /// <summary>Shows a dark frame, and closes the window.</summary>
    public void Stop(RunOutcome outcome)
    {
        using Lock.Scope call = gate.EnterToClose();
        try
        {
            if (open is OpenPanel panel)
                WindowThread.Run(() => Show(panel, new(panel.Layout)));
        }
        finally
        {
            Close();
        }
    }

    /// <summary>Closes the window.</summary>
    public void Dispose()
    {
        using Lock.Scope call = gate.EnterToDispose();
        Close();
    }

    private void Open(RunInfo run, PanelPictures pictures)
    {
        open = new(new SdlWindow(), NewPainter(run, pictures), pictures.Count, run.Layout);
        bool waitsForRefresh;
        try
        {
            waitsForRefresh = open.Painter.Open(open.Window, MonitorBounds(run, pictures));
        }
        catch
        {
            Close();
            throw;
        }

        if (!waitsForRefresh && fieldClock is not null)
        {
            Telemetry.Warn(
                Warn,
                "The graphics driver cannot wait for the monitor's refresh, so a timer paces the fields. "
                    + "They will tear, and some will be missed or shown twice."
            );
        }
    }

    /// <summary>Shows a frame's fields.</summary>
    /// <returns>The keys that have been pressed.</returns>
    private List<char> Show(OpenPanel panel, FieldPlanes planes)
    {
        for (int index = 0; index < panel.Pictures; index++)
        {
            panel.Painter.Show(planes, index);

            // With one field a frame, the time between frames is all there is to measure.
            fieldClock?.Add(clock.Now, followsAtOnce: index > 0 || panel.Pictures == 1);
        }

        List<char> keys = [];
        while (SdlWindow.NextKey() is char key)
            keys.Add(key);
        return keys;
    }

    private void Close()
    {
        if (open is not null)
            WindowThread.Run(open.Dispose);
        blackout?.Dispose();
        (open, blackout) = (null, null);
    }

    /// <summary>The monitor's place on the desktop, once it is known to have the run's size and field rate.</summary>
    private Rectangle MonitorBounds(RunInfo run, PanelPictures pictures)
    {
        (Rectangle Bounds, double Refresh)[] monitors = SdlWindow.Monitors();
        if ((uint)Monitor >= monitors.Length)
        {
            throw new FscException(
                $"There is no monitor {Monitor}: they are numbered from 0 to {monitors.Length - 1}."
            );
        }
        (Rectangle bounds, double reported) = monitors[Monitor];
        if (fieldClock is not null)
            RequireFieldRate(run, reported);
        if (Form != PanelForm.Backlight && bounds.Size != new Size(pictures.Width, pictures.Height))
        {
            throw new FscException(
                $"Monitor {Monitor} has {bounds.Width}×{bounds.Height} pixels, "
                    + $"and the panel needs {pictures.Width}×{pictures.Height}. Set panel.width and panel.height."
            );
        }

        if (Captured.Any(area => area.Overlaps(Monitor, bounds)))
        {
            Telemetry.Warn(
                Warn,
                $"The capture takes in monitor {Monitor}, on which the panel is shown, so the picture will feed back. "
                    + "Choose another monitor for one of them."
            );
        }

        return bounds;
    }

    private void RequireFieldRate(RunInfo run, double reported)
    {
        double needed = run.Display.FrameRate * run.Layout.Fields;
        double refresh = (reported > 0 ? reported : AssumedRefresh)
            ?? throw new FscException(
                $"Monitor {Monitor} reports no refresh rate. State it with PanelWindow.AssumedRefresh."
            );
        if (Math.Abs(refresh / needed - 1) > RateTolerance)
        {
            throw new FscException(
                Invariant($"Monitor {Monitor} refreshes at {refresh:0.##} Hz, and {run.Layout.Fields} fields ")
                    + Invariant($"at {run.Display.FrameRate:0.##} frames/s need {needed:0.##} Hz. ")
                    + "Change its mode, or the display's frameRate."
            );
        }
    }

    /// <summary>What exists only between the start of a run and its end.</summary>
    private sealed record OpenPanel(SdlWindow Window, IPanelPainter Painter, int Pictures, PlaneLayout Layout)
        : IDisposable
    {
        public void Dispose()
        {
            Painter.Dispose();
            Window.Dispose();
        }
    }
}
