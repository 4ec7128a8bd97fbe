using Lane = Fsc.Kernels.TracedLane;

namespace Fsc.Kernels;

/// <summary>
/// The steps of <see cref="LightModel"/> as two small passes: zones to rows, and rows to the parabolas of
/// <see cref="LightField"/>. A pixel then fetches one texel for each colour of a field.
/// </summary>
internal sealed class ShaderLight
{
    private const int Channels = ShaderWriter.Channels;

    private readonly ShaderTables tables;
    private readonly BacklightState backlight;
    private readonly LightModel model;

    // Fields lie one under another in both. A parabola's coefficients share a texel, and each colour has a texture.
    private readonly TexturePlanes rows;
    private readonly TexturePlanes parabolas;
    private readonly TracedPass acrossPass;
    private readonly TracedPass downPass;

    public ShaderLight(ShaderWorkspace shaders, BacklightState backlight, PlaneLayout layout)
    {
        tables = shaders.Tables;
        this.backlight = backlight;
        model = backlight.ModelFor((layout.Width, layout.Height));
        int fields = backlight.Planes / 3;
        rows = shaders.NewPlanes("lightRows", (layout.Width, fields * model.SourceRows), 3, sizeof(float));
        parabolas = shaders.NewPlanes("light", (layout.Width, fields * model.Field.Spans), 3 * Channels, sizeof(float));
        acrossPass = shaders.NewPass("spread-across");
        downPass = shaders.NewPass("spread-down");
    }

    /// <summary>Which planes are lit, and the leak. Its picture and its light are not the device's.</summary>
    public PixelInputs Inputs => backlight.InputsOf(default, default);

    /// <summary>Spreads the drives as they stand.</summary>
    public void Draw()
    {
        (View<float> sources, int pitch) = backlight.SourcesFor(model);
        tables.Name(sources, "drives");
        Trace trace = acrossPass.Begin();
        Lane field = Lane.DivRem(trace.Row, model.SourceRows, out Lane sourceRow);
        trace.Set(0, model.SpreadAt(sources, pitch, field, trace.Column, sourceRow));
        rows.Draw(acrossPass);

        trace = downPass.Begin();
        field = Lane.DivRem(trace.Row, model.Field.Spans, out Lane span);
        Lane first = Lane.MulAdd(field, model.SourceRows, model.Field.FirstRowAt(span));
        for (int colour = 0; colour < 3; colour++)
        {
            Parabola<Lane> parabola = default;
            for (int tap = 0; tap < model.Field.Taps; tap++)
            {
                parabola = parabola.Plus(
                    model.Field.WeightsAt(span, tap),
                    rows.Load(colour, trace.Column, first + tap)
                );
            }
            trace.Set(Channels * colour, new Rgb<Lane>(parabola.Constant, parabola.Linear, parabola.Quadratic));
        }

        parabolas.Draw(downPass);
    }

    public Rgb<Lane> At(int field, Lane column, Lane row) =>
        new(At(field, 0, column, row), At(field, 1, column, row), At(field, 2, column, row));

    /// <summary>One colour of a field's light at a pixel.</summary>
    public Lane At(int field, int channel, Lane column, Lane row)
    {
        PixelInputs inputs = Inputs;
        int colour = channel * inputs.ChannelStep;
        if ((inputs.LitPlanes >> (3 * field + colour) & 1) == 0)
            return LightField.Faint;
        Lane at = model.Field.SpanAt(row, out Lane rowInSpan) + field * model.Field.Spans;
        return LightField.OnParabola(Coefficient(0), Coefficient(1), Coefficient(2), rowInSpan);

        Lane Coefficient(int power) => parabolas.Load(Channels * colour + power, column, at);
    }
}
