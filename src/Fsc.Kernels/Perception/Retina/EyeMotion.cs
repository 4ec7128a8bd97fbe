namespace Fsc.Kernels;

/// <summary>How the eye's movement relates to the picture's.</summary>
public enum EyeMovement
{
    /// <summary>
    /// The picture is taken to scroll at the eye's speed, whatever the input does. This gives the standard figure.
    /// </summary>
    Pursuit,

    /// <summary>
    /// The eye follows something that really moves at that speed in the input. Over one frame it is the same as
    /// pursuit.
    /// </summary>
    Tracking,

    /// <summary>
    /// The eye sweeps over the picture. It is compared with a display that shows the whole target in every field.
    /// </summary>
    Saccade,

    /// <summary>
    /// Each place is seen by an eye that follows what is there, up to <see cref="EyeMotion.TopSpeed"/>. The motion is
    /// the frame's own where it has any, as test patterns do, and is otherwise estimated.
    /// </summary>
    Following,
}

/// <summary>How the eye moves while it gathers light.</summary>
public sealed record EyeMotion
{
    // A flash's smear is sampled this often for each pixel that the eye moves, up to a limit.
    private const int SamplesPerPixel = 8;
    private const int MostSamples = 1 << 14;

    // Distances are rounded to this many decimals, so that a rounding error does not reach into one more pixel.
    private const int Decimals = 9;

    /// <summary>The kind of movement.</summary>
    public EyeMovement Kind { get; init; }

    /// <summary>Pixels a frame. It need not be whole.</summary>
    public double Speed { get; init; } = 24;

    /// <summary>
    /// In degrees a second: the most that <see cref="EyeMovement.Following"/> reaches. That eye has no use for
    /// <see cref="Speed"/> and <see cref="Direction"/>.
    /// </summary>
    public double TopSpeed { get; init; } = Vision.FastestPursuit;

    /// <summary>Degrees anticlockwise from rightwards: 90 is up.</summary>
    public double Direction { get; init; }

    /// <summary>The share of each field's time for which the backlight is on, from 0 (an instant) to 1.</summary>
    public double Flash { get; init; }

    /// <summary>Whether each flash is as long as the display's timing says, in place of <see cref="Flash"/>.</summary>
    public bool FlashFromTiming { get; init; }

    /// <summary>How many frames the eye gathers, from 1 to 12: the newest and those before it.</summary>
    public int Frames { get; init; } = 1;

    /// <summary>
    /// The speed in pixels a frame that is so many degrees a second, on a display whose panel size is settled.
    /// </summary>
    public static double SpeedOf(double degreesPerSecond, DisplayModel display) =>
        degreesPerSecond * Given.NotNull(display).PixelsPerDegree() / display.FrameRate;

    internal (double Right, double Down) Velocity =>
        (Speed * double.CosPi(Direction / 180), -Speed * double.SinPi(Direction / 180));

    internal void Validate()
    {
        Limits.Require("The eye's speed in pixels a frame", Speed, 0, Limits.Side);
        Limits.Require("The eye's top speed in degrees a second", TopSpeed, 0, 1e9);
        Limits.Require("The eye's direction", Direction, -360, 360);
        Limits.Require("The flash's share of a field", Flash, 0, 1);
        Limits.Require("The frames that the eye gathers", Frames, 1, 12);
    }

    /// <summary>A flash's length, where a mean field's is 1.</summary>
    internal double FlashOf(FieldSchedule schedule, int field) =>
        FlashFromTiming ? Math.Max(0, schedule.Flash(field)) : Flash * schedule.Length(field);

    /// <summary>Where on the screen a point of the retina looks during a flash, as weights on whole pixels.</summary>
    /// <param name="plane">The plane to read.</param>
    /// <param name="schedule">The fields.</param>
    /// <param name="field">The flash's.</param>
    /// <param name="fixated">The one that the eye is fixed on.</param>
    /// <param name="age">0 for the newest frame, 1 for the one before.</param>
    /// <param name="weight">The sum of the weights.</param>
    internal IEnumerable<Tap> Taps(
        int plane,
        FieldSchedule schedule,
        int field,
        int fixated,
        int age,
        double weight = 1
    )
    {
        (int fields, double flash) = (schedule.Fields, FlashOf(schedule, field));
        double place = schedule.Place(field) - schedule.Place(fixated);
        int samples = Math.Clamp((int)Math.Ceiling(SamplesPerPixel * Speed * flash / fields), 1, MostSamples);

        // In pursuit the picture moves with the eye, so an older frame falls on the same place of the retina.
        int framesAgo = Kind == EyeMovement.Pursuit ? 0 : age;
        for (int sample = 0; sample < samples; sample++)
        {
            // In frames, from the middle of the flash that the eye is fixed on.
            double time = (place + flash * ((sample + 0.5) / samples - 0.5)) / fields - framesAgo;
            double x = Math.Round(Velocity.Right * time, Decimals);
            double y = Math.Round(Velocity.Down * time, Decimals);

            // Bilinear weights on the four pixels around that point.
            for (int corner = 0; corner < 4; corner++)
            {
                int right = (int)Math.Floor(x) + corner % 2;
                int down = (int)Math.Floor(y) + corner / 2;
                double share = weight / samples * (1 - Math.Abs(x - right)) * (1 - Math.Abs(y - down));
                yield return new(plane, right, down, share);
            }
        }
    }

    /// <summary>The pixels at each edge at which the eye would look past the screen.</summary>
    internal (int X, int Y) Margins()
    {
        int span = Kind switch
        {
            EyeMovement.Pursuit => 1,
            EyeMovement.Following => 0,
            _ => Frames,
        };
        return (
            (int)Math.Ceiling(Math.Round(Math.Abs(Velocity.Right) * span, Decimals)),
            (int)Math.Ceiling(Math.Round(Math.Abs(Velocity.Down) * span, Decimals))
        );
    }
}
