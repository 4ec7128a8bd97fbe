using System.Diagnostics;

namespace Fsc.Kernels;

/// <summary>
/// Turns frames into LC and BL planes, one after another. It holds all its buffers, and the method's state between
/// frames.
/// </summary>
public sealed partial class FrameEncoder : IDisposable
{
    private readonly Workspace memory;
    private readonly CallerMemory caller;
    private FrameStages stages;
    private long framesEncoded;
    private ushort[] reportedCodes = [];

    /// <summary>How the next frame is shown; null for once, at its own time, a panel's frame after the last.</summary>
    private FrameShowing? showing;

    /// <summary>Prepares a method for a display and a format of frames.</summary>
    /// <exception cref="SettingsException">A value is impossible, or the method does not suit the display.</exception>
    public FrameEncoder(Engine engine, DisplayModel display, Method method, FrameFormat format)
        : this(engine, display, method, format, eyes: 1) { }

    internal FrameEncoder(Engine engine, DisplayModel display, Method method, FrameFormat format, int eyes)
    {
        ArgumentNullException.ThrowIfNull(display);
        ArgumentNullException.ThrowIfNull(method);
        ArgumentNullException.ThrowIfNull(format);
        // Counting the bytes checks the format.
        format.ByteCount();
        display = display.ResolveFor(format);
        Format = format;
        Run = RunOf(display, method);
        memory = new(engine) { Owner = typeof(FrameEncoder) };
        caller = new(memory, Run.Layout);
        stages = memory.Keep(FrameStages.For(engine, Run, method, format, eyes));
    }

    /// <summary>The format of the frames.</summary>
    public FrameFormat Format { get; }

    /// <summary>The resolved display, the method and the shape of the planes, as an output device needs them.</summary>
    public RunInfo Run { get; private set; }

    /// <summary>
    /// The number that the next frame has in its input, by which a method that <see cref="Method.BelongsToInput"/>
    /// finds its data. It counts up from 0 by itself, so set it only where frames are left out or given again.
    /// </summary>
    public long InputIndex
    {
        get => stages.Context.InputIndex;
        set
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value);
            stages.Context.InputIndex = value;
        }
    }

    /// <summary>
    /// Whether planes that are shown again are not right the second time, because fields are moved or a slow LC is
    /// overdriven. See <see cref="SetShowing"/>.
    /// </summary>
    public bool DependsOnShowing => stages.DependsOnShowing;

    internal int Eyes => stages.Eyes.Length;

    /// <summary>
    /// An encoder for two eyes' views. It plans one backlight from both, so that both get the same field colours, from
    /// one lamp or from two. <paramref name="display"/> and <paramref name="format"/> are those of one eye.
    /// </summary>
    /// <exception cref="SettingsException">A value is impossible, or the method does not suit the display.</exception>
    public static FrameEncoder ForTwoEyes(Engine engine, DisplayModel display, Method method, FrameFormat format) =>
        method is { GivesCodes: true }
            ? throw new SettingsException("Stored LC planes are those of one view, and cannot serve two eyes.")
            : new(engine, display, method, format, eyes: 2);

    /// <summary>
    /// Encodes the next frame into new planes. For more than a few frames, use an overload that fills existing ones.
    /// </summary>
    public FieldPlanes Encode(Frame frame)
    {
        ArgumentNullException.ThrowIfNull(frame);
        var planes = new FieldPlanes(Run.Layout);
        Encode(frame, planes);
        return planes;
    }

    /// <summary>Encodes the next frame.</summary>
    public void Encode(Frame frame, FieldPlanes planes)
    {
        ArgumentNullException.ThrowIfNull(frame);
        ArgumentNullException.ThrowIfNull(planes);
        using Workspace.Use use = BeginFrame(eyes: 1);
        CheckAndLabel(frame, planes);
        Encode(frame.Format, frame.Data.Span, planes.Lc, planes.Bl);
    }

    /// <summary>
    /// Encodes the next frame from and to the caller's own memory. With all three on a GPU, nothing is copied or waited
    /// for.
    /// </summary>
    /// <param name="frame">The samples, as in <see cref="Frame.Data"/>.</param>
    /// <param name="lc">Receives the LC codes, as in <see cref="FieldPlanes.Lc"/>.</param>
    /// <param name="bl">Receives the LED codes, as in <see cref="FieldPlanes.Bl"/>.</param>
    public void Encode(ReadOnlyOperand<byte> frame, Operand<byte> lc, Operand<ushort> bl) =>
        Encode(Format, frame, lc, bl);

    /// <summary>The same for a frame of any format, which is fitted to the panel. The method keeps its state.</summary>
    public void Encode(FrameFormat format, ReadOnlyOperand<byte> frame, Operand<byte> lc, Operand<ushort> bl)
    {
        memory.ThrowIfDisposed();
        FrameView view = FrameView.Packed(format, frame);
        lc.Memory.RequireLength(Run.Layout.LcBytes, nameof(lc));
        Encode(view, new OutputPlane(lc, stride: 0), bl);
    }

    /// <summary>The same for a frame and LC codes with any strides.</summary>
    /// <exception cref="ArgumentException">The codes do not fit. Nothing has then been done.</exception>
    public void Encode(FrameView frame, OutputPlane lc, Operand<ushort> bl)
    {
        using Workspace.Use use = BeginFrame(eyes: 1);
        frame.Required(nameof(frame));
        caller.Check(lc, nameof(lc));
        EncodeViews(frame, default, lc, default, bl);
    }

    /// <summary>Encodes the next pair of views, on an encoder <see cref="ForTwoEyes"/>.</summary>
    /// <param name="left">The left eye's view.</param>
    /// <param name="right">The right eye's.</param>
    /// <param name="leftLc">Receives the left panel's codes.</param>
    /// <param name="rightLc">Receives the right panel's.</param>
    /// <param name="bl">Receives the LED codes, which serve both.</param>
    public void Encode(FrameView left, FrameView right, OutputPlane leftLc, OutputPlane rightLc, Operand<ushort> bl)
    {
        using Workspace.Use use = BeginFrame(eyes: 2);
        left.Required(nameof(left));
        right.Required(nameof(right));
        caller.Check(leftLc, nameof(leftLc));
        caller.Check(rightLc, nameof(rightLc));
        EncodeViews(left, right, leftLc, rightLc, bl);
    }

    /// <summary>
    /// Encodes the next frame between slots, and waits for the device. Other threads may upload and download other
    /// slots meanwhile.
    /// </summary>
    public void Encode(FrameSlot input, PlanesSlot output)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        using Workspace.Use use = BeginFrame(eyes: 1);
        CheckAndLabel(input.Frame, output.Planes);
        View<byte> planes = output.Mirror.View;
        View<byte> lc = planes.Slice(0, Run.Layout.LcBytes);
        View<ushort> bl = planes.Slice(output.Planes.BlOffset).Cast<ushort>();
        memory.Engine.RequireUsable(input.Mirror.View);
        memory.Engine.RequireUsable(planes);
        bool keepsCodes = memory.Engine.Shaders is { KeepsCodes: true } && output.Engine == memory.Engine;
        EyeState eye = stages.Eyes[0].State;
        (eye.Format, eye.Samples, eye.Lc) = (
            input.Frame.Format,
            FrameSamples.Packed(input.Frame.Format, input.Mirror.View),
            lc
        );
        RunStages(bl, keepsCodes);
        output.Planes.Resident = keepsCodes ? output.Textures : null;
        memory.Engine.Synchronize();
    }

    /// <summary>
    /// Gives the motion of the next frame alone, to a method with <see cref="MotionCompensation.Given"/>. It is
    /// copied; from a GPU's buffer, without waiting.
    /// </summary>
    /// <param name="motion">
    /// A grid over the frame, as (row, column, right and down), in the frame's pixels a frame.
    /// </param>
    /// <param name="columns">Vectors across. One vector serves for a head or eye tracker.</param>
    /// <param name="rows">Vectors down.</param>
    /// <exception cref="InvalidOperationException">The method takes no motion.</exception>
    public void SetMotion(ReadOnlyOperand<float> motion, int columns = 1, int rows = 1)
    {
        using Workspace.Use use = memory.BeginUse();
        for (int eye = 0; eye < stages.Eyes.Length; eye++)
            SetMotionOfEye(eye, motion, columns, rows);
    }

    /// <summary>The same for one eye alone: 0 is the left, and 1 the right.</summary>
    public void SetMotionOfEye(int eye, ReadOnlyOperand<float> motion, int columns, int rows)
    {
        using Workspace.Use use = memory.BeginUse();
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)eye, (uint)stages.Eyes.Length, nameof(eye));
        GivenMotion given = stages.Eyes[eye].Motion?.Given
            ?? throw new InvalidOperationException("Only a method with motion=given takes motion.");
        given.Set(motion, columns, rows);
    }

    /// <summary>
    /// Gives the next frame's motion to a method that takes any. Others pass it over, as they do a frame's.
    /// </summary>
    public void OfferMotion(MotionField? motion)
    {
        using Workspace.Use use = memory.BeginUse();
        foreach (FrameStages.Eye eye in stages.Eyes)
            eye.Motion?.Given?.Set(motion);
    }

    /// <summary>
    /// Tells how the next frame alone is shown. Without this, each is taken to be shown once, one of the panel's frames
    /// after the last.
    /// </summary>
    public void SetShowing(FrameShowing showing)
    {
        showing.Validate();
        using Workspace.Use use = memory.BeginUse();
        this.showing = showing;
    }

    /// <summary>
    /// Tells of planes that the panel shows before the next frame and that were not encoded for it: repeats, or another
    /// encoder's. A slow LC is then overdriven from where they leave it.
    /// </summary>
    /// <param name="shown">The planes, as an encoder on the same engine left them.</param>
    /// <param name="times">
    /// How many of the panel's frames they fill, beside any that this encoder made them for.
    /// </param>
    public void Follow(PlanesSlot shown, long times)
    {
        ArgumentNullException.ThrowIfNull(shown);
        ArgumentOutOfRangeException.ThrowIfNegative(times);
        using Workspace.Use use = BeginFrame(eyes: 1);
        shown.Planes.RequireLayout(Run.Layout);
        if (times > 0)
        {
            stages
                .Eyes[0]
                .State.Lag?.Advance(stages.Eyes[0].Passes, shown.Mirror.View.Slice(0, Run.Layout.LcBytes), times);
        }
    }

    /// <summary>A frame with its own buffer on the device. It lives as long as the encoder.</summary>
    public FrameSlot CreateFrameSlot() => new(new Frame(Format), memory);

    /// <summary>The same, with a frame that <see cref="Frame.MayChangeFormat"/>.</summary>
    public FrameSlot CreateChangingFrameSlot() => new(new Frame(Format) { MayChangeFormat = true }, memory);

    /// <summary>Planes with their own buffer on the device. They live as long as the encoder.</summary>
    public PlanesSlot CreatePlanesSlot() => new(new FieldPlanes(Run.Layout), memory);

    /// <summary>Frees the buffers and slots.</summary>
    public void Dispose() => memory.Dispose();

    /// <summary>Encodes a texture of the graphics device for each eye, and leaves the LC codes there.</summary>
    internal void Encode(FrameFormat format, ReadOnlySpan<ShaderImage> textures, View<ushort> bl)
    {
        using Workspace.Use use = BeginFrame(textures.Length);
        for (int index = 0; index < textures.Length; index++)
        {
            EyeState eye = stages.Eyes[index].State;
            (eye.Format, eye.Texture, eye.Lc) = (format, textures[index] with { Name = null }, default);
        }

        RunStages(bl, keepsCodes: true);
    }

    /// <summary>An eye's last LC codes, on the graphics device.</summary>
    internal TexturePlanes CodesOf(int eye) => ((ShaderPasses)stages.Eyes[eye].Passes).Codes;

    private RunInfo RunOf(DisplayModel display, Method method)
    {
        method.Check(display);
        var options = method.Options.ToDictionary(option => option.Name, option => option.Value);
        return new(display, new(display, method.Fields.Count), method.Name, options)
        {
            InputSize = Format.SquareSize(),
            Blinking = method.BlinkingOn(display),
        };
    }

    private Workspace.Use BeginFrame(int eyes)
    {
        memory.ThrowIfDisposed();
        return eyes == stages.Eyes.Length
            ? memory.BeginUse()
            : throw new InvalidOperationException(
                eyes == 1 ? "An encoder for two eyes takes two views." : "Only an encoder for two eyes takes two views."
            );
    }

    private unsafe void EncodeViews(
        in FrameView left,
        in FrameView right,
        in OutputPlane leftLc,
        in OutputPlane rightLc,
        Operand<ushort> bl
    )
    {
        fixed (
            byte* left0 = left[0],
                left1 = left[1],
                left2 = left[2],
                left3 = left[3],
                leftCodes = leftLc
        )
        fixed (
            byte* right0 = right[0],
                right1 = right[1],
                right2 = right[2],
                right3 = right[3],
                rightCodes = rightLc
        )
        fixed (ushort* blPin = bl)
        {
            using Lease<ushort> blCodes = bl.Lease(memory.Engine, blPin, Run.Layout.BlCodes, nameof(bl));
            using CallerMemory lent = caller;
            for (int index = 0; index < stages.Eyes.Length; index++)
            {
                FrameView view = index == 0 ? left : right;
                EyeState eye = stages.Eyes[index].State;
                (eye.Format, eye.Samples) = (view.Format, lent.Lend(view));
                eye.Lc = lent.RoomFor(index, index == 0 ? leftLc : rightLc);
            }

            RunStages(blCodes.View, keepsCodes: false);
            lent.Deliver(0, leftLc);
            lent.Deliver(1, rightLc);
        }
    }

    private void RunStages(View<ushort> bl, bool keepsCodes)
    {
        using ShaderSession.Use device = memory.Engine.Shaders is ShaderSession shaders ? shaders.Open() : default;
        FrameState frame = stages.Frame;
        double period = 1 / Run.Display.FrameRate;
        FrameShowing shown = showing ?? new() { Elapsed = period, Period = period };
        showing = null;
        frame.Showing = shown with { IsRepeat = shown.IsRepeat && !frame.StartsAfresh };
        (frame.Bl, frame.KeepsCodes) = (bl, keepsCodes);
        stages.Backlight.Brightness = NextBrightness();
        long? start = stages.Runner.Reports && Instruments.FrameDuration.Enabled ? Stopwatch.GetTimestamp() : null;
        stages.Run();
        framesEncoded++;
        if (start is not null)
            Instruments.FrameDuration.Record(Stopwatch.GetElapsedTime(start.Value).TotalSeconds);
        if (stages.Runner.Reports && Instruments.Power.Enabled)
            ReportPower(bl);
    }

    private void ReportPower(View<ushort> bl)
    {
        Array.Resize(ref reportedCodes, Run.Layout.BlCodes);
        memory.Engine.Read<ushort>(bl, reportedCodes);
        long sum = 0;
        foreach (ushort code in reportedCodes)
            sum += code;
        Backlight leds = Run.Display.Backlight;
        Instruments.Power.Record(sum * leds.Headroom / leds.TopCode / (3 * leds.Zones));
    }

    /// <summary>
    /// Checks that both suit this encoder, takes the frame's motion, and gives the planes its index and time.
    /// </summary>
    private void CheckAndLabel(Frame frame, FieldPlanes planes)
    {
        frame.RequireFormat(Format, "encoder");
        planes.RequireLayout(Run.Layout);
        planes.Index = framesEncoded;
        planes.Time = frame.Time;
        OfferMotion(frame.Motion);
    }
}
