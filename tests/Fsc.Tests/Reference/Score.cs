namespace Fsc.Tests.Reference;

/// <summary>The four standard figures, straight from their definitions.</summary>
public readonly record struct Score(double Error, double ErrorP99, double Breakup, double Power)
{
    /// <summary>The eye moves to the right, at a speed in pixels a frame.</summary>
    public static Score Of(Frame frame, FieldPlanes planes, DisplayModel display, double speed = 24)
    {
        Image target = Decoding.ToLinear(frame);
        Image[] fields = Optics.Emitted(planes, display);
        double[] errors = [.. Differences(target, Image.Sum(fields), 0).Order()];
        double rank = 0.99 * (errors.Length - 1);
        return new(
            errors.Average(),
            double.Lerp(errors[(int)rank], errors[(int)Math.Ceiling(rank)], rank % 1),
            Differences(target, Retina(fields, speed), (int)Math.Ceiling(speed)).DefaultIfEmpty().Average(),
            Optics.Drives(planes, display).Sum(drives => drives.Values.Average())
        );
    }

    public static Score Mean(IReadOnlyList<Score> scores) =>
        new(
            scores.Average(s => s.Error),
            scores.Average(s => s.ErrorP99),
            scores.Average(s => s.Breakup),
            scores.Average(s => s.Power)
        );

    /// <summary>The field with the most luminance.</summary>
    public static int Brightest(Image[] fields)
    {
        return fields.Index().MaxBy(field => Luminance(field.Item)).Index;

        static double Luminance(Image field) =>
            Cie.Xyz([.. field.Values.Chunk(field.Width * field.Height).Select(plane => plane.Sum())])[1];
    }

    /// <summary>What a moving eye sees: each field is shifted by its time from the brightest one.</summary>
    /// <remarks>Times are in frames. Where none are given, the fields are evenly spaced.</remarks>
    public static Image Retina(Image[] fields, double speed, double speedDown = 0, double[]? times = null)
    {
        times ??= [.. fields.Select((_, index) => (double)index / fields.Length)];
        int anchor = Brightest(fields);
        return Image.Sum([.. fields.Select(Shifted)]);

        Image Shifted(Image field, int index)
        {
            double right = speed * (times[index] - times[anchor]);
            double down = speedDown * (times[index] - times[anchor]);
            Func<int, int, double>[] planes = [.. Enumerable.Range(0, 3).Select(Plane)];
            return new(field.Width, field.Height, (c, x, y) =>
                Sampling.Bilinear(x + right, y + down, field.Width, field.Height, planes[c])
            );

            Func<int, int, double> Plane(int colour) => (x, y) => field[colour, x, y];
        }
    }

    /// <summary>CIEDE2000 at each pixel, but for a margin at the left and the right.</summary>
    public static IEnumerable<double> Differences(Image target, Image seen, int margin)
    {
        for (int y = 0; y < target.Height; y++)
        {
            for (int x = margin; x < target.Width - margin; x++)
                yield return Cie.DeltaE(target[x, y], seen[x, y]);
        }
    }
}
