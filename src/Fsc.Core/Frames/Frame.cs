namespace Fsc.Core;

/// <summary>One input picture. Frames are large: make a few and fill them again and again.</summary>
/// <param name="format">The format of the picture.</param>
public sealed class Frame(FrameFormat format)
{
    /// <summary>The format of the picture.</summary>
    public FrameFormat Format { get; } = format;

    /// <summary>The samples, laid out as the format says. The memory is pinned.</summary>
    public Memory<byte> Data { get; } = PinnedBytes.Allocate(format.ByteCount());

    /// <summary>When the picture is due, in seconds from the start of the input.</summary>
    public double Time { get; set; }
}
