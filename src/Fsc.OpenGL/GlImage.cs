namespace Fsc.OpenGL;

/// <summary>Names an application's textures and framebuffers, whose row 0 is the bottom of the picture.</summary>
/// <remarks>For a picture that was uploaded from its top down, add <c>with { IsBottomUp = false }</c>.</remarks>
public static class GlImage
{
    /// <summary>A <c>GL_TEXTURE_2D</c> of any normalised or floating-point format, to encode or to draw into.</summary>
    public static ShaderImage Texture(uint name, int width, int height) =>
        new(name, width, height) { IsBottomUp = true };

    /// <summary>A rectangle of a framebuffer, as <c>glViewport</c> takes it. The window's own has the name 0.</summary>
    public static ShaderImage Framebuffer(uint name, int left, int bottom, int width, int height) =>
        Texture(name, width, height) with
        {
            IsFramebuffer = true,
            FirstColumn = left,
            FirstRow = bottom,
        };
}
