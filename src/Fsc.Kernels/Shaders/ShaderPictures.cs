using Lane = Fsc.Kernels.TracedLane;

namespace Fsc.Kernels;

/// <summary>The target picture on a graphics device, and whatever the planners have asked to see of it.</summary>
/// <remarks>All of that is drawn before any is read, so a frame waits for the device once, or not at all.</remarks>
internal sealed class ShaderPictures : IFramePictures
{
    private const int Channels = ShaderWriter.Channels;

    private readonly ShaderWorkspace shaders;
    private readonly DisplayModel display;
    private readonly ZoneGrid zones;
    private (Workspace Memory, ShaderDecoder Decoder) decoding;
    private bool hasFrame;
    private ReducedPicture? reduced;
    private DecodedPicture? whole;
    private (TracedPass Pass, TexturePlanes Planes, View<byte> Host)? luma;

    public ShaderPictures(ShaderWorkspace shaders, PassSettings settings, ZoneGrid zones)
    {
        this.shaders = shaders;
        this.zones = zones;
        display = settings.Display;
        Size = (settings.Layout.Width, settings.Layout.Height);
        Target = shaders.NewPlanes("picture", Size, 3, sizeof(ushort));
        decoding = DecoderOf(settings.Format);
    }

    /// <summary>The codes of a <see cref="Picture"/>.</summary>
    public TexturePlanes Target { get; }

    public (int Width, int Height) Size { get; }

    public (FrameFormat Format, DecodedArea Area) Placement => (decoding.Decoder.Format, decoding.Decoder.Area);

    /// <summary>Whether the picture has no more pixels than a reduced one would.</summary>
    private bool IsSmall => Size.Width * Size.Height <= ReducedPicture.MostPixels;

    public void Draw(EyeState eye)
    {
        if (eye.Format != decoding.Decoder.Format)
        {
            Workspace old = decoding.Memory;
            decoding = DecoderOf(eye.Format);
            shaders.Memory.Release(old);
        }

        decoding.Decoder.Draw(eye);
        hasFrame = true;
        reduced?.Draw();
        DrawLuma();
        reduced?.Read();
        ReadLuma();
        ReadWhole();
    }

    public LazyPicture Whole(string reason)
    {
        shaders.Session.FallBack($"Each whole frame is read back from the graphics device, because {reason}.");
        return Whole();
    }

    public LazyPicture Sample(PictureDetail detail) => IsSmall ? Whole() : Reduced().Sample;

    public LazyPicture Extremes(PictureDetail detail) => IsSmall ? Whole() : Reduced().Extremes;

    /// <summary>Four neighbouring pixels share a texel.</summary>
    public LumaPlane? Luma()
    {
        (int Width, int Height) size = ((Size.Width + Channels - 1) / Channels, Size.Height);
        if (luma is null)
        {
            View<byte> host = shaders.Memory.Allocate<byte>(Channels * size.Width * size.Height);
            luma = (shaders.NewPass("luma"), shaders.NewPlanes("luma", size, Channels, sizeof(byte)), host);
            DrawLuma();
            ReadLuma();
        }

        return new(new(luma.Value.Host, Top: 0, Channels * size.Width), Bits: 8);
    }

    private (Workspace, ShaderDecoder) DecoderOf(FrameFormat format)
    {
        Workspace memory = shaders.Memory.Keep(new Workspace(shaders.Memory.Engine));
        return (memory, new(memory, format, display, Target));
    }

    private ReducedPicture Reduced()
    {
        if (reduced is not null)
            return reduced;
        reduced = new(shaders, Target, zones);
        if (hasFrame)
        {
            reduced.Draw();
            reduced.Read();
        }

        return reduced;
    }

    private DecodedPicture Whole()
    {
        if (whole is not null)
            return whole;
        whole = new(new(shaders.Memory, Size.Width, Size.Height));
        ReadWhole();
        return whole;
    }

    private void ReadWhole()
    {
        if (whole is not null && hasFrame)
            Target.Read(whole.Picture.Codes.Cast<byte>(), whole.Picture.Stride);
    }

    private void DrawLuma()
    {
        if (luma is not var (pass, planes, _))
            return;
        Trace trace = pass.Begin();
        for (int pixel = 0; pixel < Channels; pixel++)
        {
            Lane column = Lane.Inside(Lane.MulAdd(trace.Column, Channels, pixel), Size.Width);
            Lane level = LumaPyramid.LumaOf(Target.LoadColour(column, trace.Row));
            trace.Set(pixel, Lane.MulAdd(level, byte.MaxValue / Picture.TopCode, 0.5f));
        }

        planes.Draw(pass);
    }

    private void ReadLuma()
    {
        if (luma is var (_, planes, host))
            planes.ReadTexels(host);
    }
}
