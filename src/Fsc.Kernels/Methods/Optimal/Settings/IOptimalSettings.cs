namespace Fsc.Kernels;

/// <summary>
/// What the optimal methods tell their optimiser. All but the tuning are public properties of the methods, and are
/// described there.
/// </summary>
internal interface IOptimalSettings
{
    double BreakupWeight { get; }

    double ErrorWeight { get; }

    double PowerWeight { get; }

    double PowerCap { get; }

    double PsfTolerance { get; }

    int Steps { get; }

    int FirstSteps { get; }

    double Cut { get; }

    OptimiserTuning TuningFor(DisplayModel display);
}
