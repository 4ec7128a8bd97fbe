namespace Fsc.Kernels;

/// <summary>
/// Encodes an application's textures on its own graphics device, and draws the fields into its images.
/// </summary>
/// <remarks>
/// The frames and the LC codes stay on the device. Only a small picture is read back, for the planner on the CPU.
/// </remarks>
public sealed class TextureEncoder : IDisposable
{
    private readonly Engine engine;
    private readonly DisplayModel display;
    private readonly Method method;
    private Encoding? current;

    /// <summary>Prepares a method. The caller disposes the device, after the encoder.</summary>
    /// <param name="device">It is called only on the threads that call this encoder.</param>
    /// <param name="display">
    /// The display. Textures are fitted inside its panel; if that has no size, it takes each texture's own.
    /// </param>
    /// <param name="method">The method.</param>
    /// <exception cref="SettingsException">The method does not suit the display.</exception>
    public TextureEncoder(ShaderDevice device, DisplayModel display, Method method)
    {
        ArgumentNullException.ThrowIfNull(device);
        this.display = Given.NotNull(display);
        this.method = Given.NotNull(method);
        method.Check(display);
        engine = CpuEngine.Create(VectorWidth.Widest, threads: 1).With(device, message => Warn?.Invoke(message));
    }

    /// <summary>
    /// What the values that a shader reads from a texture mean. For a texture that the device itself decodes from sRGB,
    /// that is <see cref="ColourEncoding.Linear"/>. The range is always full.
    /// </summary>
    public ColourEncoding Colour
    {
        get;
        init => field = Given.NotNull(value, nameof(Colour));
    } = ColourEncoding.Srgb;

    /// <summary>
    /// Must be set to draw a panel form that shows fields in turn. WARNING: those flash, which can cause photosensitive
    /// seizures.
    /// </summary>
    public bool AllowFlashing { get; init; }

    /// <summary>Is told, in one line, of work that no shader can do, and that falls back on the CPU.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>The resolved display, the method and the shape of the planes, as of the last frame.</summary>
    /// <exception cref="InvalidOperationException">No frame has been encoded.</exception>
    public RunInfo Run => Last.Encoder.Run;

    private Encoding Last
    {
        get
        {
            engine.ThrowIfDisposed();
            return current is { HasFrame: true }
                ? current
                : throw new InvalidOperationException("No frame has been encoded yet.");
        }
    }

    /// <summary>
    /// Encodes the next frame. A texture of a new size takes new shaders, and so as long as the first.
    /// </summary>
    /// <param name="texture">The frame. Its alpha is ignored.</param>
    /// <param name="motion">The frame's motion, for a method with <see cref="MotionCompensation.Given"/>.</param>
    /// <returns>The LED codes, as in <see cref="FieldPlanes.Bl"/>. They hold until the next call.</returns>
    public ReadOnlySpan<ushort> Encode(ShaderImage texture, MotionField? motion = null) => Encode([texture], motion);

    /// <summary>The same for two eyes' textures of one size, as <see cref="FrameEncoder.ForTwoEyes"/> does.</summary>
    public ReadOnlySpan<ushort> EncodePair(ShaderImage left, ShaderImage right, MotionField? motion = null) =>
        (left.Width, left.Height) == (right.Width, right.Height)
            ? Encode([left, right], motion)
            : throw new ArgumentException("Both eyes' textures must have one size.", nameof(right));

    /// <summary>Draws one of the last frame's pictures in a panel form.</summary>
    /// <param name="form">The form.</param>
    /// <param name="index">
    /// The field in the order shown; 0 for <see cref="PanelForm.Channels"/>, which holds all.
    /// </param>
    /// <param name="target">It must have the form's size, except for the backlight, which is stretched.</param>
    /// <param name="eye">After <see cref="EncodePair"/>, 0 for the left eye and 1 for the right.</param>
    /// <exception cref="SettingsException">The form cannot hold these planes, or it flashes and may not.</exception>
    public unsafe void Draw(PanelForm form, int index, ShaderImage target, int eye = 0)
    {
        using ShaderSession.Use use = engine.Shaders!.Open();
        Encoding last = Last;
        if (!last.Pictures.TryGetValue(form, out PanelPictures? pictures))
            pictures = last.Pictures[form] = new(Run, form, AllowFlashing);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)pictures.Count, nameof(index));
        if (form != PanelForm.Backlight && (target.Width, target.Height) != (pictures.Width, pictures.Height))
            throw new ArgumentException($"The form needs {pictures.Width}×{pictures.Height} pixels.", nameof(target));
        last.Forms.Draw(pictures, index, last.CodesOf(eye), new(last.Leds.Host, last.Leds.Length), target);
    }

    /// <summary>
    /// Draws the LC codes of one of the last frame's fields, with the top code as 1, stretched over a target.
    /// </summary>
    /// <param name="field">The field, in the order shown.</param>
    /// <param name="target">For codes of over 8 bits, it needs a format that can hold them.</param>
    /// <param name="firstSubpixel">
    /// This subpixel and the next two become red, green and blue. A panel without filters is drawn in grey.
    /// </param>
    /// <param name="eye">After <see cref="EncodePair"/>, 0 for the left eye and 1 for the right.</param>
    public void DrawField(int field, ShaderImage target, int firstSubpixel = 0, int eye = 0)
    {
        using ShaderSession.Use use = engine.Shaders!.Open();
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)field, (uint)Run.Layout.Fields, nameof(field));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(
            (uint)firstSubpixel,
            (uint)Run.Layout.Subpixels,
            nameof(firstSubpixel)
        );
        Last.Forms.DrawField(field, firstSubpixel, Last.CodesOf(eye), target);
    }

    /// <summary>Frees the textures.</summary>
    public void Dispose()
    {
        current?.Dispose();
        engine.Dispose();
    }

    private unsafe ReadOnlySpan<ushort> Encode(scoped ReadOnlySpan<ShaderImage> textures, MotionField? motion)
    {
        engine.ThrowIfDisposed();
        foreach (ShaderImage texture in textures)
        {
            if (texture.IsFramebuffer || texture.Format != TexelFormat.Colours)
                throw new ArgumentException("The frame must be a texture of colours.", nameof(textures));
        }
        if (Colour.Curve is HdrCurve { ToneMapping: ToneMapping.Icam06 })
            throw new SettingsException("The tone mapper icam06 has no shader, so it cannot take a texture.");
        using ShaderSession.Use use = engine.Shaders!.Open();
        (int width, int height) = (textures[0].Width, textures[0].Height);
        if ((current?.Format.Width, current?.Format.Height, current?.Encoder.Eyes) != (width, height, textures.Length))
            Resize(new(width, height, new(PixelLayout.PlanarRgb, 32), Colour), textures.Length);
        current!.Encoder.OfferMotion(motion);
        current.Encoder.Encode(current.Format, textures, current.Leds);
        current.HasFrame = true;
        return new(current.Leds.Host, current.Leds.Length);
    }

    private void Resize(FrameFormat format, int eyes)
    {
        format.ByteCount();
        if (current?.Encoder.Eyes == eyes && display.Panel.Width is not null)
        {
            current.Format = format;
            return;
        }

        var next = new Encoding(new(engine, display, method, format, eyes), new(engine));
        current?.Dispose();
        current = next;
    }

    /// <summary>What goes with one size of panel.</summary>
    private sealed class Encoding(FrameEncoder encoder, Workspace memory) : IDisposable
    {
        public FrameEncoder Encoder => encoder;

        public FrameFormat Format { get; set; } = encoder.Format;

        public View<ushort> Leds { get; } = memory.Allocate<ushort>(encoder.Run.Layout.BlCodes);

        public ShaderForms Forms { get; } = new(memory, encoder.Run);

        public Dictionary<PanelForm, PanelPictures> Pictures { get; } = [];

        public bool HasFrame { get; set; }

        public TexturePlanes CodesOf(int eye)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)eye, (uint)encoder.Eyes, nameof(eye));
            return encoder.CodesOf(eye);
        }

        public void Dispose()
        {
            encoder.Dispose();
            memory.Dispose();
        }
    }
}
