namespace Fsc.Kernels;

// What may happen between frames: a warm-up, a cut, and changes of options and brightness.
public sealed partial class FrameEncoder
{
    /// <summary>In seconds. It guards against a time in milliseconds.</summary>
    private const double LongestFade = 60;

    /// <summary>The frames until <see cref="Brightness"/> is reached, the one that reaches it included.</summary>
    private int brightnessFrames;

    /// <summary>The method, with its options as they are now.</summary>
    public Method Method => stages.Context.Method;

    /// <summary>
    /// The share of the planned light that the LEDs give, from 0 to 1, from the next frame on. The LC is solved against
    /// their dimmed codes, so it keeps its range and makes up for their rounding.
    /// </summary>
    public double Brightness
    {
        get;
        set
        {
            Limits.Require("The brightness", value, 0, 1);
            (field, brightnessFrames) = (value, 1);
        }
    } = 1;

    /// <summary>
    /// Compiles the kernels by a rehearsal, which may take a second, and on a GPU several. Any thread may call it. If
    /// no frame has come yet, the first is then taken as after <see cref="Reset"/>, and costs about as much as any
    /// other.
    /// </summary>
    public void WarmUp()
    {
        Rehearse();
        using Workspace.Use use = memory.BeginUse();
        if (framesEncoded == 0)
            Reset();
    }

    /// <summary>
    /// Tells of a cut before the next frame. No smoothing, fade, estimated motion or optimised drive is carried across
    /// it. What the panel itself holds, such as a slow LC's state, is kept.
    /// </summary>
    public void Reset()
    {
        using Workspace.Use use = memory.BeginUse();
        stages.Frame.IsReset = true;
    }

    /// <summary>Takes <see cref="Brightness"/> to a new value in even steps, over so many seconds of frames.</summary>
    public void ChangeBrightness(double brightness, double seconds)
    {
        int frames = FramesIn(seconds);
        using Workspace.Use use = memory.BeginUse();
        Brightness = brightness;
        brightnessFrames = frames;
    }

    /// <summary>
    /// Gives the method other options from the next frame on, and leads the LEDs to their new drives by degrees. The
    /// LC is solved against them on the way. A lower power cap holds from the end of the fade.
    /// </summary>
    /// <remarks>
    /// The optimal methods take their weights, cap and steps in passing. Any other change prepares the method anew,
    /// which takes about as long as making an encoder.
    /// </remarks>
    /// <param name="method">The same method, with other options.</param>
    /// <param name="seconds">The length of the fade, at the display's frame rate; 0 for none.</param>
    /// <exception cref="SettingsException">It cannot take over. The encoder then goes on as before.</exception>
    public void ChangeOptions(Method method, double seconds)
    {
        ArgumentNullException.ThrowIfNull(method);
        int frames = FramesIn(seconds);
        using Workspace.Use use = memory.BeginUse();
        if (method == Method)
            return;
        RunInfo run = RunOf(Run.Display, method);
        if ((method.GetType(), run.Layout, run.Blinking) != (Method.GetType(), Run.Layout, Run.Blinking))
        {
            throw new SettingsException(
                $"An encoder of '{Method.Name}' can take other options, but no other method, fields or blinking."
            );
        }

        FrameStages before = stages;
        if (Method.CanRunAs(method))
            stages.Context.Method = method;
        else
            stages = StagesAfter(before, run, method);
        Run = run;

        // A plan for one zone has no light model for the uneven drives of another.
        if (framesEncoded > 0 && stages.Context.Zones == before.Context.Zones)
            stages.Backlight.FadeFrom(before.Backlight, frames);
        if (stages == before)
            return;
        memory.Engine.Synchronize();
        memory.Release(before);
    }

    /// <summary>
    /// Runs every kernel that the frames may need, on a spare encoder, so that this one keeps its state.
    /// </summary>
    private void Rehearse()
    {
        using var spare = new FrameEncoder(memory.Engine, Run.Display, Method, Format, stages.Eyes.Length);
        spare.stages.Runner.Reports = false;
        var planes = new FieldPlanes(Run.Layout);

        // These bytes give light in every format, and black would not be solved at all.
        const byte Lit = 0x3A;
        var frame = new Frame(Format);
        frame.Data.Span.Fill(Lit);
        FrameView view = FrameView.Packed(Format, frame.Data.Span);

        // Some kernels serve only a frame that follows another, one that stands still, a cut, or a fade.
        spare.Reset();
        Next(view, isHeld: false);
        Next(view, isHeld: false);
        spare.stages.Context.Method = Method.WithAllKernels();
        spare.stages.Backlight.FadeFrom(spare.stages.Backlight, frames: 2);
        Next(view, isHeld: true);
        spare.Reset();
        Next(view, isHeld: false);

        void Next(FrameView picture, bool isHeld)
        {
            spare.InputIndex = 0;
            spare.SetShowing(new() { IsHeld = isHeld });
            spare.OfferMotion(isHeld ? new(2, 1, new float[4]) : new(0, 0));
            OutputPlane right = stages.Eyes.Length > 1 ? planes.Lc : default(OutputPlane);
            using Workspace.Use use = spare.memory.BeginUse();
            spare.EncodeViews(picture, picture, planes.Lc, right, planes.Bl);
        }
    }

    private FrameStages StagesAfter(FrameStages before, RunInfo run, Method method)
    {
        FrameStages next = memory.Keep(FrameStages.For(memory.Engine, run, method, Format, before.Eyes.Length));
        next.Context.InputIndex = before.Context.InputIndex;
        next.Backlight.Brightness = before.Backlight.Brightness;
        next.Frame.IsReset = before.Frame.IsReset;
        next.Frame.IsHurried = framesEncoded > 0;
        return next;
    }

    private int FramesIn(double seconds)
    {
        Limits.Require("The seconds of a fade", seconds, 0, LongestFade);
        return Math.Max(1, (int)Math.Round(seconds * Run.Display.FrameRate));
    }

    private double NextBrightness() =>
        brightnessFrames > 1
            ? double.Lerp(stages.Backlight.Brightness, Brightness, 1.0 / brightnessFrames--)
            : Brightness;
}
