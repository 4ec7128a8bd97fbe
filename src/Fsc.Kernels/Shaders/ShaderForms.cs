using Lane = Fsc.Kernels.TracedLane;

namespace Fsc.Kernels;

/// <summary>Draws LC codes that are on a graphics device into an application's image, or a window.</summary>
internal sealed class ShaderForms(Workspace memory, RunInfo run)
{
    private readonly ShaderWorkspace shaders = new(memory);
    private readonly Dictionary<(PanelForm? Form, int Plane), TracedPass> passes = [];
    private readonly Dictionary<PanelForm, View<byte>> ledBytes = [];

    /// <summary>Draws what <see cref="PanelPictures.Write"/> writes. Only the backlight is stretched.</summary>
    public unsafe void Draw(
        PanelPictures pictures,
        int index,
        TexturePlanes codes,
        ReadOnlySpan<ushort> leds,
        ShaderImage target
    )
    {
        PanelForm form = pictures.Form;
        if (!ledBytes.TryGetValue(form, out View<byte> bytes))
            shaders.Tables.Name(bytes = ledBytes[form] = memory.Allocate<byte>(pictures.LedBytes), "leds");
        int ofField = run.Layout.BlCodes / run.Layout.Fields;
        pictures.WriteLeds(leds.Slice(index * ofField, ofField), index, new(bytes.Host, bytes.Length));

        TracedPass pass = Begin(form, index, target, (pictures.Width, pictures.Height), out Lane column, out Lane row);
        int ledRows = pictures.LedBytes / pictures.Width;
        for (int channel = 0; channel < 3; channel++)
        {
            Lane code = form switch
            {
                PanelForm.Backlight => Led(row + channel * pictures.Height),
                PanelForm.Mono => OnPanel(codes, index, Lane.MulAdd(column, 3f, channel), row),
                _ => codes.Load(pictures.PlaneOf(index, channel), column, row),
            };
            if (form != PanelForm.Backlight && run.Display.Panel.TopCode < byte.MaxValue)
                code = Lane.Floor(Lane.MulAdd(code, (float)byte.MaxValue / run.Display.Panel.TopCode, 0.5f));
            if (form == PanelForm.Rows)
                code = Lane.IfLess(row, ledRows, Led(Lane.Inside(row, ledRows)), code);
            pass.Trace.Set(channel, code * (1f / byte.MaxValue));
        }

        End(pass, target);

        Lane Led(Lane ledRow) => Lane.LoadNear(bytes, 0, Lane.MulAdd(ledRow, pictures.Width, column));
    }

    /// <summary>Draws up to three subpixels of a field as red, green and blue, or a single one as grey.</summary>
    public void DrawField(int field, int firstSubpixel, TexturePlanes codes, ShaderImage target)
    {
        int subpixels = run.Layout.Subpixels;
        TracedPass pass = Begin(
            null,
            field * subpixels + firstSubpixel,
            target,
            (codes.Width, codes.Height),
            out Lane column,
            out Lane row
        );
        for (int channel = 0; channel < 3; channel++)
        {
            int subpixel = subpixels == 1 ? 0 : firstSubpixel + channel;
            if (subpixel < subpixels)
            {
                pass.Trace.Set(
                    channel,
                    codes.Load(field * subpixels + subpixel, column, row) * (1f / run.Display.Panel.TopCode)
                );
            }
        }

        End(pass, target);
    }

    private static Lane OnPanel(TexturePlanes codes, int plane, Lane column, Lane row) =>
        Lane.IfLess(column, codes.Width, codes.Load(plane, Lane.Inside(column, codes.Width), row), 0f);

    private static void End(TracedPass pass, ShaderImage target)
    {
        pass.Trace.Set(3, 1f);
        pass.Draw(target);
    }

    /// <summary>Starts a pass, and gives the pixel of a picture that lies under the target's.</summary>
    private TracedPass Begin(
        PanelForm? form,
        int plane,
        ShaderImage target,
        (int Width, int Height) size,
        out Lane column,
        out Lane row
    )
    {
        if (!passes.TryGetValue((form, plane), out TracedPass? pass))
        {
            string kind = form is PanelForm known ? $"form-{Names.Spell(known)}" : "plane";
            pass = passes[(form, plane)] = shaders.NewPass(FormattableString.Invariant($"{kind}{plane}"));
        }

        Trace trace = pass.Begin();
        float across = (float)size.Width / target.Width;
        float down = (float)size.Height / target.Height * (target.IsBottomUp ? -1 : 1);
        float top = target.FirstRow + (target.IsBottomUp ? target.Height : 0);
        column = Lane.Floor((trace.Column + Lane.Varying(0.5f - target.FirstColumn)) * Lane.Varying(across));
        row = Lane.Floor((trace.Row + Lane.Varying(0.5f - top)) * Lane.Varying(down));
        return pass;
    }
}
