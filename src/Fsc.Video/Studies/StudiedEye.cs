using static System.FormattableString;

namespace Fsc.Video;

/// <summary>One of the eyes that a study measures with.</summary>
/// <param name="Kind">Pursuit, a saccade or following.</param>
/// <param name="Speed">In pixels a frame. Only pursuit has one, since the others take theirs from the display.</param>
/// <param name="Direction">See <see cref="EyeMotion.Direction"/>.</param>
internal sealed record StudiedEye(EyeMovement Kind, double? Speed = null, double Direction = 0)
{
    /// <summary>The speed of pursuit, or the word for another kind of eye.</summary>
    public string SpeedName => Speed is double speed ? Invariant($"{speed}") : Names.Spell(Kind);

    public string DirectionName => Invariant($"{Direction}");

    /// <summary>Every eye of a study. The one that follows takes its direction from the picture.</summary>
    public static IEnumerable<StudiedEye> AllOf(Study study)
    {
        foreach (double speed in study.Speeds)
            Limits.Require("A speed", speed, 0, Limits.Side);
        foreach (double direction in study.Directions)
            Limits.Require("A direction", direction, -360, 360);

        IEnumerable<double> speeds =
            study.Following || study.Saccade ? study.Speeds : study.Speeds.DefaultIfEmpty(new EyeMotion().Speed);
        List<StudiedEye> straight = [.. speeds.Select(speed => new StudiedEye(EyeMovement.Pursuit, speed))];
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
                Speed = Speed ?? EyeMotion.SpeedOf(Vision.SaccadeSpeed, display),
                Direction = Direction,
            };
}
