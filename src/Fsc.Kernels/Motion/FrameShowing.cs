namespace Fsc.Kernels;

/// <summary>
/// When and how a panel shows a frame, for an input that does not come at the panel's rate. Times are in seconds.
/// </summary>
public readonly record struct FrameShowing
{
    /// <summary>
    /// The input's time since the picture that was encoded before this one, which estimated motion spans. At 0, as
    /// after a seek, no field is moved by an estimate.
    /// </summary>
    public double Elapsed { get; init; }

    /// <summary>The length of the input's frames, which given motion spans. At 0, no field is moved by that.</summary>
    public double Period { get; init; }

    /// <summary>How long after its own time the frame is shown. What moves in it is moved on that far.</summary>
    public double Age { get; init; }

    /// <summary>Whether it is the picture that was encoded last, whose motion then holds.</summary>
    public bool IsRepeat { get; init; }

    /// <summary>
    /// Whether the planes will be shown again and again. A slow LC is then driven as if they followed themselves.
    /// </summary>
    public bool IsHeld { get; init; }

    internal void Validate()
    {
        Limits.Require("The time since the frame before", Elapsed, 0, double.MaxValue);
        Limits.Require("The length of a frame", Period, 0, double.MaxValue);
        Limits.Require("The age of a frame", Age, double.MinValue, double.MaxValue);
    }
}
