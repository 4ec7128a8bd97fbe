namespace Fsc.Cli;

/// <summary>The flags that replace a study's eyes, and the light in their room.</summary>
internal sealed class StudyEyeFlags
{
    private readonly Option<Kind?> kind = Choices.Of<Kind>(
        "--eye",
        "Pursuit takes each picture to scroll; a saccade sweeps over it at 200°/s; following goes with its content. "
            + "[default: pursuit]"
    );
    private readonly Option<double?> speed = Choices.Number(
        "--speed",
        "PIXELS_PER_FRAME",
        "The speed of pursuit. With another --eye, both eyes are measured. [default: 24]",
        0,
        Limits.Side
    );
    private readonly Option<double?> degrees = Choices.DegreesPerSecond();
    private readonly Option<(double Share, bool FromTiming)?> flash = Choices.Flash();
    private readonly Option<double?> direction = Choices.Direction();
    private readonly Option<double?> ambient = Choices.Ambient();

    private enum Kind
    {
        Pursuit,
        Saccade,
        Following,
    }

    public Symbol[] All => [kind, speed, degrees, flash, direction, ambient];

    public Study Apply(ParseResult parsed, Study study)
    {
        if (parsed.GetValue(kind) is Kind chosen)
        {
            study = study with
            {
                Speeds = chosen == Kind.Pursuit ? study.Speeds : [],
                DegreesPerSecond = chosen == Kind.Pursuit ? study.DegreesPerSecond : [],
                Directions = chosen == Kind.Following ? [] : study.Directions,
                Saccade = chosen == Kind.Saccade,
                Following = chosen == Kind.Following,
            };
        }

        (double? pixels, double? angle) = (parsed.GetValue(speed), parsed.GetValue(degrees));
        if ((pixels ?? angle) is not null)
        {
            study = study with
            {
                Speeds = pixels is null ? [] : [pixels.Value],
                DegreesPerSecond = angle is null ? [] : [angle.Value],
            };
        }
        return study with
        {
            Flash = parsed.GetValue(flash)?.Share ?? study.Flash,
            FlashFromTiming = parsed.GetValue(flash)?.FromTiming ?? study.FlashFromTiming,
            Directions = parsed.GetValue(direction) is double towards ? [towards] : study.Directions,
            Ambient = parsed.GetValue(ambient) ?? study.Ambient,
        };
    }
}
