namespace Fsc.Kernels;

/// <summary>
/// Four-field colour field arrangement (Chen 2009, §3.1): RGBR, GBRG and BRGB in turn, with the repeated colour at half
/// drive.
/// </summary>
/// <remarks>It has no option for the order of its fields, because the changing order is the method.</remarks>
public sealed record Cfa4 : SequentialMethod
{
    /// <inheritdoc/>
    public override string Name => "cfa4";

    /// <inheritdoc/>
    public override string Summary =>
        "RGBR, GBRG and BRGB in turn: grey fringes without the flicker of cfa3 (Chen 2009).";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("RGBX");

    /// <inheritdoc/>
    public override bool Lossless => true;

    /// <inheritdoc/>
    protected internal override ZoneGrid PlanGrid(DisplayModel display) => ZoneGrid.Whole;

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context) =>
        () =>
        {
            int first = (int)(context.FrameIndex % 3);
            context.SetOrder(first, (first + 1) % 3, (first + 2) % 3, 3);
            context.Engine.Launch(new Planner(context.Drives, first), 1, 3);
            context.Solve(new Solver(first));
        };

    /// <summary>Sets channel y. The repeated colour is shared equally between its own field and field 3.</summary>
    internal readonly struct Planner(DrivePlanes drives, int repeated) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T fourthField = y == repeated ? 0.5f : 0f;
            drives.Set(field: y, channel: y, x, 1f - fourthField);
            drives.Set(field: 3, channel: y, x, fourthField);
        }
    }

    /// <summary>Solves each colour against all of its light, and shows the repeated one twice.</summary>
    internal readonly struct Solver(int repeated) : IPlainSolver
    {
        [MethodImpl(AggressiveInlining)]
        public void Solve<T, TPixel>(ref TPixel pixel)
            where T : struct, ILanes<T>
            where TPixel : struct, IPanelPixel<T>
        {
            Rgb<T> transmittances =
                pixel.Needed / (new Rgb<T>(pixel.Light(0, 0), pixel.Light(1, 1), pixel.Light(2, 2)) + pixel.Light(3));
            PrimarySolver.ShowTransmittances(ref pixel, 0, transmittances);
            T colour = T.Varying(repeated);
            pixel.Show(
                3,
                T.IfLess(colour, 1f, transmittances.R, T.IfLess(colour, 2f, transmittances.G, transmittances.B))
            );
        }
    }
}
