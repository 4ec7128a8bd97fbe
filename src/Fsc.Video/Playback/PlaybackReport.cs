namespace Fsc.Video;

/// <summary>How playback went.</summary>
/// <param name="Shown">Input frames that reached the device.</param>
/// <param name="Repeats">Times that one was given again, to fill the panel's rate.</param>
/// <param name="Late">Shown frames that were over half a panel frame late.</param>
/// <param name="Dropped">Frames that were left out to catch up.</param>
/// <param name="Skipped">Frames that were left out because the input is faster than the panel.</param>
/// <param name="LatencyP99">
/// The 99th percentile of the time from when a frame was due to be computed until the device had taken it. For a live
/// source it runs from the capture.
/// </param>
public sealed record PlaybackReport(
    long Shown,
    long Repeats,
    long Late,
    long Dropped,
    long Skipped,
    TimeSpan LatencyP99
);
