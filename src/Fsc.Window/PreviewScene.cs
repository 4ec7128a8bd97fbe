using static System.FormattableString;

namespace Fsc.Window;

/// <summary>
/// What the preview draws of its simulation, and what its keys do to that. It passes on the other keys.
/// </summary>
internal sealed class PreviewScene(
    Engine engine,
    PreviewSimulation simulation,
    EvaluationOptions options,
    TransportKeys keys
)
{
    // What one press of an arrow key adds to the eye's speed, in pixels a frame.
    private const int SpeedStep = 4;

    // Playback that keeps this share of real time is not said to be slowed.
    private const double FullSpeed = 0.95;

    private char view = '1';
    private EyeMotion eye = options.Eye;

    // The share of real time at which it played between the last two frames that were drawn.
    private double pace = 1;
    private string? setting;
    private bool redraw;

    /// <summary>The figures of the frame on show; null before the first.</summary>
    public Figures? Figures { get; private set; }

    public string Title(bool isPaused) =>
        $"fsc-gpu · {simulation.Evaluator!.Run.Method}"
        + (simulation.MethodStart is double start ? Invariant($" from {start:F2} s") : "")
        + Invariant($" · {simulation.OnShow!.Cue.Origin.Time:F2} s{(isPaused ? " paused" : "")}")
        + (pace < FullSpeed && !isPaused ? Invariant($" · slowed to {pace:0.###}× to encode every frame") : "")
        + (simulation.HasGaps ? " · frames were left out" : "")
        + (setting is null ? "" : $" · {setting}")
        + Invariant($" · {(IsFollowing ? "following up to " : "")}{Speed:0.#} px/frame")
        + Invariant($" · breakup {Figures!.Breakup:F2}")
        + Invariant($" · error {Figures.Error:F2} · power {Figures.Power:F2}");

    private bool IsFollowing => eye.Kind == EyeMovement.Following;

    /// <summary>In pixels a frame: the eye's speed, or its top speed if it follows the content.</summary>
    private double Speed
    {
        get => IsFollowing ? eye.TopSpeed * PerDegree : eye.Speed;
        set => eye = IsFollowing ? eye with { TopSpeed = value / PerDegree } : eye with { Speed = value };
    }

    private double PerDegree => EyeMotion.SpeedOf(1, simulation.Evaluator!.Display);

    /// <summary>Takes a key, once there is a picture.</summary>
    public void Press(char key)
    {
        redraw = true;
        switch (key)
        {
            case >= '1' and <= '5':
                view = key;
                break;
            case 'f':
                EyeMovement other = options.Eye.Kind == EyeMovement.Following ? EyeMovement.Pursuit : options.Eye.Kind;
                eye = eye with { Kind = IsFollowing ? other : EyeMovement.Following };
                break;
            case TransportKeys.Up:
                Speed = Math.Min(Speed + SpeedStep, Limits.Side);
                break;
            case TransportKeys.Down:
                Speed = Math.Max(Speed - SpeedStep, 0);
                break;
            default:
                // The title names the method already.
                string? changed = keys.Press(key);
                setting = key == 'm' ? null : changed;
                break;
        }
    }

    /// <summary>Measures and draws the frame that is on show.</summary>
    /// <returns>A new picture, or null where the last one holds.</returns>
    public Canvas? Advance()
    {
        Booking? before = simulation.OnShow;
        bool changed = simulation.CatchUp(eye);
        if (changed)
            Figures = simulation.Evaluator!.Measure();
        if (simulation.OnShow is Booking now && now.Cue.Due - before?.Cue.Due is > 0 and double played)
            pace = played / (played + now.Slip - before!.Slip);
        Canvas? picture = changed || redraw ? Draw(simulation.Evaluator!) : null;
        redraw = false;
        return picture;
    }

    private Canvas Draw(Evaluator evaluator) =>
        view switch
        {
            '2' => Sheets.View(evaluator, new(Sight.StillEye)),
            '3' => Sheets.View(evaluator, new(Sight.MovingEye)),
            '4' => Sheets.Fields(evaluator, new(Sight.Field)),
            '5' => Sheets.Fields(evaluator, new(Sight.Backlight)),
            _ => Sheets.Overview(evaluator, new(Sight.MovingEye), Conditions.Of(evaluator, engine)),
        };
}
