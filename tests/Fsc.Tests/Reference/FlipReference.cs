namespace Fsc.Tests.Reference;

/// <summary>LDR-FLIP as Andersson and others (2020) define it, with square filters in double precision.</summary>
public static class FlipReference
{
    private static readonly double[] White = Cie.Xyz([1, 1, 1]);

    private static readonly double[][] XyzToRgb =
    [
        [3.2409699419, -1.5373831776, -0.4986107603],
        [-0.9692436363, 1.8759675015, 0.0415550574],
        [0.0556300797, -0.2039769589, 1.0569715142],
    ];

    public static double[] Map(Image first, Image second, double pixelsPerDegree)
    {
        Image[] opponents = [Opponent(first), Opponent(second)];
        int reach = (int)Math.Ceiling(3 * Math.Sqrt(0.04 / (2 * Math.PI * Math.PI)) * pixelsPerDegree);
        double sigma = 0.082 / 2 * pixelsPerDegree;
        (int X, int Y, double Weight)[][] blurs =
        [
            Filter(reach, (x, y) => Term(1, 0.0047, x, y)),
            Filter(reach, (x, y) => Term(1, 0.0053, x, y)),
            Filter(reach, (x, y) => Term(34.1, 0.04, x, y) + Term(13.5, 0.025, x, y)),
        ];
        (int X, int Y, double Weight)[][] detectors =
        [
            Filter((int)Math.Ceiling(3 * sigma), (x, y) => x * Bell(x, y)),
            Filter((int)Math.Ceiling(3 * sigma), (x, y) => (x * x / (sigma * sigma) - 1) * Bell(x, y)),
        ];
        double most = Distance([0, 1, 0], [0, 0, 1]);
        return
        [
            .. from y in Enumerable.Range(0, first.Height)
            from x in Enumerable.Range(0, first.Width)
            select Error(x, y),
        ];

        double Term(double a, double b, int x, int y) =>
            a * Math.Sqrt(Math.PI / b) * Math.Exp(-Math.Pow(Math.PI / pixelsPerDegree, 2) * (x * x + y * y) / b);

        double Bell(int x, int y) => Math.Exp(-(x * x + y * y) / (2 * sigma * sigma));

        double Error(int x, int y)
        {
            double[][] seen =
            [
                .. opponents.Select(image => Rgb([.. blurs.Select((blur, c) => Apply(blur, image, c, x, y))])),
            ];
            double distance = Distance(seen[0], seen[1]) / most;
            double colour = distance < 0.4 ? distance * 0.95 / 0.4 : 0.95 + 0.05 * (distance - 0.4) / 0.6;
            double feature = detectors.Max(filter =>
                Math.Abs(Strength(filter, opponents[0]) - Strength(filter, opponents[1]))
            );
            return Math.Pow(colour, 1 - Math.Sqrt(feature / Math.Sqrt(2)));

            double Strength((int X, int Y, double Weight)[] filter, Image image) =>
                double.Hypot(
                    Apply(filter, image, 0, x, y),
                    Apply([.. filter.Select(tap => (tap.Y, tap.X, tap.Weight))], image, 0, x, y)
                ) / 116;
        }
    }

    private static Image Opponent(Image light) => new(light.Width, light.Height, (c, x, y) =>
        {
            double[] xyz =
            [
                .. Cie.Xyz([.. light[x, y].Select(value => Math.Clamp(value, 0, 1))])
                    .Zip(White, (value, white) => value / white),
            ];
            return ((double[])[116 * xyz[1] - 16, 500 * (xyz[0] - xyz[1]), 200 * (xyz[1] - xyz[2])])[c];
        });

    private static double[] Rgb(double[] opponent)
    {
        double y = (opponent[0] + 16) / 116;
        double[] xyz = [(y + opponent[1] / 500) * White[0], y, (y - opponent[2] / 200) * White[2]];
        return [.. XyzToRgb.Select(row => Math.Clamp(row.Zip(xyz, (a, b) => a * b).Sum(), 0, 1))];
    }

    private static double Distance(double[] first, double[] second)
    {
        (double[] a, double[] b) = (Cie.Lab(first), Cie.Lab(second));
        return Math.Pow(
            Math.Abs(a[0] - b[0]) + 0.01 * double.Hypot(a[0] * a[1] - b[0] * b[1], a[0] * a[2] - b[0] * b[2]),
            0.7
        );
    }

    /// <summary>The positive weights sum to 1, and the negative ones to −1.</summary>
    private static (int X, int Y, double Weight)[] Filter(int reach, Func<int, int, double> weight)
    {
        (int X, int Y, double Weight)[] taps =
        [
            .. from x in Enumerable.Range(-reach, 2 * reach + 1)
            from y in Enumerable.Range(-reach, 2 * reach + 1)
            where weight(x, y) != 0
            select (x, y, weight(x, y)),
        ];
        return
        [
            .. taps.GroupBy(tap => tap.Weight > 0)
                .SelectMany(side =>
                    side.Select(tap => tap with { Weight = tap.Weight / Math.Abs(side.Sum(other => other.Weight)) })
                ),
        ];
    }

    private static double Apply((int X, int Y, double Weight)[] filter, Image image, int c, int x, int y) =>
        filter.Sum(tap =>
            tap.Weight * image[c, Math.Clamp(x + tap.X, 0, image.Width - 1), Math.Clamp(y + tap.Y, 0, image.Height - 1)]
        );
}
