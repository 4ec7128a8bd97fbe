namespace Fsc.Core;

/// <summary>One input picture. Frames are large: make a few and fill them again and again.</summary>
/// <param name="format">The format of the picture.</param>
public sealed class Frame(FrameFormat format)
{
    /// <summary>The format of the picture.</summary>
    public FrameFormat Format { get; private set; } = Given.NotNull(format);

    /// <summary>The samples, with rows from the top and no padding. The memory is pinned.</summary>
    public Memory<byte> Data { get; private set; } = PinnedBytes.Allocate(format.ByteCount());

    /// <summary>When the picture is due, in seconds from the start of the input.</summary>
    public double Time { get; set; }

    /// <summary>
    /// How the picture moves, where that is known, as it is for a test pattern. An eye that follows the content takes
    /// it, and so does a method with <c>motion=given</c>.
    /// </summary>
    public MotionField? Motion { get; set; }

    /// <summary>
    /// Whether a source may give it another <see cref="Format"/>, and with it other <see cref="Data"/>, where its input
    /// changes on the way. Encoders and evaluators take such a frame in any format, and fit it to their panel.
    /// </summary>
    public bool MayChangeFormat { get; init; }

    /// <summary>Gives it another format. The samples stay if their length does.</summary>
    /// <exception cref="InvalidOperationException">It may not change its format.</exception>
    public void ChangeFormat(FrameFormat format)
    {
        ArgumentNullException.ThrowIfNull(format);
        if (!MayChangeFormat)
        {
            throw new InvalidOperationException(
                $"Only a frame that was made with {nameof(MayChangeFormat)} can change its format."
            );
        }
        if (format.ByteCount() != Data.Length)
            Data = PinnedBytes.Allocate(format.ByteCount());
        Format = format;
    }

    /// <summary>Takes another frame's format, samples, time and motion.</summary>
    internal void CopyFrom(Frame other)
    {
        ChangeFormat(other.Format);
        other.Data.CopyTo(Data);
        (Time, Motion) = (other.Time, other.Motion);
    }

    /// <summary>Samples of the same length but another layout or colour encoding would be misread in silence.</summary>
    internal void RequireFormat(FrameFormat expected, string user, string argument = "frame")
    {
        if (MayChangeFormat || Format == expected)
            return;
        string difference =
            (Format.Width, Format.Height) != (expected.Width, expected.Height)
                ? $"it is {Format.Width}×{Format.Height}, not {expected.Width}×{expected.Height}"
            : Format.Pixels != expected.Pixels ? "its pixel format differs"
            : Format.Colour != expected.Colour ? "its colour encoding differs"
            : "the shape of its pixels differs";
        throw new ArgumentException(
            $"The frame's format is not the one that the {user} was made for: {difference}.",
            argument
        );
    }
}
