namespace Fsc.Video;

/// <summary>Fills the planes of bookings, one after another.</summary>
internal interface IPlaneMaker : IDisposable
{
    RunInfo Run { get; }

    /// <summary>See <see cref="FrameEncoder.DependsOnShowing"/>.</summary>
    bool DependsOnShowing { get; }

    /// <summary><paramref name="before"/> is what the panel shows until then, and for how many of its frames.</summary>
    void Make(Booking booking, PlanesSlot result, (Booking Booking, long Ticks)? before, double brightness);

    /// <summary>A maker that has another method, and has done its slow first frame on a cue's picture.</summary>
    /// <exception cref="SettingsException">The method cannot be used.</exception>
    IPlaneMaker With(Method method, Cue cue);
}
