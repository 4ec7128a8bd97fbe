using static System.FormattableString;

namespace Fsc.Video;

/// <summary>
/// One of the eyes that a study measures with. Its speed is in pixels a frame, or null where it comes from the display.
/// </summary>
internal sealed record StudiedEye(EyeMovement Kind, double? Speed = null, double Direction = 0)
{
    /// <summary>Beyond the fastest saccade.</summary>
    public const double MostDegreesPerSecond = 1000;

    /// <summary>The speed of a pursuit that is given as an angle.</summary>
    public double? DegreesPerSecond { get; init; }

    /// <summary>The speed of pursuit in pixels, or the word for another kind of eye; empty for an angle.</summary>
    public string SpeedName => Kind == EyeMovement.Pursuit ? Invariant($"{Speed}") : Names.Spell(Kind);

    public string AngleName => Invariant($"{DegreesPerSecond}");

    public string DirectionName => Invariant($"{Direction}");

    /// <summary>Every eye of a study. The one that follows takes its direction from the picture.</summary>
    public static IEnumerable<StudiedEye> AllOf(Study study)
    {
        foreach (double speed in study.Speeds)
            Limits.Require("A speed", speed, 0, Limits.Side);
        foreach (double speed in study.DegreesPerSecond)
            Limits.Require("degreesPerSecond", speed, 0, MostDegreesPerSecond);
        foreach (double direction in study.Directions)
            Limits.Require("A direction", direction, -360, 360);

        IEnumerable<double> speeds =
            study.Following || study.Saccade || study.DegreesPerSecond.Count > 0
                ? study.Speeds
                : study.Speeds.DefaultIfEmpty(new EyeMotion().Speed);
        List<StudiedEye> straight = [.. speeds.Select(speed => new StudiedEye(EyeMovement.Pursuit, speed))];
        straight.AddRange(
            study.DegreesPerSecond.Select(speed => new StudiedEye(EyeMovement.Pursuit) { DegreesPerSecond = speed })
        );
        if (study.Saccade)
            straight.Add(new(EyeMovement.Saccade));
        if (straight.Count == 0 && study.Directions.Count > 0)
            throw new SettingsException("An eye that is following takes its direction from the picture alone.");

        IEnumerable<StudiedEye> turned =
            from direction in study.Directions.DefaultIfEmpty()
            from eye in straight
            select eye with
            {
                Direction = direction,
            };
        return study.Following ? turned.Append(new(EyeMovement.Following)) : turned;
    }

    /// <summary>How it moves in front of a display whose panel size is settled.</summary>
    public EyeMotion Before(DisplayModel display) =>
        Kind == EyeMovement.Following
            ? new() { Kind = Kind }
            : new()
            {
                Kind = Kind,
                Speed = Speed ?? EyeMotion.SpeedOf(DegreesPerSecond ?? Vision.SaccadeSpeed, display),
                Direction = Direction,
            };
}
