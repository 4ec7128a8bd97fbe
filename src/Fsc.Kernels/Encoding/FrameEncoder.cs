namespace Fsc.Kernels;

/// <summary>
/// Turns frames into LC and BL planes, one after another. It holds all its buffers, and the method's state between
/// frames.
/// </summary>
public sealed class FrameEncoder : IDisposable
{
    private readonly Workspace memory;
    private readonly FrameStages stages;

    /// <summary>How the next frame is shown; null for once, at its own time, a panel's frame after the last.</summary>
    private FrameShowing? showing;

    /// <summary>Prepares a method for a display and a format of frames.</summary>
    /// <exception cref="SettingsException">A value is impossible, or the method does not suit the display.</exception>
    public FrameEncoder(Engine engine, DisplayModel display, Method method, FrameFormat format)
    {
        ArgumentNullException.ThrowIfNull(display);
        ArgumentNullException.ThrowIfNull(method);
        ArgumentNullException.ThrowIfNull(format);
        // Counting the bytes checks the format.
        format.ByteCount();
        display = display.ResolveFor(format);
        method.Check(display);
        Format = format;
        var layout = new PlaneLayout(display, method.Fields.Count);
        var options = method.Options.ToDictionary(option => option.Name, option => option.Value);
        Run = new(display, layout, method.Name, options)
        {
            InputSize = format.SquareSize(),
            Blinking = method.BlinkingOn(display),
        };
        memory = new(engine) { Owner = typeof(FrameEncoder) };
        stages = memory.Build(() => new FrameStages(memory, Run, method, format));
    }

    /// <summary>The format of the frames.</summary>
    public FrameFormat Format { get; }

    /// <summary>The resolved display, the method and the shape of the planes, as an output device needs them.</summary>
    public RunInfo Run { get; }

    /// <summary>
    /// The number that the next frame has in its input, by which <see cref="StoredPlanes"/> finds its planes. It counts
    /// up from 0 by itself, so set it only where frames are left out or given again.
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
    /// The share of the planned light that the LEDs give, from 0 to 1, from the next frame on. The LC is solved against
    /// their dimmed codes, so it keeps its range and makes up for their rounding.
    /// </summary>
    public double Brightness
    {
        get => stages.Brightness;
        set
        {
            Limits.Require("The brightness", value, 0, 1);
            stages.Brightness = value;
        }
    }

    /// <summary>
    /// Whether planes that are shown again are not right the second time, because fields are moved or a slow LC is
    /// overdriven. See <see cref="SetShowing"/>.
    /// </summary>
    public bool DependsOnShowing => stages.DependsOnShowing;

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
        using Workspace.Use use = memory.BeginUse();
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
    public unsafe void Encode(FrameFormat format, ReadOnlyOperand<byte> frame, Operand<byte> lc, Operand<ushort> bl)
    {
        ArgumentNullException.ThrowIfNull(format);
        using Workspace.Use use = memory.BeginUse();
        fixed (byte* framePin = frame)
        fixed (byte* lcPin = lc)
        fixed (ushort* blPin = bl)
        {
            using Lease<byte> samples = frame.Lease(memory.Engine, framePin, format.ByteCount(), nameof(frame));
            using Lease<byte> lcCodes = lc.Lease(memory.Engine, lcPin, Run.Layout.LcBytes, nameof(lc));
            using Lease<ushort> blCodes = bl.Lease(memory.Engine, blPin, Run.Layout.BlCodes, nameof(bl));
            stages.Frame.Samples = samples.View;
            RunStages(format, lcCodes.View, blCodes.View, keepsCodes: false);
        }
    }

    /// <summary>
    /// Encodes the next frame between slots, and waits for the device. Other threads may upload and download other
    /// slots meanwhile.
    /// </summary>
    public void Encode(FrameSlot input, PlanesSlot output)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        using Workspace.Use use = memory.BeginUse();
        CheckAndLabel(input.Frame, output.Planes);
        View<byte> planes = output.Mirror.View;
        View<byte> lc = planes.Slice(0, Run.Layout.LcBytes);
        View<ushort> bl = planes.Slice(output.Planes.BlOffset).Cast<ushort>();
        memory.Engine.RequireUsable(input.Mirror.View);
        memory.Engine.RequireUsable(planes);
        bool keepsCodes = memory.Engine.Shaders is { KeepsCodes: true } && output.Engine == memory.Engine;
        stages.Frame.Samples = input.Mirror.View.Slice(0, input.Frame.Format.ByteCount());
        RunStages(input.Frame.Format, lc, bl, keepsCodes);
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
        GivenMotion given = stages.GivenMotion
            ?? throw new InvalidOperationException("Only a method with motion=given takes motion.");
        given.Set(motion, columns, rows);
    }

    /// <summary>
    /// Gives the next frame's motion to a method that takes any. Others pass it over, as they do a frame's.
    /// </summary>
    public void OfferMotion(MotionField? motion)
    {
        using Workspace.Use use = memory.BeginUse();
        stages.GivenMotion?.Set(motion);
    }

    /// <summary>
    /// Tells how the next frame alone is shown. Without this, each is taken to be shown once, one of the panel's frames
    /// after the last.
    /// </summary>
    public void SetShowing(FrameShowing showing)
    {
        Limits.Require("The time since the frame before", showing.Elapsed, 0, double.MaxValue);
        Limits.Require("The length of a frame", showing.Period, 0, double.MaxValue);
        Limits.Require("The age of a frame", showing.Age, double.MinValue, double.MaxValue);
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
        using Workspace.Use use = memory.BeginUse();
        shown.Planes.RequireLayout(Run.Layout);
        if (times > 0)
            stages.Follow(shown.Mirror.View.Slice(0, Run.Layout.LcBytes), times);
    }

    /// <summary>A frame with its own buffer on the device. It lives as long as the encoder.</summary>
    public FrameSlot CreateFrameSlot() => new(new Frame(Format), memory);

    /// <summary>The same, with a frame that <see cref="Frame.MayChangeFormat"/>.</summary>
    public FrameSlot CreateChangingFrameSlot() => new(new Frame(Format) { MayChangeFormat = true }, memory);

    /// <summary>Planes with their own buffer on the device. They live as long as the encoder.</summary>
    public PlanesSlot CreatePlanesSlot() => new(new FieldPlanes(Run.Layout), memory);

    /// <summary>Frees the buffers and slots.</summary>
    public void Dispose() => memory.Dispose();

    /// <summary>Encodes a texture of the engine's graphics device, and leaves the LC codes there.</summary>
    internal TexturePlanes Encode(FrameFormat format, ShaderImage texture, View<ushort> bl)
    {
        using Workspace.Use use = memory.BeginUse();
        stages.Frame.Texture = texture;
        RunStages(format, lc: default, bl, keepsCodes: true);
        return ((ShaderPasses)stages.Passes).Codes;
    }

    private void RunStages(FrameFormat format, View<byte> lc, View<ushort> bl, bool keepsCodes)
    {
        using ShaderSession.Use device = memory.Engine.Shaders is ShaderSession shaders ? shaders.Open() : default;
        FrameState frame = stages.Frame;
        double period = 1 / Run.Display.FrameRate;
        FrameShowing shown = showing ?? new() { Elapsed = period, Period = period };
        showing = null;
        frame.Showing = shown with { IsRepeat = shown.IsRepeat && frame.Index > 0 };
        (frame.Format, frame.Lc, frame.Bl, frame.KeepsCodes) = (format, lc, bl, keepsCodes);
        stages.Run();
    }

    /// <summary>
    /// Checks that both suit this encoder, takes the frame's motion, and gives the planes its index and time.
    /// </summary>
    private void CheckAndLabel(Frame frame, FieldPlanes planes)
    {
        frame.RequireFormat(Format, "encoder");
        planes.RequireLayout(Run.Layout);
        planes.Index = stages.Frame.Index;
        planes.Time = frame.Time;
        stages.GivenMotion?.Set(frame.Motion);
    }
}
