namespace Fsc.Video;

/// <summary>
/// Stores what a panel's window would show, as a lossless video or as one PNG. The file appears only when the run has
/// completed.
/// </summary>
public sealed class PanelFileOutput : IOutputDevice, ISteadyDevice, IDisposable
{
    private readonly DisposalGate gate = new(typeof(PanelFileOutput));
    private readonly PanelForm form;
    private readonly PictureFile file;
    private readonly string path;
    private (PanelPictures Pictures, Canvas Canvas)? open;
    private long written;

    /// <summary>Checks the destination.</summary>
    /// <param name="path">Ends in .mkv, or for one picture in .png.</param>
    /// <param name="form">How the planes are put into pictures.</param>
    /// <param name="overwrite">Whether a file of that name may be replaced.</param>
    /// <param name="allowFlashing">Lets the video flash. WARNING: that can cause photosensitive seizures.</param>
    public PanelFileOutput(string path, PanelForm form, bool overwrite = false, bool allowFlashing = false)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (Path.GetExtension(path).ToLowerInvariant() is not (".mkv" or ".png"))
            throw new SettingsException($"A panel's codes must stay exact, so '{path}' must end in .mkv or .png.");
        this.path = path;
        this.form = form;
        file = new(path, overwrite) { AllowFlashing = allowFlashing };
    }

    bool ISteadyDevice.KeepsDisplaysRate => false;

    /// <inheritdoc/>
    public void Start(RunInfo run)
    {
        ArgumentNullException.ThrowIfNull(run);
        using Lock.Scope call = gate.Enter();
        var pictures = new PanelPictures(run, form, file.AllowFlashing);
        file.FrameRate = (run.FrameRate ?? run.Display.FrameRate) * pictures.Count;
        open = (pictures, new(pictures.Width, pictures.Height));
    }

    /// <inheritdoc/>
    public void Write(FieldPlanes planes, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(planes);
        using Lock.Scope call = gate.Enter();
        (PanelPictures pictures, Canvas canvas) = open
            ?? throw new InvalidOperationException("The device has not been started.");
        for (int index = 0; index < pictures.Count; index++)
        {
            if (written++ > 0 && !file.IsVideo)
            {
                throw new SettingsException(
                    $"'{path}' holds one picture, and there are more. Use a name that ends in .mkv."
                );
            }
            pictures.Write(planes, index, canvas.Bytes, PixelLayout.PlanarRgb);
            file.Add(canvas);
        }
    }

    /// <inheritdoc/>
    public void Stop(RunOutcome outcome)
    {
        using Lock.Scope call = gate.EnterToStop(outcome == RunOutcome.Completed);
        if (outcome == RunOutcome.Completed && written > 0)
            file.Finish();
    }

    /// <summary>Removes a file that was not finished.</summary>
    public void Dispose()
    {
        using Lock.Scope call = gate.EnterToDispose();
        file.Dispose();
    }
}
