using System.Numerics;

namespace Fsc.Tests.Reference;

/// <summary>The light that a display emits, straight from its definition.</summary>
public static class Optics
{
    /// <summary>Every zone's weight at every pixel, with none left out.</summary>
    public static Image Backlight(Image drives, Backlight backlight, int width, int height)
    {
        if (backlight.Psf is not GaussianSpread { Aspect: 1 })
            return DirectSum(drives, (x, y) => backlight.Psf.At(x, y), width, height);

        // exp(−x² − y²) = exp(−x²) exp(−y²), which keeps whole photographs affordable.
        double spread = ((GaussianSpread)backlight.Psf).Width;
        double[][] across = GaussianWeights(width, drives.Width, spread);
        double[][] down = GaussianWeights(height, drives.Height, spread);
        var rows = new Image(width, drives.Height, (c, x, row) =>
            Dot(across[x], drives.Values.AsSpan((c * drives.Height + row) * drives.Width, drives.Width))
        );
        var light = new Image(width, height, (_, _, _) => 0);
        for (int c = 0; c < 3; c++)
        {
            for (int y = 0; y < height; y++)
            {
                for (int row = 0; row < drives.Height; row++)
                    AddScaled(Row(light, c, y), Row(rows, c, row), down[y][row]);
            }
        }

        return light;
    }

    /// <summary>The same as a plain double sum, for any PSF. The PSF takes distances in zone pitches.</summary>
    public static Image DirectSum(
        Image drives,
        Func<double, double, double> psf,
        int width,
        int height,
        bool normalise = true
    )
    {
        double[][] light = [.. Enumerable.Range(0, width * height).Select(i => LightAt(i % width, i / width))];
        return new(width, height, (c, x, y) => light[y * width + x][c]);

        double[] LightAt(int x, int y)
        {
            double[] sums = new double[3];
            double totalWeight = 0;
            for (int row = 0; row < drives.Height; row++)
            {
                for (int column = 0; column < drives.Width; column++)
                {
                    double weight = psf(Offset(x, width, column, drives.Width), Offset(y, height, row, drives.Height));
                    totalWeight += weight;
                    for (int c = 0; c < 3; c++)
                        sums[c] += weight * drives[c, column, row];
                }
            }

            return normalise ? Array.ConvertAll(sums, sum => sum / totalWeight) : sums;
        }
    }

    /// <summary>Each field's drives, with a pixel for each zone. Full drive is 1.</summary>
    public static Image[] Drives(FieldPlanes planes, DisplayModel display)
    {
        int[] codes = planes.BlCodes();
        int columns = planes.Layout.Columns;
        int rows = planes.Layout.Rows;
        double perCode = display.Backlight.Headroom / (Math.Pow(2, display.Backlight.Bits) - 1);
        return
        [
            .. Enumerable
                .Range(0, planes.Layout.Fields)
                .Select(field => new Image(columns, rows, (c, x, y) =>
                    perCode * codes[((field * rows + y) * columns + x) * 3 + c]
                )),
        ];
    }

    /// <summary>What each zone's LEDs give in each field. A white LED beside the colours takes the grey part.</summary>
    public static Image[] LedLight(FieldPlanes planes, DisplayModel display)
    {
        Image[] drives = Drives(planes, display);
        return display.Backlight.Gains is not MeasuredTable gains ? drives : [.. drives.Select(Lit)];

        Image Lit(Image field) => new(field.Width, field.Height, (c, x, y) =>
            {
                int zone = y * field.Width + x;
                double grey = gains.Columns == 4 ? field[x, y].Min() : 0;
                return (field[c, x, y] - grey) * gains[zone, c % gains.Columns] + grey * gains[zone, gains.Columns - 1];
            });
    }

    /// <summary>Each field's light, in the order shown.</summary>
    public static Image[] Emitted(FieldPlanes planes, DisplayModel display)
    {
        int[] codes = planes.LcCodes();
        int width = planes.Layout.Width;
        int height = planes.Layout.Height;
        int subpixels = planes.Layout.Subpixels;
        double leak = display.Panel.Contrast is double contrast ? 1 / contrast : 0;
        double top = Math.Pow(2, display.Panel.Bits) - 1;
        double[] transmittance =
        [
            .. Enumerable
                .Range(0, (int)top + 1)
                .Select(code => leak + (1 - leak) * Math.Pow(code / top, display.Panel.Gamma)),
        ];
        return [.. LedLight(planes, display).Select(Field)];

        Image Field(Image drives, int field)
        {
            Image light = Backlight(drives, display.Backlight, width, height);
            return new(width, height, (c, x, y) => light[c, x, y] * OfPixel(field, c, x, y));
        }

        // Without filters one cell serves all colours. On an RGBW panel the white cell carries half of each.
        double OfPixel(int field, int colour, int x, int y) =>
            subpixels switch
            {
                _ when display.Panel.FilterList is MeasuredTable filters => filters
                    .Column(colour)
                    .Select((share, subpixel) => share * OfCell(field, subpixel, x, y))
                    .Sum() / filters.Column(colour).Sum(),
                1 => OfCell(field, 0, x, y),
                3 => OfCell(field, colour, x, y),
                _ => (OfCell(field, colour, x, y) + OfCell(field, 3, x, y)) / 2,
            };

        double OfCell(int field, int subpixel, int x, int y) =>
            transmittance[codes[((field * subpixels + subpixel) * height + y) * width + x]];
    }

    /// <summary>What an eye at rest sees: the sum of the fields.</summary>
    public static Image Shown(FieldPlanes planes, DisplayModel display) => Image.Sum(Emitted(planes, display));

    /// <summary>From the centre of a zone to the centre of a pixel along one axis, in zone pitches.</summary>
    private static double Offset(int pixel, int pixels, int zone, int zones) =>
        (pixel + 0.5) * zones / pixels - zone - 0.5;

    /// <summary>For each pixel along one axis, the weights of all zones. They sum to 1.</summary>
    private static double[][] GaussianWeights(int pixels, int zones, double spread)
    {
        return [.. Enumerable.Range(0, pixels).Select(OfPixel)];

        double[] OfPixel(int pixel)
        {
            double[] weights = new double[zones];
            for (int zone = 0; zone < zones; zone++)
                weights[zone] = Math.Exp(-Math.Pow(Offset(pixel, pixels, zone, zones) / spread, 2));
            double sum = weights.Sum();
            return Array.ConvertAll(weights, weight => weight / sum);
        }
    }

    private static Span<double> Row(Image image, int colour, int y) =>
        image.Values.AsSpan((colour * image.Height + y) * image.Width, image.Width);

    private static double Dot(double[] weights, ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
            sum += weights[i] * values[i];
        return sum;
    }

    /// <summary>The tests spend much of their time here, so it works on vectors.</summary>
    private static void AddScaled(Span<double> sums, ReadOnlySpan<double> values, double weight)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= sums.Length; i += Vector<double>.Count)
            (new Vector<double>(sums[i..]) + weight * new Vector<double>(values[i..])).CopyTo(sums[i..]);
        for (; i < sums.Length; i++)
            sums[i] += weight * values[i];
    }
}
