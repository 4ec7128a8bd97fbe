namespace Fsc.Video;

/// <summary>A device that simulates the panel, and so needs each picture beside its planes.</summary>
internal interface IFrameWatcher : IOutputDevice
{
    /// <summary>
    /// Whether it takes each frame of the input for one of the panel's. It is then given all of them and no repeats,
    /// takes planes of any method, and stays open at the end. Otherwise it is given what a panel is.
    /// </summary>
    bool IsPreview { get; }

    /// <summary>Takes the planes on show, in place of <see cref="IOutputDevice.Write"/>.</summary>
    void Watch(Booking shown);

    void IOutputDevice.Start(RunInfo run) { }

    void IOutputDevice.Write(FieldPlanes planes, CancellationToken cancellation) =>
        throw new InvalidOperationException("A simulation needs the picture beside its planes.");

    void IOutputDevice.Stop(RunOutcome outcome) { }
}
