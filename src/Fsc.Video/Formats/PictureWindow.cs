using static System.FormattableString;

namespace Fsc.Video;

/// <summary>
/// The part of each decoded frame that is the picture: within a container's crop, which cuts so many pixels off each
/// side, and one view of a stereo pair.
/// </summary>
internal readonly record struct PictureWindow(int Left, int Top, int Right, int Bottom)
{
    /// <summary>Whether what is left holds two views side by side.</summary>
    public bool IsSideBySide { get; init; }

    /// <summary>Whether it holds one above the other.</summary>
    public bool IsTopAndBottom { get; init; }

    /// <summary>Whether the second of those is wanted.</summary>
    public bool TakesSecond { get; init; }

    /// <summary>Whether it is one field, whose rows are to be doubled by interpolation.</summary>
    public bool IsField { get; init; }

    /// <summary>FFmpeg's filters, which hold for any size of frame.</summary>
    public string Filter =>
        Invariant($"crop=w=trunc((iw-{Left + Right})/{ViewsAcross}):h=trunc((ih-{Top + Bottom})/{ViewsDown})")
        + Invariant(
            $":x={Left}+ow*{(TakesSecond ? ViewsAcross - 1 : 0)}:y={Top}+oh*{(TakesSecond ? ViewsDown - 1 : 0)}:exact=1"
        )
        + (IsField ? ",scale=iw:2*ih" : "");

    private int ViewsAcross => IsSideBySide ? 2 : 1;

    private int ViewsDown => IsTopAndBottom ? 2 : 1;

    public (int Width, int Height) SizeIn(int width, int height) =>
        ((width - Left - Right) / ViewsAcross, (height - Top - Bottom) / ViewsDown * (IsField ? 2 : 1));
}
