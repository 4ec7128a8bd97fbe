namespace Fsc.Tests;

/// <summary>The CPU skips tiles that are black. Its planes must equal those of OpenCL, which skips none.</summary>
[Outside]
public class BlackTileTests
{
    // A black tile, beside and above lit ones.
    private const int Width = 448;
    private const int Height = 48;
    private const int BlackWidth = 400;
    private const int BlackHeight = 36;

    [Theory, MemberData(nameof(MethodPropertyTests.Methods), MemberType = typeof(MethodPropertyTests))]
    public void Every_method_gives_the_planes_of_a_full_solve(string name)
    {
        Method method = MethodPropertyTests.WithOptions(name);
        DisplayModel display = MethodPropertyTests.DisplayFor(method);
        Frame frame = Frames.Noise(Frames.Yuv420(Width, Height));
        frame.Data.Span[(Width * Height)..].Fill(128);
        for (int y = 0; y < BlackHeight; y++)
            frame.Data.Span.Slice(y * Width, BlackWidth).Clear();

        Assert.Equal(BackEnds.Run(BackEnds.OpenCL, Encode), BackEnds.Run(Engine.VectorWidths[0].ToString(), Encode));

        byte[] Encode(Engine engine) => engine.Encode(frame, method, display, times: 2).Lc.ToArray();
    }
}
