namespace Fsc.Cli;

/// <summary>The flags that say how the eye moves.</summary>
internal sealed class EyeFlags
{
    private readonly Option<double?> speed = Choices.Number(
        "--speed",
        "PIXELS_PER_FRAME",
        "The eye's speed, or the top speed of one that is following. "
            + "[default: 24; 200°/s for a saccade; 90°/s when following]",
        0,
        Limits.Side
    );
    private readonly Option<double?> angularSpeed = Choices.DegreesPerSecond();
    private readonly Option<EyeMovement?> kind = Choices.Of<EyeMovement>(
        "--eye",
        "How the eye moves. Pursuit takes the picture to scroll; following goes with its content. [default: pursuit]"
    );
    private readonly Option<double?> direction = Choices.Direction();
    private readonly Option<(double Share, bool FromTiming)?> flash = Choices.Flash();
    private readonly Option<int?> gather = Choices.Whole(
        "--gather",
        "N",
        "How many frames the eye adds up. [default: 1]",
        1,
        12
    );
    private readonly Option<double?> retinalSpeed = Choices.Number(
        "--csf",
        "DEGREES_PER_SECOND",
        "Weight s-cielab and rcs by the eye's sensitivity at this speed over the retina.",
        0.1,
        1000
    );
    private readonly Option<int?> hold = Choices.Hold();
    private readonly Option<double?> ambient = Choices.Ambient();

    public Symbol[] All => [speed, angularSpeed, kind, direction, flash, gather, retinalSpeed, hold, ambient];

    public int Hold(ParseResult parsed) => parsed.GetValue(hold) ?? 1;

    /// <summary>The eye before a display whose panel size is settled.</summary>
    public EvaluationOptions Read(ParseResult parsed, DisplayModel display)
    {
        if (parsed.GetValue(speed) is not null && parsed.GetValue(angularSpeed) is not null)
            throw new SettingsException("Give --speed or --degrees-per-second, not both.");
        var eye = new EyeMotion
        {
            Kind = parsed.GetValue(kind) ?? default,
            Direction = parsed.GetValue(direction) ?? 0,
            Flash = parsed.GetValue(flash)?.Share ?? 0,
            FlashFromTiming = parsed.GetValue(flash)?.FromTiming ?? false,
            Frames = parsed.GetValue(gather) ?? 1,
        };
        if (eye.Kind != EyeMovement.Saccade && parsed.GetValue(angularSpeed) > Vision.FastestPursuit)
        {
            Messages.Warn(
                $"An eye cannot follow anything faster than about {Vision.FastestPursuit}°/s. "
                    + "Did you mean --eye saccade?"
            );
        }

        // A speed in pixels comes first, then one in degrees, then the default for this kind of movement.
        double? usualDegrees = eye.Kind == EyeMovement.Saccade ? Vision.SaccadeSpeed : null;
        if (parsed.GetValue(speed) is double pixelsPerFrame)
            eye = eye with { Speed = pixelsPerFrame };
        else if ((parsed.GetValue(angularSpeed) ?? usualDegrees) is double degreesPerSecond)
            eye = eye with { Speed = EyeMotion.SpeedOf(degreesPerSecond, display) };
        if (eye.Kind == EyeMovement.Following && (parsed.GetValue(speed) ?? parsed.GetValue(angularSpeed)) is not null)
            eye = eye with { TopSpeed = eye.Speed / EyeMotion.SpeedOf(1, display) };
        if (eye.Kind == EyeMovement.Following && parsed.GetValue(direction) is not null)
        {
            throw new SettingsException(
                "An eye that is following takes its direction from the picture, not from --direction."
            );
        }
        return new()
        {
            Eye = eye,
            RetinalSpeed = parsed.GetValue(retinalSpeed),
            Ambient = parsed.GetValue(ambient) ?? 0,
        };
    }
}
