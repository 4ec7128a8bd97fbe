using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Fsc.OpenGL;

/// <summary>An application's context of OpenGL 3.3, OpenGL ES 3.0 or later, as a device for shaders.</summary>
/// <remarks>
/// The context must be current whenever the device or an encoder on it is used or disposed. Its state is left as it was
/// found.
/// </remarks>
public sealed unsafe partial class GlDevice : ShaderDevice, IDisposable
{
    private static readonly Version LeastDesktop = new(3, 3);
    private static readonly Version LeastEmbedded = new(3, 0);

    private readonly GL gl;
    private readonly bool isEmbedded;
    private readonly int largestSide;
    private readonly GlState state;
    private readonly GlPrograms programs;
    private readonly uint framebuffer;
    private readonly uint vertexArray;
    private readonly uint sampler;
    private uint[] wideTexels = [];
    private bool isDisposed;

    /// <param name="getProcAddress">
    /// Finds a function of OpenGL by its name, as <c>SDL_GL_GetProcAddress</c> does.
    /// </param>
    /// <exception cref="FscException">No context is current, or it is too old.</exception>
    public GlDevice(Func<string, nint> getProcAddress)
    {
        ArgumentNullException.ThrowIfNull(getProcAddress);
        gl = GL.GetApi(getProcAddress);
        string? version = getProcAddress("glGetString") == 0 ? null : gl.GetStringS(StringName.Version);
        if (string.IsNullOrEmpty(version))
            throw new FscException("No OpenGL context is current on this thread.");
        isEmbedded = version.StartsWith("OpenGL ES", StringComparison.Ordinal);
        if (
            !Version.TryParse(VersionNumber().Match(version).Value, out Version? number)
            || number < (isEmbedded ? LeastEmbedded : LeastDesktop)
        )
        {
            throw new FscException(
                $"The OpenGL here is '{version}', and the shaders need {LeastDesktop} or ES {LeastEmbedded}."
            );
        }
        Description = string.Create(
            CultureInfo.InvariantCulture,
            $"gl ({gl.GetStringS(StringName.Renderer)}, {(isEmbedded ? "ES " : "")}{number})"
        );
        largestSide = gl.GetInteger(GLEnum.MaxTextureSize);
        state = new(gl, isEmbedded);
        programs = new(gl, isEmbedded ? ShaderLanguage.Essl300 : ShaderLanguage.Glsl330, Description);
        framebuffer = gl.GenFramebuffer();
        vertexArray = gl.GenVertexArray();

        // A texture without its smaller levels counts as missing under a filter that would use them.
        sampler = gl.GenSampler();
        gl.SamplerParameter(sampler, GLEnum.TextureMinFilter, (int)GLEnum.Nearest);
        gl.SamplerParameter(sampler, GLEnum.TextureMagFilter, (int)GLEnum.Nearest);
    }

    /// <inheritdoc/>
    public override string Description { get; }

    /// <summary>A context of our own, which is current only while it is used, on whichever thread that is.</summary>
    internal IRoamingContext? Context { get; init; }

    /// <summary>Orders the commands of contexts that share textures; null while there is only one.</summary>
    internal GlFence? Fence { get; set; }

    /// <inheritdoc/>
    public override void Begin()
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        Context?.MakeCurrent();
        Fence?.Await(gl);
        state.Take();
        gl.BindVertexArray(vertexArray);
    }

    /// <inheritdoc/>
    public override void End()
    {
        state.Restore();
        Fence?.Signal(gl);
        Context?.Release();
    }

    /// <inheritdoc/>
    public override long CreateTexture(int width, int height, TexelFormat format)
    {
        if (Math.Max(width, height) > largestSide)
        {
            throw new FscException(
                $"The job needs a texture of {width}×{height}, and {Description} has none over {largestSide} a side. "
                    + "Use a smaller picture, or the CPU."
            );
        }

        (GLEnum stored, GLEnum channels, GLEnum type) = FormatOf(format);
        uint texture = gl.GenTexture();
        Bind(0, texture);
        gl.TexImage2D(GLEnum.Texture2D, 0, (int)stored, (uint)width, (uint)height, 0, channels, type, null);
        gl.TexParameter(GLEnum.Texture2D, GLEnum.TextureMaxLevel, 0);
        return texture;
    }

    /// <inheritdoc/>
    public override void DeleteTexture(long handle) => gl.DeleteTexture((uint)handle);

    /// <inheritdoc/>
    public override void Write(ShaderImage texture, ReadOnlySpan<byte> texels)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(texels.Length, texture.Bytes, nameof(texels));
        (_, GLEnum channels, GLEnum type) = FormatOf(texture.Format);
        int texelBytes = texture.Bytes / (texture.Width * texture.Height);
        (int rows, int rest) = Math.DivRem(texels.Length / texelBytes, texture.Width);
        Bind(0, (uint)texture.Handle);
        gl.TexSubImage2D(GLEnum.Texture2D, 0, 0, 0, (uint)texture.Width, (uint)rows, channels, type, texels);
        if (rest > 0)
        {
            gl.TexSubImage2D(
                GLEnum.Texture2D,
                0,
                0,
                rows,
                (uint)rest,
                1,
                channels,
                type,
                texels[^(rest * texelBytes)..]
            );
        }
    }

    /// <inheritdoc/>
    public override void Read(ShaderImage texture, Span<byte> texels)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(texels.Length, texture.Bytes, nameof(texels));
        (_, GLEnum channels, GLEnum type) = FormatOf(texture.Format);
        Target([texture]);
        (uint width, uint height) = ((uint)texture.Width, (uint)texture.Height);
        if (!isEmbedded || texture.Format != TexelFormat.Words)
        {
            gl.ReadPixels(texture.FirstColumn, texture.FirstRow, width, height, channels, type, texels);
            return;
        }

        // OpenGL ES gives integers only in 32 bits.
        Span<ushort> words = MemoryMarshal.Cast<byte, ushort>(texels);
        if (wideTexels.Length < words.Length)
            wideTexels = new uint[words.Length];
        gl.ReadPixels(0, 0, width, height, channels, GLEnum.UnsignedInt, wideTexels.AsSpan());
        for (int i = 0; i < words.Length; i++)
            words[i] = (ushort)wideTexels[i];
    }

    /// <inheritdoc/>
    public override void Draw(
        ShaderPass pass,
        ReadOnlySpan<ShaderImage> inputs,
        ReadOnlySpan<float> uniforms,
        ReadOnlySpan<ShaderImage> targets
    )
    {
        ArgumentNullException.ThrowIfNull(pass);
        programs.Use(pass, uniforms);
        for (int unit = 0; unit < inputs.Length; unit++)
        {
            // A name that is no texture would leave the last one bound, and give a wrong picture in silence.
            if (inputs[unit].Name is null && !gl.IsTexture((uint)inputs[unit].Handle))
                throw new ArgumentException($"This context has no texture {inputs[unit].Handle}.");
            Bind(unit, (uint)inputs[unit].Handle);
        }

        Target(targets);
        gl.Viewport(targets[0].FirstColumn, targets[0].FirstRow, (uint)targets[0].Width, (uint)targets[0].Height);
        gl.DrawArrays(GLEnum.Triangles, 0, GlPrograms.Vertices);
    }

    /// <summary>Frees the compiled shaders. Dispose the encoders first.</summary>
    public void Dispose()
    {
        if (isDisposed)
            return;
        isDisposed = true;
        Context?.MakeCurrent();
        programs.Dispose();
        gl.DeleteFramebuffer(framebuffer);
        gl.DeleteVertexArray(vertexArray);
        gl.DeleteSampler(sampler);
        gl.Dispose();
        Context?.Release();
    }

    [GeneratedRegex(@"\d+\.\d+")]
    private static partial Regex VersionNumber();

    private static (GLEnum Stored, GLEnum Channels, GLEnum Type) FormatOf(TexelFormat format) =>
        format switch
        {
            TexelFormat.Colours => (GLEnum.Rgba8, GLEnum.Rgba, GLEnum.UnsignedByte),
            TexelFormat.Words => (GLEnum.Rgba16ui, GLEnum.RgbaInteger, GLEnum.UnsignedShort),
            TexelFormat.FloatBits => (GLEnum.Rgba32ui, GLEnum.RgbaInteger, GLEnum.UnsignedInt),
            TexelFormat.OneByte => (GLEnum.R8ui, GLEnum.RedInteger, GLEnum.UnsignedByte),
            TexelFormat.OneWord => (GLEnum.R16ui, GLEnum.RedInteger, GLEnum.UnsignedShort),
            TexelFormat.OneInteger => (GLEnum.R32i, GLEnum.RedInteger, GLEnum.Int),
            _ => (GLEnum.R32f, GLEnum.Red, GLEnum.Float),
        };

    private void Bind(int unit, uint texture)
    {
        state.TakeUnit(unit);
        gl.BindTexture(GLEnum.Texture2D, texture);
        gl.BindSampler((uint)unit, sampler);
    }

    private void Target(ReadOnlySpan<ShaderImage> targets)
    {
        gl.BindFramebuffer(GLEnum.Framebuffer, targets[0].IsFramebuffer ? (uint)targets[0].Handle : framebuffer);
        if (!targets[0].IsFramebuffer)
        {
            Span<GLEnum> buffers = stackalloc GLEnum[GlState.Targets];
            for (int i = 0; i < buffers.Length; i++)
            {
                buffers[i] = GLEnum.ColorAttachment0 + i;
                gl.FramebufferTexture2D(
                    GLEnum.Framebuffer,
                    buffers[i],
                    GLEnum.Texture2D,
                    i < targets.Length ? (uint)targets[i].Handle : 0,
                    0
                );
            }

            gl.DrawBuffers(buffers[..targets.Length]);
        }

        if (gl.CheckFramebufferStatus(GLEnum.Framebuffer) is var status and not GLEnum.FramebufferComplete)
        {
            throw new FscException(
                $"The device {Description} cannot draw to an image of {targets[0].Width}×{targets[0].Height} ({status}). "
                    + "It may be out of memory."
            );
        }
    }
}

/// <summary>A context that moves from thread to thread.</summary>
internal interface IRoamingContext
{
    void MakeCurrent();

    void Release();
}
