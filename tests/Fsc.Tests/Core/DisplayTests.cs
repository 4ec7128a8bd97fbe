namespace Fsc.Tests;

public class DisplayTests
{
    [Fact]
    public void Absent_keys_take_their_defaults()
    {
        DisplayModel display = DisplayModel.Parse("{}");
        Assert.True(display.Panel is { Width: null, Filters: ColourFilters.None, Bits: 8, Gamma: 2.2, Leak: 0 });
        Assert.True(
            display.Backlight
                is { Leds: LedKind.Rgb, Columns: 1, Rows: 1, Bits: 12, Headroom: 1, Psf: GaussianSpread { Width: 1 } }
        );
        Assert.Equal(Primaries.Bt709, display.Primaries);
    }

    [Theory]
    [InlineData("study-fsc")]
    [InlineData("study-dimming")]
    public void The_study_displays_are_built_in_as_published(string name) =>
        Assert.Equal(
            DisplayModel.Load(Needs.Data($"../displays/{name}.json")) with
            {
                Source = null,
            },
            DisplayModel.Load(name) with
            {
                Source = null,
            }
        );

    [Fact]
    public void Every_value_survives_being_written_and_read()
    {
        var display = new DisplayModel
        {
            Name = "顯示器 \"7\"",
            Source = "measured",
            Panel = new()
            {
                Width = 1366,
                Height = 768,
                Filters = ColourFilters.Rgbw,
                Bits = 10,
                Gamma = 2.35,
                Contrast = 1200,
            },
            Backlight = new()
            {
                Leds = LedKind.White,
                Columns = 18,
                Rows = 10,
                Bits = 14,
                Headroom = 2,
                Psf = new GaussianSpread(0.7),
            },
            Primaries = Primaries.Bt709 with { Red = new(0.69, 0.3) },
        };
        Assert.Equal(display, DisplayModel.Parse(display.ToJson()));
        Assert.All(DisplayModel.BuiltInNames.Select(DisplayModel.Load), builtIn =>
            Assert.Equal(builtIn, DisplayModel.Parse(builtIn.ToJson()))
        );
    }

    [Theory]
    [InlineData("""{ "panel": { "gama": 2 } }""", "unknown key 'panel.gama'. Did you mean 'panel.gamma'?")]
    [InlineData("""{ "panel": { "bits": 17 } }""", "panel.bits must be from 1 to 16, not 17")]
    [InlineData("""{ "panel": { "bits": 8.5 } }""", "panel.bits must be a whole number")]
    [InlineData("""{ "panel": { "width": 100 } }""", "give both or neither")]
    [InlineData("""{ "panel": { "filters": "cmy" } }""", "must be none, rgb, rgbw, or a list")]
    [InlineData("""{ "backlight": { "columns": 1000, "rows": 1000 } }""", "65536")]
    [InlineData("""{ "backlight": { "psf": { "width": 0 } } }""", "backlight.psf.width")]
    [InlineData("""{ "name": "a", "Name": "b" }""", "given twice")]
    [InlineData("""{ "primaries": { "red": [0.3, 0.3], "green": [0.3, 0.3], "blue": [0.15, 0.06] } }""", "triangle")]
    [InlineData("{\n\"panel\" 3 }", "line 2")]
    [InlineData("[]", "one JSON object")]
    public void A_wrong_file_is_refused_by_key(string json, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<FscException>(() => DisplayModel.Parse(json)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void The_matrix_of_bt709_is_that_of_IEC_61966()
    {
        Matrix3 m = Primaries.Bt709.ToXyz();
        Close.All(
            [0.4124, 0.3576, 0.1805, 0.2126, 0.7152, 0.0722, 0.0193, 0.1192, 0.9505],
            [m.Row1.X, m.Row1.Y, m.Row1.Z, m.Row2.X, m.Row2.Y, m.Row2.Z, m.Row3.X, m.Row3.Y, m.Row3.Z],
            5e-5
        );
    }

    [Fact]
    public void White_stays_white_between_all_standards() => Assert.All(Primaries.Standards.Values, primaries =>
        {
            Triple white = primaries.To(Primaries.Bt709) * new Triple(1, 1, 1);
            Close.All([1, 1, 1], [white.X, white.Y, white.Z], 1e-12);
        });
}
