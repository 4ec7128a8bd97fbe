namespace Fsc.Kernels;

/// <summary>What the optimal methods tell their optimiser.</summary>
internal interface IOptimalSettings
{
    double PowerWeight { get; }

    double PowerCap { get; }

    int Steps { get; }

    int FirstSteps { get; }

    double Cut { get; }
}
