namespace Fsc.Kernels;

/// <summary>What a picture that is smaller than the panel must keep.</summary>
internal enum PictureDetail
{
    EveryPixel,
    Highlights,
    HighlightsAndShadows,
}

/// <summary>
/// The current frame as planners see it. Where its pixels are on a graphics device, they see only some of them.
/// </summary>
/// <remarks>A smaller picture covers the whole panel, and its pixels need not be square.</remarks>
internal interface IFramePictures
{
    /// <summary>The panel's pixels.</summary>
    (int Width, int Height) Size { get; }

    /// <summary>The current frame's format, and the part of the panel that it fills.</summary>
    (FrameFormat Format, DecodedArea Area) Placement { get; }

    /// <summary>Every pixel, at whatever cost.</summary>
    /// <param name="reason">Why, for the warning that a graphics device then gives.</param>
    LazyPicture Whole(string reason);

    /// <summary>A picture for means and histograms.</summary>
    LazyPicture Sample(PictureDetail detail);

    /// <summary>A picture for maxima and minima.</summary>
    LazyPicture Extremes(PictureDetail detail);

    /// <summary>
    /// The current frame's luma at the panel's size; or null where it must come from the whole picture.
    /// </summary>
    LumaPlane? Luma();
}

/// <summary>Samples of so many bits, in bytes or words.</summary>
internal readonly record struct LumaPlane(SampleRows Rows, int Bits);
