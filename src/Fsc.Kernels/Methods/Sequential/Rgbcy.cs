namespace Fsc.Kernels;

/// <summary>
/// RGBCY (as compared in Chu, Chiu and Chen 2010, §I): cyan and yellow fields carry what green shares with blue and
/// with red.
/// </summary>
public sealed record Rgbcy() : ReorderableMethod("RGBCY")
{
    /// <inheritdoc/>
    public override string Name => "rgbcy";

    /// <inheritdoc/>
    public override string Summary =>
        "Cyan and yellow fields follow red, green and blue (as compared in Chu, Chiu and Chen 2010).";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("RGBCY");

    /// <inheritdoc/>
    public override bool Lossless => true;

    /// <inheritdoc/>
    protected internal override ZoneGrid PlanGrid(DisplayModel display) => ZoneGrid.Whole;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context) => EvenDrives.Solving(context, new Solver());

    internal readonly struct Solver : IPlainSolver
    {
        [MethodImpl(AggressiveInlining)]
        public void Solve<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IPanelPixel<T>
        {
            Rgb<T> needed = pixel.Needed;
            Rgb<T> cyanLight = pixel.Light(3);
            Rgb<T> yellowLight = pixel.Light(4);
            T cyan = Redistribution.Dominant(needed, cyanLight);
            T yellow = Redistribution.Dominant(needed, yellowLight);

            // Where both together would take more green than there is, both give way in proportion.
            T share = T.Min(
                needed.G / T.AtLeast(T.MulAdd(cyan, cyanLight.G, yellow * yellowLight.G), LightField.Faint),
                1f
            );
            pixel.Show(3, cyan * share);
            pixel.Show(4, yellow * share);
            PrimarySolver.Show(
                ref pixel,
                0,
                Redistribution.Residual(needed, (cyanLight * cyan).Plus(yellowLight, yellow), share)
            );
        }
    }
}
