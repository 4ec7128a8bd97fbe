namespace Fsc.Kernels;

/// <summary>
/// Red, green and blue twice in a frame, each at half drive (as compared in Chu, Chiu and Chen 2010, §I).
/// </summary>
public sealed record RgbRgb : SequentialMethod
{
    /// <inheritdoc/>
    public override string Name => "rgbrgb";

    /// <inheritdoc/>
    public override string Summary => "Red, green and blue twice a frame (as compared in Chu, Chiu and Chen 2010).";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("RGBRGB");

    /// <inheritdoc/>
    public override bool Lossless => true;

    /// <inheritdoc/>
    protected internal override ZoneGrid PlanGrid(DisplayModel display) => ZoneGrid.Whole;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context) =>
        EvenDrives.Solving(context, new Solver(), drive: 0.5f);

    /// <summary>Both fields of a colour have the same light, and each shows half of what is needed.</summary>
    internal readonly struct Solver : IPlainSolver
    {
        [MethodImpl(AggressiveInlining)]
        public void Solve<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IPanelPixel<T>
        {
            Rgb<T> transmittances =
                pixel.Needed / (new Rgb<T>(pixel.Light(0, 0), pixel.Light(1, 1), pixel.Light(2, 2)) * 2f);
            PrimarySolver.ShowTransmittances(ref pixel, 0, transmittances);
            PrimarySolver.ShowTransmittances(ref pixel, 3, transmittances);
        }
    }
}
