using Lane = Fsc.Kernels.TracedLane;

namespace Fsc.Kernels;

/// <summary>The two passes of <see cref="Resizer"/>, with its weights, into an area of a black picture.</summary>
internal sealed class ShaderResizer(
    ShaderWorkspace shaders,
    (int Width, int Height) size,
    DecodedArea area,
    TexturePlanes picture
)
{
    private readonly Axis down = new(shaders.Memory, size.Height, area.Height);
    private readonly Axis across = new(shaders.Memory, size.Width, area.Width);
    private readonly TexturePlanes resizedDown = shaders.NewPlanes(
        "resizedDown",
        (size.Width, area.Height),
        3,
        sizeof(float)
    );
    private readonly TracedPass downPass = shaders.NewPass("resize-down");
    private readonly TracedPass acrossPass = shaders.NewPass("resize-across");

    /// <summary>Takes the codes of the picture at the frame's own size.</summary>
    public TexturePlanes Source { get; } = shaders.NewPlanes("decoded", size, 3, sizeof(ushort));

    public void Draw()
    {
        Trace trace = downPass.Begin();
        Rgb<Lane> sum = default;
        for (int tap = 0; tap < down.Taps; tap++)
        {
            sum = sum.Plus(
                Picture.ToLinear(Source.LoadColour(trace.Column, down.Source(trace.Row, tap))),
                down.Weight(trace.Row, tap)
            );
        }
        trace.Set(0, sum);
        resizedDown.Draw(downPass);

        trace = acrossPass.Begin();
        Lane column = Lane.Inside(trace.Column - area.Left, area.Width);
        Lane row = Lane.Inside(trace.Row - area.Top, area.Height);
        sum = default;
        for (int tap = 0; tap < across.Taps; tap++)
            sum = sum.Plus(resizedDown.LoadColour(across.Source(column, tap), row), across.Weight(column, tap));
        Lane isInside = Lane.IfEqual(
            column + area.Left,
            trace.Column,
            Lane.IfEqual(row + area.Top, trace.Row, 1f, 0f),
            0f
        );
        trace.Set(0, Picture.ToCodes(sum * isInside));
        picture.Draw(acrossPass);
    }

    private sealed class Axis
    {
        private readonly View<int> first;
        private readonly View<float> weights;

        public Axis(Workspace memory, int sources, int results)
        {
            var table = new TapTable(Resizer.Bands(sources, results, results), sources);
            first = memory.Upload<int>(table.First);
            weights = memory.Upload<float>(table.Weights);
            Taps = table.Taps;
        }

        public int Taps { get; }

        public Lane Source(Lane result, int tap) => Lane.ReadAt(first, 0, result) + tap;

        public Lane Weight(Lane result, int tap) => Lane.ReadAt(weights, tap, result * Taps);
    }
}
