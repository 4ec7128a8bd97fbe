namespace Fsc.Kernels;

/// <summary>What a texel holds. OpenGL ES 3.0 can draw to the first three, which are the only ones drawn to.</summary>
public enum TexelFormat
{
    /// <summary>Four normalised bytes (RGBA8). An application's own image may have any format of colours.</summary>
    Colours,

    /// <summary>Four unsigned integers of 16 bits (RGBA16UI).</summary>
    Words,

    /// <summary>The bits of four floats, as unsigned integers (RGBA32UI).</summary>
    FloatBits,

    /// <summary>One unsigned integer of 8 bits (R8UI).</summary>
    OneByte,

    /// <summary>One unsigned integer of 16 bits (R16UI).</summary>
    OneWord,

    /// <summary>One signed integer of 32 bits (R32I).</summary>
    OneInteger,

    /// <summary>One float (R32F).</summary>
    OneFloat,
}

/// <summary>A texture, or a rectangle of a framebuffer, on a <see cref="ShaderDevice"/>.</summary>
/// <param name="Handle">What the device knows it by.</param>
/// <param name="Width">Its texels across.</param>
/// <param name="Height">Its texels down.</param>
public readonly record struct ShaderImage(long Handle, int Width, int Height)
{
    /// <summary>What a texel holds.</summary>
    public TexelFormat Format { get; init; }

    /// <summary>The bytes of all its texels.</summary>
    public int Bytes =>
        Width
        * Height
        * Format switch
        {
            TexelFormat.OneByte => sizeof(byte),
            TexelFormat.OneWord => sizeof(ushort),
            TexelFormat.Words => 4 * sizeof(ushort),
            TexelFormat.FloatBits => 4 * sizeof(float),
            _ => sizeof(float),
        };

    /// <summary>The name by which shaders know it; null for an application's own.</summary>
    public string? Name { get; init; }

    /// <summary>Whether row 0 is the bottom of the picture, as it is in what OpenGL draws.</summary>
    public bool IsBottomUp { get; init; }

    /// <summary>Whether the handle names a framebuffer, which can only be drawn to.</summary>
    public bool IsFramebuffer { get; init; }

    /// <summary>The first column of a framebuffer's rectangle.</summary>
    public int FirstColumn { get; init; }

    /// <summary>The first row of a framebuffer's rectangle.</summary>
    public int FirstRow { get; init; }
}
