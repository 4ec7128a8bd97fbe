namespace Fsc.OpenGL;

/// <summary>
/// Puts aside whatever of a context's state would change our results or be changed by us, and puts it back.
/// </summary>
internal sealed class GlState(GL gl, bool isEmbedded)
{
    /// <summary>The most targets that a pass has.</summary>
    public const int Targets = 4;

    private const int ClipDistances = 8;

    private static readonly GLEnum[] Switches =
    [
        GLEnum.CullFace,
        GLEnum.DepthTest,
        GLEnum.StencilTest,
        GLEnum.ScissorTest,
        GLEnum.Dither,
        GLEnum.RasterizerDiscard,
        GLEnum.SampleAlphaToCoverage,
        GLEnum.SampleCoverage,
    ];

    private static readonly GLEnum[] DesktopSwitches =
    [
        GLEnum.FramebufferSrgb,
        GLEnum.ColorLogicOp,
        GLEnum.PolygonSmooth,
        GLEnum.SampleMask,
        .. Enumerable.Range(0, ClipDistances).Select(plane => GLEnum.ClipDistance0 + plane),
    ];

    /// <summary>The settings for copying pixels, as tightly packed rows need them.</summary>
    private static readonly (GLEnum Setting, int Value)[] Packing =
    [
        (GLEnum.PackAlignment, 1),
        (GLEnum.PackRowLength, 0),
        (GLEnum.PackSkipPixels, 0),
        (GLEnum.PackSkipRows, 0),
        (GLEnum.UnpackAlignment, 1),
        (GLEnum.UnpackRowLength, 0),
        (GLEnum.UnpackSkipPixels, 0),
        (GLEnum.UnpackSkipRows, 0),
    ];

    private readonly GLEnum[] switches = isEmbedded ? [.. Switches, GLEnum.Blend] : [.. Switches, .. DesktopSwitches];
    private readonly List<GLEnum> switchedOff = [];
    private readonly int[] packing = new int[Packing.Length];
    private readonly List<(int Unit, uint Texture, uint Sampler)> units = [];
    private readonly int[] viewport = new int[4];
    private readonly int[] polygonMode = new int[2];

    // Desktop OpenGL has these for each target.
    private readonly bool[] blends = new bool[Targets];
    private readonly bool[] colourMasks = new bool[4 * Targets];
    private (uint Program, uint VertexArray, uint Draw, uint Read, uint Pack, uint Unpack, uint Unit) bound;

    public void Take()
    {
        bound = (
            Name(GLEnum.CurrentProgram),
            Name(GLEnum.VertexArrayBinding),
            Name(GLEnum.DrawFramebufferBinding),
            Name(GLEnum.ReadFramebufferBinding),
            Name(GLEnum.PixelPackBufferBinding),
            Name(GLEnum.PixelUnpackBufferBinding),
            Name(GLEnum.ActiveTexture)
        );
        gl.GetInteger(GLEnum.Viewport, viewport.AsSpan());
        gl.BindBuffer(GLEnum.PixelPackBuffer, 0);
        gl.BindBuffer(GLEnum.PixelUnpackBuffer, 0);
        for (int i = 0; i < Packing.Length; i++)
        {
            packing[i] = gl.GetInteger(Packing[i].Setting);
            gl.PixelStore(Packing[i].Setting, Packing[i].Value);
        }

        foreach (GLEnum feature in switches)
        {
            if (!gl.IsEnabled(feature))
                continue;
            switchedOff.Add(feature);
            gl.Disable(feature);
        }

        TakeWriting();
    }

    /// <summary>Makes a texture unit the active one, and notes what it holds.</summary>
    public void TakeUnit(int unit)
    {
        gl.ActiveTexture(GLEnum.Texture0 + unit);
        foreach ((int taken, _, _) in units)
        {
            if (taken == unit)
                return;
        }

        units.Add((unit, Name(GLEnum.TextureBinding2D), Name(GLEnum.SamplerBinding)));
    }

    public void Restore()
    {
        foreach ((int unit, uint texture, uint sampler) in units)
        {
            gl.ActiveTexture(GLEnum.Texture0 + unit);
            gl.BindTexture(GLEnum.Texture2D, texture);
            gl.BindSampler((uint)unit, sampler);
        }

        foreach (GLEnum feature in switchedOff)
            gl.Enable(feature);
        for (int i = 0; i < Packing.Length; i++)
            gl.PixelStore(Packing[i].Setting, packing[i]);
        units.Clear();
        switchedOff.Clear();
        RestoreWriting();
        gl.Viewport(viewport[0], viewport[1], (uint)viewport[2], (uint)viewport[3]);
        gl.UseProgram(bound.Program);
        gl.BindVertexArray(bound.VertexArray);
        gl.BindFramebuffer(GLEnum.DrawFramebuffer, bound.Draw);
        gl.BindFramebuffer(GLEnum.ReadFramebuffer, bound.Read);
        gl.BindBuffer(GLEnum.PixelPackBuffer, bound.Pack);
        gl.BindBuffer(GLEnum.PixelUnpackBuffer, bound.Unpack);
        gl.ActiveTexture((GLEnum)bound.Unit);
    }

    private uint Name(GLEnum binding) => (uint)gl.GetInteger(binding);

    private void TakeWriting()
    {
        if (isEmbedded)
        {
            gl.GetBoolean(GLEnum.ColorWritemask, colourMasks.AsSpan());
            gl.ColorMask(true, true, true, true);
            return;
        }

        gl.GetInteger(GLEnum.PolygonMode, polygonMode.AsSpan());
        gl.PolygonMode(GLEnum.FrontAndBack, GLEnum.Fill);
        for (uint target = 0; target < Targets; target++)
        {
            blends[target] = gl.IsEnabled(GLEnum.Blend, target);
            gl.GetBoolean(GLEnum.ColorWritemask, target, colourMasks.AsSpan(4 * (int)target));
            gl.Disable(GLEnum.Blend, target);
            gl.ColorMask(target, true, true, true, true);
        }
    }

    private void RestoreWriting()
    {
        if (isEmbedded)
        {
            gl.ColorMask(colourMasks[0], colourMasks[1], colourMasks[2], colourMasks[3]);
            return;
        }

        gl.PolygonMode(GLEnum.FrontAndBack, (GLEnum)polygonMode[0]);
        for (uint target = 0; target < Targets; target++)
        {
            if (blends[target])
                gl.Enable(GLEnum.Blend, target);
            Span<bool> mask = colourMasks.AsSpan(4 * (int)target);
            gl.ColorMask(target, mask[0], mask[1], mask[2], mask[3]);
        }
    }
}
