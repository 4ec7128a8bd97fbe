namespace Fsc.Kernels;

/// <summary>
/// Retinal integration (Chen 2009): adds up the light of a frame's fields, each where a moving eye saw it. The result
/// shows colour breakup, and is the picture that the <see cref="Evaluator"/> takes <see cref="Figures.Breakup"/> from.
/// </summary>
public sealed class RetinalIntegrator : IDisposable
{
    private readonly Workspace memory;
    private readonly Retina retina;
    private readonly View<float> fieldLight;
    private readonly int fieldCount;
    private readonly int frames;
    private readonly int pictureFloats;

    /// <summary>Prepares for fields of a display's size.</summary>
    /// <param name="engine">The engine to compute on.</param>
    /// <param name="display">A display with a panel size. Its primaries say which field is the brightest.</param>
    /// <param name="fields">The fields in a frame, from 1 to 6.</param>
    /// <param name="eye">How the eye moves. By default it pursues at 24 pixels a frame.</param>
    /// <exception cref="SettingsException">A value is impossible, or the display has no panel size.</exception>
    public RetinalIntegrator(Engine engine, DisplayModel display, int fields, EyeMotion? eye = null)
    {
        ArgumentNullException.ThrowIfNull(display);
        var layout = new PlaneLayout(display, fields);
        eye ??= new();
        eye.Validate();
        if (eye.Kind == EyeMovement.Following)
        {
            throw new SettingsException(
                "An eye that follows the content needs the frames too, so it needs an Evaluator."
            );
        }
        fieldCount = fields;
        frames = eye.Frames;
        pictureFloats = 3 * layout.Width * layout.Height;
        (MarginX, MarginY) = eye.Margins();
        memory = new(engine) { Owner = typeof(RetinalIntegrator) };
        (retina, fieldLight) = memory.Build(() =>
            (new Retina(memory, display, layout, eye), memory.Allocate<float>(Retina.FloatsPerField * fields))
        );
    }

    /// <summary>
    /// The columns at each side in which the eye may look past the screen. There it sees the edge's pixels repeated.
    /// </summary>
    public int MarginX { get; }

    /// <summary>The same for the rows at the top and at the bottom.</summary>
    public int MarginY { get; }

    /// <summary>Gathers the light of <see cref="EyeMotion.Frames"/> frames, and gives its mean for one frame.</summary>
    /// <param name="fields">
    /// Finite linear light as (frame, field, colour, row, column), in the order shown: the newest frame is the last.
    /// </param>
    /// <param name="picture">
    /// Receives the retinal picture as (colour, row, column). It must not overlap <paramref name="fields"/>.
    /// </param>
    /// <param name="fixedField">
    /// The field of the newest frame that is not shifted. By default it is the one with the most luminance.
    /// </param>
    public unsafe void Integrate(ReadOnlyOperand<float> fields, Operand<float> picture, int? fixedField = null)
    {
        using Workspace.Use use = memory.BeginUse();
        Limits.Require("The fixed field", fixedField ?? 0, 0, fieldCount - 1);
        long frameFloats = (long)fieldCount * pictureFloats;
        fixed (float* fieldsPin = fields)
        fixed (float* picturePin = picture)
        {
            using Lease<float> light = fields.Lease(memory.Engine, fieldsPin, frames * frameFloats, nameof(fields));
            if (fields.OnHost.Overlaps(picture.OnHost))
                throw new ArgumentException("The picture must not overlap the fields.", nameof(picture));
            using Lease<float> result = picture.Lease(memory.Engine, picturePin, pictureFloats, nameof(picture));
            for (int age = 0; age < frames; age++)
            {
                View<float> frame = light.View.Slice((int)((frames - 1 - age) * frameFloats), (int)frameFloats);
                if (age == 0 && fixedField is int chosen)
                    retina.FixateOn(chosen);
                else if (age == 0)
                    retina.Fixate(frame, fieldLight);
                retina.Gather(frame, age, frames, result.View);
            }
        }
    }

    /// <summary>Frees the buffers.</summary>
    public void Dispose() => memory.Dispose();
}
