namespace Fsc.Video;

/// <summary>A device that shows frames at a steady rate, and takes no notice of their times.</summary>
internal interface ISteadyDevice : IOutputDevice
{
    /// <summary>Whether that is the display's rate, and not the input's.</summary>
    bool KeepsDisplaysRate { get; }
}
