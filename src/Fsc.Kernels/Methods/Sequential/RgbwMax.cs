namespace Fsc.Kernels;

/// <summary>
/// RGBW-max (as compared in Chu, Chiu and Chen 2010, §I): a white field at the greatest of red, green and blue is added
/// to the picture, which gains brightness and loses colour.
/// </summary>
public sealed record RgbwMax() : ReorderableMethod("RGBW")
{
    /// <inheritdoc/>
    public override string Name => "rgbw-max";

    /// <inheritdoc/>
    public override string Summary =>
        "Adds a white field at each pixel's greatest colour: brighter and paler by design "
        + "(as compared in Chu, Chiu and Chen 2010).";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("RGBW");

    /// <summary>The white field's light, as a share of the pixel's greatest colour.</summary>
    [Option("The white field's light, as a share of the pixel's greatest colour.", Most = 1)]
    public double White { get; init; } = 1;

    /// <inheritdoc/>
    protected internal override ZoneGrid PlanGrid(DisplayModel display) => ZoneGrid.Whole;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context) =>
        EvenDrives.Solving(context, new Solver((float)White));

    internal readonly struct Solver(float white) : IPlainSolver
    {
        [MethodImpl(AggressiveInlining)]
        public void Solve<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IPanelPixel<T>
        {
            Rgb<T> needed = pixel.Needed;
            PrimarySolver.Show(ref pixel, 0, needed);
            pixel.Show(3, needed.Largest() * white / pixel.Light(3, 1));
        }
    }
}
