namespace Fsc.Benchmarks;

/// <summary>What each shape of PSF costs the whole process, beside a Gaussian.</summary>
internal static class SpreadCosts
{
    private const int Frames = 30;

    public static void Write(Markdown page)
    {
        (string Name, PointSpread Psf)[] shapes =
        [
            ("`sech`", new SechSpread(1)),
            ("`lorentzian`, Hammer's", new LorentzianSpread(1, Exponent: 1)),
            ("`lorentzian`, Chen's", new LorentzianSpread(1)),
            (
                "`gaussians` of widths 0.7, 1.5 and 6",
                new GaussianSumSpread(
                    new([
                        [0.7, 1],
                        [1.5, 0.2],
                        [6, 0.01],
                    ])
                )
            ),
            (
                "`gaussians` of widths 0.2 and 4",
                new GaussianSumSpread(
                    new([
                        [0.2, 1],
                        [4, 0.002],
                    ])
                )
            ),
            ("`measured`: Chen's, out to 6 zones", Measured(noise: 0)),
            ("The same with 1% of noise", Measured(noise: 0.01)),
        ];
        page.Heading(2, "Shapes of PSF");
        page.Paragraph($"`encode` of {Frames} frames of 1080p by `optimal-3` on 64×36 zones, from start to exit.");
        List<string[]> rows = [];
        foreach ((string name, PointSpread psf) in shapes)
        {
            (double seconds, double gaussian) = WholeProcess.MedianRound(
                () => Encode(psf),
                () => Encode(new GaussianSpread(1))
            );
            rows.Add([name, $"{seconds:F1}", $"{seconds / gaussian:F2}"]);
        }

        page.Table(["Shape", "Seconds", "Times a Gaussian's"], rows, textColumns: 1);
    }

    private static MeasuredSpread Measured(double noise)
    {
        const int SamplesPerPitch = 10;
        const int Half = 6 * SamplesPerPitch;
        var psf = new LorentzianSpread(1);
        var random = new Random(1);
        double[] places = [.. Enumerable.Range(-Half, 2 * Half + 1).Select(i => (double)i / SamplesPerPitch)];
        return new(
            [new([.. places.Select(y => Array.ConvertAll(places, x => psf.At(x, y) * Gain()))])],
            SamplesPerPitch
        );

        double Gain() => MathNet.Numerics.Distributions.Normal.Sample(random, 1, noise);
    }

    private static double Encode(PointSpread psf)
    {
        string display = Path.Combine(Clip.Folder, "psf.json");
        File.WriteAllText(
            display,
            new DisplayModel
            {
                Backlight = new()
                {
                    Columns = 64,
                    Rows = 36,
                    Psf = psf,
                },
            }.ToJson()
        );
        return Tool.Run("encode", Clip.Of(), "-o", "null", "--frames", $"{Frames}", "-d", display).Seconds;
    }
}
