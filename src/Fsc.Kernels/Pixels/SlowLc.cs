namespace Fsc.Kernels;

/// <summary>An LC that follows each field's command with a first-order (exponential) response.</summary>
internal static class SlowLc
{
    /// <summary>A lag under this is lost in single precision.</summary>
    private const double LeastLag = 1e-7;

    public static bool IsSlow(DisplayModel display, int fields) =>
        new FieldSchedule(display, fields).Slowest.Any(field => field.LagInFlash >= LeastLag);

    /// <summary>
    /// The share of a state that is left after the fields from one number up to another, through any frames.
    /// </summary>
    public static double Decay(FieldBudget[] fields, int from, int until) =>
        Enumerable
            .Range(from, until - from)
            .Aggregate(1.0, (left, field) => left * fields[field % fields.Length].LagAtEnd);

    /// <summary>
    /// The weight of one field's command in the transmittance during a flash: the LC's impulse response.
    /// </summary>
    /// <remarks>
    /// In its own field a command has the weight 1 − LagInFlash. It leaves 1 − LagAtEnd of itself in the state,
    /// which decays by LagAtEnd in each later field, and the state has the weight LagInFlash in a flash.
    /// </remarks>
    public static double Share(FieldBudget[] fields, int command, int flash) =>
        (flash - command) switch
        {
            < 0 => 0,
            0 => 1 - fields[command].LagInFlash,
            _ => fields[flash % fields.Length].LagInFlash
                * (1 - fields[command].LagAtEnd)
                * Decay(fields, command + 1, flash),
        };

    /// <summary>
    /// The same where the frame is shown again and again, so that the same command in all earlier frames adds to it.
    /// </summary>
    public static double SteadyShare(FieldBudget[] fields, int command, int flash)
    {
        // From one frame to the one before, a command's share falls as a geometric series.
        double earlierFrames = 1 / (1 - Decay(fields, 0, fields.Length));
        int next = flash < command ? flash + fields.Length : flash;
        return Share(fields, command, next) + Share(fields, command, next + fields.Length) * earlierFrames;
    }
}
