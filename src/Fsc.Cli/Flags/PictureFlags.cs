using System.Drawing;

namespace Fsc.Cli;

/// <summary>The flags that say how a picture is drawn.</summary>
internal sealed class PictureFlags
{
    private readonly Option<int?> frame = Choices.Whole(
        "--frame",
        "N",
        "The frame to draw, counted from 0. [default: 0]",
        0
    );
    private readonly Option<Rectangle?> crop = Choices.Parsed<Rectangle>(
        "--crop",
        "X,Y,W,H",
        "Draw only these pixels of the panel.",
        "four whole numbers such as 100,50,320,180",
        text =>
            OptionText.Wholes(text, least: 0, ',') is [int x, int y, > 0 and int width, > 0 and int height]
                ? new(x, y, width, height)
                : null
    );
    private readonly Option<Metric?> metric = Choices.Of<Metric>(
        "--metric",
        "The colour difference of the heat maps. [default: ciede2000]"
    );
    private readonly Option<double?> scale = Choices.Number(
        "--scale",
        "DELTA_E",
        "The difference at which a heat map's colours end.",
        1e-6,
        1e6
    );

    public Symbol[] All => [frame, crop, metric, scale];

    public int? Frame(ParseResult parsed) => parsed.GetValue(frame);

    public SceneView Style(ParseResult parsed) =>
        new(Sight.MovingEye)
        {
            Crop = parsed.GetValue(crop),
            Metric = parsed.GetValue(metric) ?? default,
            Scale = parsed.GetValue(scale),
        };
}
