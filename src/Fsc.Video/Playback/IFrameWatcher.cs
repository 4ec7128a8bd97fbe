namespace Fsc.Video;

/// <summary>
/// A device that simulates the panel, and so needs each picture beside its planes. It takes planes of any method, and
/// is given no repeats.
/// </summary>
internal interface IFrameWatcher : IOutputDevice
{
    /// <summary>Takes planes that have just come on show, in place of <see cref="IOutputDevice.Write"/>.</summary>
    void Watch(Booking shown);
}
