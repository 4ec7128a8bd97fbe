using System.Text.Json.Nodes;

namespace Fsc.Core;

/// <summary>The keys of backlight.psf, read and written.</summary>
internal static class SpreadJson
{
    // A row of an image may be 0, 1, 2 by chance, but hardly go on like that.
    private const int MostColumnsAsData = 4;

    // The keys of each shape. Write gives their values in the same order.
    private static readonly Dictionary<string, string[]> Keys = new()
    {
        ["gaussian"] = ["width"],
        ["gaussians"] = ["terms"],
        ["super-gaussian"] = ["width", "exponent"],
        ["sech"] = ["width"],
        ["window"] = ["width", "halfWindow"],
        ["box"] = [],
        ["lorentzian"] = ["width", "exponent", "power"],
        ["measured"] = ["images", "samplesPerPitch", "normalise"],
    };

    public static PointSpread Read(JsonSection json, string? folder)
    {
        string shape = json.Choice("shape", Keys.Keys) ?? "gaussian";
        json.Allow(["shape", "aspect", .. Keys[shape]]);
        double width = json.Number("width") ?? 1;
        PointSpread psf = shape switch
        {
            "gaussian" => new GaussianSpread(width),
            "gaussians" => new GaussianSumSpread(
                json.Table("terms", folder) ?? throw json.Wrong("terms", "pairs of [width, weight]")
            ),
            "super-gaussian" => new SuperGaussianSpread(width, json.Number("exponent") ?? 2),
            "sech" => new SechSpread(width),
            "window" => new WindowSpread(width, json.Number("halfWindow") ?? 0.5),
            "box" => new BoxSpread(),
            "lorentzian" => new LorentzianSpread(width, json.Number("exponent") ?? 2, json.Number("power") ?? 2),
            _ => new MeasuredSpread(
                [
                    .. json.Tables("images", folder)
                        .Select(image => image.Columns > MostColumnsAsData ? image.WithoutColumnNumbers() : image),
                ],
                json.Number("samplesPerPitch") ?? throw json.Wrong("samplesPerPitch", "a number")
            )
            {
                Normalise = json.Flag("normalise") ?? true,
            },
        };
        return psf with { Aspect = json.Number("aspect") ?? 1 };
    }

    public static JsonObject Write(PointSpread psf)
    {
        (string Shape, JsonNode[] Values) found = psf switch
        {
            GaussianSpread gaussian => ("gaussian", [gaussian.Width]),
            GaussianSumSpread sum => ("gaussians", [JsonSection.Rows(sum.Terms)]),
            SuperGaussianSpread super => ("super-gaussian", [super.Width, super.Exponent]),
            SechSpread sech => ("sech", [sech.Width]),
            WindowSpread window => ("window", [window.Width, window.HalfWindow]),
            BoxSpread => ("box", []),
            LorentzianSpread lorentzian => ("lorentzian", [lorentzian.Width, lorentzian.Exponent, lorentzian.Power]),
            MeasuredSpread measured => (
                "measured",
                [
                    new JsonArray([.. measured.Images.Select(image => JsonSection.Rows(image))]),
                    measured.SamplesPerPitch,
                    measured.Normalise,
                ]
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(psf)),
        };
        return JsonSection.Object([
            ("shape", found.Shape),
            .. Keys[found.Shape].Zip<string, JsonNode?>(found.Values),
            ("aspect", psf.Aspect == 1 ? null : psf.Aspect),
        ]);
    }
}
