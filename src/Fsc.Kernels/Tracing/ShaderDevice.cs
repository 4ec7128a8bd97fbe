namespace Fsc.Kernels;

/// <summary>A graphics API, as far as the shaders need one: textures, and a fragment shader over a target.</summary>
/// <remarks>
/// The package Fsc.OpenGL has one. Derive another for Vulkan, Direct3D or a game engine. Calls come one at a time,
/// between <see cref="Begin"/> and <see cref="End"/>, and must take effect in their order.
/// </remarks>
public abstract class ShaderDevice
{
    /// <summary>The device in a few words.</summary>
    public abstract string Description { get; }

    /// <summary>Comes before a run of calls, on their thread.</summary>
    public virtual void Begin() { }

    /// <summary>Comes after that run, even if it has failed.</summary>
    public virtual void End() { }

    /// <summary>Makes a 2D texture with one level, and returns a handle of the device's choice.</summary>
    /// <exception cref="FscException">It is too large.</exception>
    public abstract long CreateTexture(int width, int height, TexelFormat format);

    /// <summary>Frees a texture that <see cref="CreateTexture"/> made.</summary>
    public abstract void DeleteTexture(long handle);

    /// <summary>Fills a texture from row 0 on, with no padding. The texels may end within its last row.</summary>
    public abstract void Write(ShaderImage texture, ReadOnlySpan<byte> texels);

    /// <summary>
    /// Waits for what has been drawn to a texture, and copies it, laid out as for <see cref="Write"/>.
    /// </summary>
    public abstract void Read(ShaderImage texture, Span<byte> texels);

    /// <summary>Runs a fragment shader once for every texel of up to four targets of one size.</summary>
    /// <param name="pass">The shader.</param>
    /// <param name="inputs">The textures for <see cref="ShaderPass.Inputs"/>.</param>
    /// <param name="uniforms">The shader's array <c>numbers</c>, in whole vectors of four.</param>
    /// <param name="targets">The render targets, in the order of the shader's outputs.</param>
    /// <exception cref="FscException">The shader does not compile.</exception>
    public abstract void Draw(
        ShaderPass pass,
        ReadOnlySpan<ShaderImage> inputs,
        ReadOnlySpan<float> uniforms,
        ReadOnlySpan<ShaderImage> targets
    );
}
