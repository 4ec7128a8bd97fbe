using Fsc.OpenGL;
using Silk.NET.OpenGL;

namespace Fsc.Tests;

/// <summary>What an application does with its own context, in plain OpenGL.</summary>
internal sealed class GlApplication : IDisposable
{
    public GlApplication(Graphics graphics)
    {
        Gl = graphics.AsApplication();
        Device = new(Graphics.Function);
    }

    public GL Gl { get; }

    public GlDevice Device { get; }

    /// <summary>A frame of interleaved RGB as a texture, with its bottom row first.</summary>
    public ShaderImage Upload(Frame frame)
    {
        (int width, int height) = (frame.Format.Width, frame.Format.Height);
        byte[] flipped = [.. frame.Data.ToArray().Chunk(3 * width).Reverse().SelectMany(row => row)];
        uint texture = Gl.GenTexture();
        Gl.BindTexture(GLEnum.Texture2D, texture);
        Gl.PixelStore(GLEnum.UnpackAlignment, 1);
        Gl.TexImage2D<byte>(
            GLEnum.Texture2D,
            0,
            (int)GLEnum.Rgb8,
            (uint)width,
            (uint)height,
            0,
            GLEnum.Rgb,
            GLEnum.UnsignedByte,
            flipped
        );
        Gl.PixelStore(GLEnum.UnpackAlignment, 4);
        return GlImage.Texture(texture, width, height);
    }

    public ShaderImage NewFramebuffer(int left, int bottom, int width, int height) =>
        NewFramebuffer(left, bottom, width, height, out _);

    public unsafe ShaderImage NewFramebuffer(int left, int bottom, int width, int height, out ShaderImage texture)
    {
        texture = GlImage.Texture(Gl.GenTexture(), left + width, bottom + height);
        Gl.BindTexture(GLEnum.Texture2D, (uint)texture.Handle);
        Gl.TexImage2D(
            GLEnum.Texture2D,
            0,
            (int)GLEnum.Rgba8,
            (uint)texture.Width,
            (uint)texture.Height,
            0,
            GLEnum.Rgba,
            GLEnum.UnsignedByte,
            null
        );
        uint framebuffer = Gl.GenFramebuffer();
        Gl.BindFramebuffer(GLEnum.Framebuffer, framebuffer);
        Gl.FramebufferTexture2D(GLEnum.Framebuffer, GLEnum.ColorAttachment0, GLEnum.Texture2D, (uint)texture.Handle, 0);
        return GlImage.Framebuffer(framebuffer, left, bottom, width, height);
    }

    /// <summary>A framebuffer's rectangle as planes of red, green and blue, from the top.</summary>
    public byte[] Planes(ShaderImage area)
    {
        byte[] pixels = new byte[4 * area.Width * area.Height];
        Gl.BindFramebuffer(GLEnum.Framebuffer, (uint)area.Handle);
        Gl.ReadPixels(
            area.FirstColumn,
            area.FirstRow,
            (uint)area.Width,
            (uint)area.Height,
            GLEnum.Rgba,
            GLEnum.UnsignedByte,
            pixels.AsSpan()
        );
        byte[] topDown = [.. pixels.Chunk(4 * area.Width).Reverse().SelectMany(row => row)];
        return [.. Enumerable.Range(0, 3).SelectMany(channel => topDown.Where((_, i) => i % 4 == channel))];
    }

    public void Dispose()
    {
        Device.Dispose();
        Gl.Dispose();
    }
}
