namespace Fsc.Tests;

/// <summary>Lets a test work inside each frame of a method, before the method does.</summary>
/// <param name="Inner">The method.</param>
/// <param name="Prepare">Allocates, and returns the test's work for one frame.</param>
internal sealed record Probe(Method Inner, Func<MethodContext, Action> Prepare) : Method
{
    public override string Name => "probe";

    public override IReadOnlyList<Field> Fields => Inner.Fields;

    internal override bool SolvesThroughLag => Inner.SolvesThroughLag;

    public void Run(DisplayModel display, params Frame[] frames)
    {
        using Engine engine = BackEnds.Cpu();
        using var encoder = new FrameEncoder(engine, display, this, frames[0].Format);
        Array.ForEach(frames, frame => encoder.Encode(frame));
    }

    internal override bool SetsSubpixelsAlike(Panel panel) => Inner.SetsSubpixelsAlike(panel);

    protected internal override Action Start(MethodContext context) => Prepare(context) + Inner.Start(context);
}
