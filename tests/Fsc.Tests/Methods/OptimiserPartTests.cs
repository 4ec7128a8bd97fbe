using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>The optimiser's survey and carried start, each against what the test put into the picture.</summary>
public class OptimiserPartTests
{
    /// <summary>What each of the survey's extreme pixels has the most of, in their order.</summary>
    private static readonly Func<double[], double>[] Scores =
    [
        rgb => rgb.Max() + rgb.Sum() / 4,
        rgb => rgb[0] - rgb[1],
        rgb => rgb[2] - rgb[1],
        rgb => rgb[1] - rgb[0],
        rgb => rgb[1] - rgb[2],
    ];

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void The_survey_finds_each_cells_extreme_pixels_and_their_places(int seed)
    {
        var random = new Random(seed);
        Frame frame = Frames.Noise(Frames.Srgb(random.Next(70, 150), random.Next(50, 90)), seed);
        Image light = Decoding.ToLinear(frame);
        var roots = new Image(light.Width, light.Height, (c, x, y) => Math.Sqrt(light[c, x, y]));

        Survey([frame], Frames.Zoned(1, 1), (parts, _) =>
        {
            for (int cell = 0; cell < parts.Grid.Cells.Count; cell++)
                AssertCellIsSurveyed(parts, cell, roots);
        });
    }

    [Theory, InlineData(0, 0), InlineData(10, 0), InlineData(-20, 8), InlineData(20, -16)]
    public void The_last_drives_are_carried_along_with_a_pan(int right, int down)
    {
        // A zone is 10 pixels wide and 8 high. Each is given its column as one drive, and its row as the next.
        Survey([Hills(0, 0), Hills(right, down)], Frames.StudyFsc, (parts, carried) =>
        {
            CellGrid grid = parts.Grid;
            int[] zones = [.. Enumerable.Range(0, grid.Zones.Count)];
            float[] drives = new float[parts.Drives.Length];
            foreach (int zone in zones)
                (drives[grid.IndexOf(zone, 1)], drives[grid.IndexOf(zone, 0)]) = Math.DivRem(zone, grid.Zones.Columns);
            parts.Context.Engine.Write<float>(drives, parts.Drives);

            carried.Plan();

            Assert.Equal(-right / 10.0, MedianChange(0), 0.1);
            Assert.Equal(-down / 8.0, MedianChange(1), 0.1);

            double MedianChange(int plane) =>
                zones
                    .Select(zone => grid.IndexOf(zone, plane))
                    .Select(at => At(carried.Drives, at) - drives[at])
                    .Order()
                    .ElementAt(zones.Length / 2);
        });
    }

    [Fact]
    public void The_optimisers_folders_use_only_those_below_them()
    {
        string[] layers = ["Settings", "Sampling", "Fits", "Loss", "Descent", "Starts", "."];
        Dictionary<string, string> files = SourceLayers.Read(
            Path.Combine(Needs.Root, "src/Fsc.Kernels/Methods/Optimal")
        );

        Assert.Equal(layers.Order(), files.Keys.Select(SourceLayers.FolderOf).Distinct().Order());
        Assert.Empty(SourceLayers.UpwardUses("Optimal", files, layers));
    }

    /// <summary>Checks one cell of a display with one zone against the square roots of the picture's light.</summary>
    private static void AssertCellIsSurveyed(OptimiserParts parts, int cell, Image roots)
    {
        const double Tolerance = 1e-3;
        int size = parts.Grid.Size;
        int phases = parts.Grid.Phases;
        int column = cell % phases;
        int row = cell / phases;
        int index = parts.Grid.IndexOf(0, cell);
        double[][] pixels =
        [
            .. from y in PixelsOfCell(row, phases, roots.Height)
            from x in PixelsOfCell(column, phases, roots.Width)
            select roots[x, y],
        ];

        foreach ((int extreme, Func<double[], double> score) in Scores.Index())
        {
            double across = column + 0.5 + At(parts.Survey.Offsets, index + 2 * extreme * size);
            double down = row + 0.5 + At(parts.Survey.Offsets, index + (2 * extreme + 1) * size);
            int x = (int)(across * roots.Width / phases);
            int y = (int)(down * roots.Height / phases);
            Assert.Equal(pixels.Max(score), score(roots[x, y]), Tolerance);
            Assert.Equal(roots[0, x, y], Math.Sqrt(At(parts.Survey.Colours, index + 3 * extreme * size)), Tolerance);
        }
    }

    /// <summary>Along one axis, the pixels whose centres lie in a cell.</summary>
    private static IEnumerable<int> PixelsOfCell(int cell, int cells, int pixels) =>
        Enumerable.Range(0, pixels).Where(pixel => (2 * pixel + 1) * cells / (2 * pixels) == cell);

    /// <summary>Smooth waves that never repeat, so that only one shift matches, moved by so many pixels.</summary>
    private static Frame Hills(int right, int down) => Frames.Paint(320, 192, (x, y) => HillsAt(x - right, y - down));

    private static (double, double, double) HillsAt(double x, double y)
    {
        double waves = Math.Sin(x / 9 + Math.Sin(y / 23)) + Math.Sin(y / 7 + x * x / 9000) + Math.Sin(x / 31);
        return (0.4 + waves / 9, 0.4 + waves / 9, 0.3);
    }

    private static double At(View<float> values, int index) => HostLane.Read(values, index);

    /// <summary>Surveys each frame in turn, and then lets the test look.</summary>
    private static void Survey(Frame[] frames, DisplayModel display, Action<OptimiserParts, CarriedStart> look)
    {
        var method = new Optimal3 { FirstSteps = 1 };
        new Probe(method, Prepare).Run(display, frames);

        Action Prepare(MethodContext context)
        {
            var parts = new OptimiserParts(context, method);
            var carried = new CarriedStart(parts);
            return () =>
            {
                parts.Survey.Take();
                if (context.FrameIndex == frames.Length - 1)
                    look(parts, carried);
            };
        }
    }
}
