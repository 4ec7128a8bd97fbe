namespace Fsc.Cli;

/// <summary>Tools for whoever builds a backlight.</summary>
internal sealed class DesignCommand : Command
{
    public DesignCommand()
        : base("design", "Check the wiring, fit a PSF, calibrate LEDs, or sum up a display's design.")
    {
        Add(new LightCommand());
        Add(new FitPsfCommand());
        Add(new DotCorrectionCommand());
        Add(new DisplaySheetCommand());
    }
}
