using System.Globalization;

namespace Fsc.Tests;

/// <summary>Measurements of LEDs, curves and PSFs, as instruments and scripts save them.</summary>
public sealed class MeasurementTests : IDisposable
{
    private const double Pitch = 5;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("x, y, light")]
    [InlineData("light, x, y")]
    [InlineData("x, y and XYZ")]
    [InlineData("a profile off centre")]
    [InlineData("a profile of one side")]
    [InlineData("pandas")]
    [InlineData("pandas with no index")]
    [InlineData("a sheet with axes")]
    [InlineData("NumPy")]
    public void A_gaussian_is_found_in_every_form(string form)
    {
        int[] axis = [.. Enumerable.Range(0, 25)];
        (int X, int Y)[] grid = [.. from y in axis from x in axis select (x, y)];
        string path = form switch
        {
            "x, y, light" => Csv("x,y,luminance", grid.Select(at => (double[])[at.X, at.Y, Spot(at.X, at.Y)])),
            "light, x, y" => Csv("Lv,x,y", grid.Select(at => (double[])[Spot(at.X, at.Y), at.X, at.Y])),
            "x, y and XYZ" => Csv("x,y,X,Y,Z", grid.Select(at => (double[])[at.X, at.Y, 1, Spot(at.X, at.Y), 2])),
            "a profile off centre" => Csv("position,luminance", axis.Select(x => (double[])[100 + x, Spot(x, 11)])),
            "a profile of one side" => Csv("distance,luminance", axis.Select(x => (double[])[x, Spot(x + 13, 11)])),
            "pandas" => Csv("," + string.Join(',', axis), axis.Select(y => (double[])[y, .. RowOf(y)])),
            "pandas with no index" => Csv(string.Join(',', axis), axis.Select(RowOf)),
            "a sheet with axes" => Csv(
                "mm," + string.Join(',', axis.Select(x => 2 * x - 9)),
                axis.Select(y => (double[])[50 - 2 * y, .. RowOf(y)])
            ),
            _ => scratch.Write(
                "a.npy",
                StillFiles.Npy("<f8", "25, 25", [.. axis.SelectMany(RowOf).SelectMany(BitConverter.GetBytes)])
            ),
        };

        PsfFit fit = PsfFit.All(MeasuredTable.Load(path), Pitch)[0];

        Close.Relative(0.8, Assert.IsType<GaussianSpread>(fit.Psf).Width, 0.002);

        static double Spot(double x, double y) =>
            Math.Round(300 * Math.Exp(-(Math.Pow(x - 13, 2) + Math.Pow(y - 11, 2)) / 16), 3);

        double[] RowOf(int y) => [.. axis.Select(x => Spot(x, y))];
    }

    [Theory, InlineData(0.0), InlineData(2e-5)]
    public void A_faint_halo_that_holds_much_of_the_light_is_kept(double noise)
    {
        // The halo has 0.001 × 5² of light against the core's 0.25², which is 29% of it all.
        var random = new Random(1);
        MeasuredTable picture = Picture(121, radius =>
            Math.Exp(-Math.Pow(radius / 0.25, 2))
            + 0.001 * Math.Exp(-Math.Pow(radius / 5, 2))
            + noise * (random.NextDouble() - 0.5)
        );

        IReadOnlyList<PsfFit> fits = PsfFit.All(picture, Pitch);

        MeasuredTable terms = Assert.IsType<GaussianSumSpread>(fits[0].Psf).Terms;
        Close.All([1, 1, 1], [terms[0, 0] / 0.25, terms[1, 0] / 5, terms[1, 1] / 0.001], 0.02);
        Assert.False(fits.Single(fit => fit.Shape == "gaussian").IsGood);
    }

    [Fact]
    public void Only_a_csv_file_can_have_pandas_column_numbers()
    {
        const string Rows = "[[0, 1, 2, 3, 4], [1, 5, 9, 5, 1], [0, 1, 2, 1, 0]]";
        scratch.Write("a.csv", "0,1,2,3,4\n1,5,9,5,1\n0,1,2,1,0");
        float[] values = [0, 1, 2, 3, 4, 1, 5, 9, 5, 1, 0, 1, 2, 1, 0];
        scratch.Write("a.npy", StillFiles.Npy("<f4", "3, 5", [.. values.SelectMany(BitConverter.GetBytes)]));

        Assert.Equal((3, 3, 2), (RowsOf(Rows), RowsOf("\"a.npy\""), RowsOf("\"a.csv\"")));

        int RowsOf(string image)
        {
            string psf = $$"""{ "shape": "measured", "samplesPerPitch": 2, "images": [{{image}}] }""";
            var display = DisplayModel.Load(scratch.Write("d.json", $$"""{ "backlight": { "psf": {{psf}} } }"""));
            return Assert.IsType<MeasuredSpread>(display.Backlight.Psf).Images[0].Rows;
        }
    }

    [Fact]
    public void A_photograph_that_clips_in_one_colour_is_fitted_from_the_rest_and_drawn()
    {
        double[] gains = [3, 0.9, 0.5];
        MeasuredTable spot = Picture(41, radius => Math.Exp(-Math.Pow(radius / 1.5, 2)));
        IEnumerable<byte> samples =
            from row in Enumerable.Range(0, 41)
            from light in spot.Row(row)
            from gain in gains
            select (byte)Math.Round(255 * Math.Min(1, gain * light));
        scratch.Write("spot.npy", StillFiles.Npy("|u1", "41, 41, 3", [.. samples]));

        Outcome outcome = Run("design fit-psf spot.npy --curve linear --samples-per-pitch 5 -o d.json").Succeeded();

        Close.Relative(
            1.5,
            Assert.IsType<GaussianSpread>(DisplayModel.Load(scratch["d.json"]).Backlight.Psf).Width,
            0.01
        );
        Assert.Contains("clipped", outcome.Errors, StringComparison.Ordinal);
        Assert.Contains("Fitted: gaussian", File.ReadAllText(scratch["d.psf.svg"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_measurement_that_no_psf_fits_is_refused_with_its_chart()
    {
        MeasuredTable ring = Picture(25, radius => Math.Exp(-Math.Pow((radius - 1.5) / 0.3, 2)));
        Csv("", Enumerable.Range(0, 25).Select(ring.Row));

        Run("design fit-psf a.csv --samples-per-pitch 5 -o d.json").Refused(1, "No PSF fits");

        Assert.Equal((false, true), (File.Exists(scratch["d.json"]), File.Exists(scratch["d.psf.svg"])));
    }

    [Theory, InlineData("X,Y,Z"), InlineData("XYZ_X,XYZ_Y (cd/m2),XYZ_Z"), InlineData("Lv,x,y")]
    public void Colorimeter_readings_are_split_into_the_leds(string heads)
    {
        // By the matrix of IEC 61966-2-1: an even zone, and one whose red is a quarter too bright. 63 / 1.25 is 50.4.
        double[][] zones =
        [
            [95.05, 100, 108.9],
            [95.05, 100, 108.9],
            [95.05 + 10.31, 100 + 5.315, 108.9 + 0.4825],
        ];
        Csv(heads, zones.Select(xyz => heads[0] == 'X' ? xyz : [xyz[1], xyz[0] / xyz.Sum(), xyz[1] / xyz.Sum()]));
        scratch.Write("d.json", """{ "backlight": { "columns": 3 } }""");

        Run("design dot-correction a.csv -d d.json -o even.json").Succeeded();

        Backlight even = DisplayModel.Load(scratch["even.json"]).Backlight;
        Assert.Equal(
            new([
                [63, 63, 63],
                [63, 63, 63],
                [50, 63, 63],
            ]),
            even.DotCorrection
        );
        Assert.Equal(1.25 * 50 / 63, even.Gains![2, 0], 1e-3);
    }

    [Theory]
    [InlineData("code,luminance\n0,0.2\n4,0.19\n51,5.99\n255,200")]
    [InlineData("code,luminance\n255,200\n51,5.99\n4,0.19\n0,0.2")]
    [InlineData("code,X,Y,Z\n0,1,0.2,3\n4,1,0.19,3\n51,2,5.99,4\n255,3,200,5")]
    [InlineData(Ti3)]
    public void A_curve_is_read_through_noise_and_from_any_meter(string text)
    {
        scratch.Write("curve.txt", text);

        Panel panel = DisplayModel
            .Load(scratch.Write("d.json", """{ "panel": { "filters": "rgb", "curve": "curve.txt" } }"""))
            .Panel;

        Close.All(
            [0.001, 0.001, 5.99 / 200, 5.99 / 200],
            [panel.Transmittance(0), panel.Transmittance(4), panel.Transmittance(51), panel.Transmittance(51, 2)],
            1e-9
        );
    }

    [Fact]
    public void A_curve_that_really_falls_is_refused_by_its_row() =>
        Assert.Contains(
            "from 40 to 30 in row 3, at code 128",
            Assert
                .ThrowsAny<FscException>(() =>
                    DisplayModel.Parse("""{ "panel": { "curve": [[0, 0], [64, 40], [128, 30], [255, 100]] } }""")
                )
                .Message,
            StringComparison.Ordinal
        );

    [Theory, InlineData(40, true), InlineData(1, false)]
    public void A_table_that_leaves_the_panel_unlit_gets_a_warning(int samplesPerPitch, bool warns)
    {
        scratch.Write(
            "d.json",
            $$"""{ "backlight": { "psf": { "shape": "measured", "samplesPerPitch": {{samplesPerPitch}}, "images": [[[1, 2, 1], [2, 4, 2], [1, 2, 1]]] } } }"""
        );

        string errors = Run("encode pattern:ramp,size=32x32 -m rgb -d d.json -o null").Succeeded().Errors;

        Assert.Equal(warns, errors.Contains("stay unlit", StringComparison.Ordinal));
    }

    [Theory, InlineData("1, 3, 1, 2", "rgb"), InlineData("1, 1, 3, 1, 2", "rgb"), InlineData("1, 3, 1, 2", "white")]
    public void Planes_with_their_channels_first_are_colours_or_get_a_warning(string shape, string leds)
    {
        scratch.Write("bl.npy", StillFiles.Npy("<u2", shape, [9, 0, 9, 0, 5, 0, 5, 0, 2, 0, 2, 0]));
        var display = DisplayModel.Parse(
            $$"""{ "panel": { "filters": "rgb" }, "backlight": { "columns": 2, "leds": "{{leds}}" } }"""
        );

        var files = new PlaneFiles(scratch.Folder, display);

        Assert.Equal(
            leds == "white" ? (3, true) : (1, false),
            (files.Fields, files.Caution?.Contains("channels", StringComparison.Ordinal) ?? false)
        );
    }

    /// <summary>Two readings of black, a red patch to pass over, and greys in no order.</summary>
    internal const string Ti3 = """
        CTI3
        DESCRIPTOR "A ramp"
        BEGIN_DATA_FORMAT
        SAMPLE_ID SAMPLE_LOC RGB_R RGB_G RGB_B XYZ_X XYZ_Y XYZ_Z
        END_DATA_FORMAT
        BEGIN_DATA
        1 "A 1" 100 100 100 95 100 109
        2 "A 2" 0 0 0 0.1 0.09 0.1
        3 "A 3" 100 0 0 41 21 2
        4 "A 4" 20 20 20 3 2.995 3
        5 "A 5" 0 0 0 0.1 0.11 0.1
        6 "A 6" 1.5686 1.5686 1.5686 0.1 0.098 0.1
        END_DATA
        """;

    private static MeasuredTable Picture(int side, Func<double, double> light) =>
        new([
            .. Enumerable
                .Range(0, side * side)
                .Select(i => light(double.Hypot(i % side - side / 2, i / side - side / 2) / Pitch))
                .Chunk(side),
        ]);

    private string Csv(string heads, IEnumerable<double[]> rows) =>
        scratch.Write(
            "a.csv",
            string.Join(
                '\n',
                rows.Select(row => string.Join(',', row.Select(value => value.ToString(CultureInfo.InvariantCulture))))
                    .Prepend(heads)
            )
        );

    private Outcome Run(string line) => Tool.RunIn(scratch, line.Split(' '));
}
