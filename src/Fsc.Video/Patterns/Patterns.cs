using System.Numerics;

namespace Fsc.Video;

/// <summary>A pattern: its name, its usual length, and how it is made from its options and size.</summary>
internal sealed record Pattern(string Name, string Summary, int Frames, Func<PatternOptions, int, int, Animation> Make);

/// <summary>The built-in test patterns.</summary>
internal static class Patterns
{
    public static IReadOnlyList<Pattern> All { get; } =
    [
        new("scene", "A harbour at night that scrolls, with white, pale and vivid things in it.", 60, Harbour.Make),
        new("bars", "A bar that moves across; several colours (red+cyan) give one bar each.", 60, Bars),
        new("patch", "A square in the middle.", 1, Patch),
        new("ramp", "Every hue across; from white through the pure colour to black down.", 1, Ramp),
        new("mosaic", "Squares of random colours.", 1, Mosaic),
        new("sinusoid", "A sine of light across the screen.", 1, Sinusoid),
        new("corner-box", "White boxes in the four corners, or the same area in the middle.", 1, CornerBox),
        new("circles", "Two white discs that orbit the middle.", 25, Circles),
        new("pointer", "A small bright block that crosses a dark film fast.", 60, MousePointer.Make),
        new(
            "subtitles",
            "Text that appears, changes and goes on a dark film. Times are seconds.",
            75,
            SubtitledFilm.Make
        ),
        new("stars", "White and coloured stars that drift and twinkle. The period is seconds.", 60, StarField.Make),
        new("ticker", "Coloured text that scrolls over a dark film.", 60, Ticker.Make),
        new("fade", "The harbour fades to a colour or to film, and back. The period is seconds.", 120, Fade.Make),
        new("shake", "The harbour through a shaking camera. The period is seconds.", 60, CameraShake.Make),
        new("layers", "A balloon and the harbour behind it move differently, under a subtitle.", 60, Layers.Make),
        new("credits", "White names on black that scroll up.", 60, Screens.Credits),
        new("document", "Black text on white, with blue links, that scrolls up.", 60, Screens.Document),
        new("editor", "Coloured code on dark grey that scrolls up.", 60, Screens.Editor),
        new("dashboard", "Vivid bar charts on white that scroll up.", 60, Screens.Dashboard),
    ];

    private static Animation Bars(PatternOptions options, int width, int height)
    {
        Vector3[] colours = options.Colours("colour", "white");
        Vector3 background = options.Colour("background", "black");
        double barWidth = Math.Min(width, options.Number("width", 30, 0, Limits.Side));
        double speed = options.Speed("speed", 6);
        return Animation.Sliding(Paint, Animation.Rightwards(speed));

        Vector3 Paint(int x, int y, int frame)
        {
            // The share of the pixel that the bar covers, so that it can move by fractions of a pixel.
            double from = ((x - Math.Floor((width - barWidth) / 2) - speed * frame) % width + width) % width;
            double covered = Math.Clamp(barWidth - from, 0, 1) + Math.Clamp(from + 1 - width, 0, barWidth);
            return Vector3.Lerp(background, colours[y * colours.Length / height], (float)Math.Min(1, covered));
        }
    }

    private static Animation Patch(PatternOptions options, int width, int height)
    {
        Vector3 colour = options.Colour("colour", "white");
        Vector3 background = options.Colour("background", "black");
        int side = options.Whole("width", 60, 1, Limits.Side);
        return Animation.Still(
            (x, y, _) =>
                (uint)(x - (width - side) / 2) < side && (uint)(y - (height - side) / 2) < side ? colour : background
        );
    }

    private static Animation Ramp(PatternOptions options, int width, int height) =>
        Animation.Still(
            (x, y, _) =>
            {
                float hue = 6f * x / width;
                float down = 2 * (y + 0.5f) / height;

                // The hue runs from 0 to 6 round the colour hexagon, on which each channel is a clipped triangle.
                var triangles = new Vector3(Math.Abs(hue - 3) - 1, 2 - Math.Abs(hue - 2), 2 - Math.Abs(hue - 4));
                Vector3 pure = Vector3.Clamp(triangles, Vector3.Zero, Vector3.One);
                Vector3 signal = down < 1 ? Vector3.Lerp(Vector3.One, pure, down) : pure * (2 - down);
                return new(
                    (float)TransferCurve.Srgb.ToLinear(signal.X),
                    (float)TransferCurve.Srgb.ToLinear(signal.Y),
                    (float)TransferCurve.Srgb.ToLinear(signal.Z)
                );
            }
        );

    private static Animation Mosaic(PatternOptions options, int width, int height)
    {
        int cell = options.Whole("cell", 40, 1, Limits.Side);
        uint seed = options.Seed();
        float[] light = [.. Enumerable.Range(0, 256).Select(code => PatternOptions.Light(code).Z)];
        return Animation.Still(
            (x, y, _) =>
            {
                uint colour = Hash(Hash(Hash(seed) + (uint)(x / cell)) + (uint)(y / cell));
                return new(light[colour & 255], light[colour >> 8 & 255], light[colour >> 16 & 255]);
            }
        );
    }

    private static Animation Sinusoid(PatternOptions options, int width, int height)
    {
        Vector3 colour = options.Colour("colour", "white");
        double cycles = options.Number("cycles", 2, 0, Limits.Side);
        double speed = options.Speed("speed", 0);
        double phase = options.Number("phase", 0, -360, 360) / 180;
        return Animation.Sliding(
            (x, _, frame) =>
                colour * (float)(0.5 + 0.5 * double.SinPi(phase + 2 * cycles * (x + 0.5 - speed * frame) / width)),
            Animation.Rightwards(speed)
        );
    }

    private static Animation CornerBox(PatternOptions options, int width, int height)
    {
        double half = Math.Sqrt(options.Number("share", 0.1, 0, 1)) / 2;
        bool inMiddle = options.Choice("centre", "black", "white") == "white";
        return Animation.Still(
            (x, y, _) =>
            {
                double across = Math.Abs((x + 0.5) / width - 0.5);
                double down = Math.Abs((y + 0.5) / height - 0.5);
                bool isWhite = inMiddle ? Math.Max(across, down) < half : Math.Min(across, down) > 0.5 - half;
                return isWhite ? Vector3.One : Vector3.Zero;
            }
        );
    }

    private static Animation Circles(PatternOptions options, int width, int height)
    {
        double radius = options.Number("radius", 0.1, 0, 1) * height;
        double orbit = options.Number("orbit", 0.3, 0, 1) * height;
        double period = options.Number("period", 25, 1, 1e6);
        return new(Paint, Move);

        // Each half of the picture goes with its own disc.
        Vector2 Move(int x, int y, int frame)
        {
            (double sin, double cos) = double.SinCosPi(2 * frame / period);
            double speed = Math.CopySign(
                double.Tau * orbit / period,
                (x + 0.5 - width / 2.0) * cos + (y + 0.5 - height / 2.0) * sin
            );
            return new((float)(-speed * sin), (float)(speed * cos));
        }

        Vector3 Paint(int x, int y, int frame)
        {
            (double sin, double cos) = double.SinCosPi(2 * frame / period);
            double across = x + 0.5 - width / 2.0;
            double down = y + 0.5 - height / 2.0;
            double distance = Math.Min(
                double.Hypot(across - orbit * cos, down - orbit * sin),
                double.Hypot(across + orbit * cos, down + orbit * sin)
            );
            return new((float)Math.Clamp(radius - distance + 0.5, 0, 1));
        }
    }

    /// <summary>A hash, so that a seed gives the same picture in every release of .NET.</summary>
    /// <remarks>
    /// The shifts and multipliers are those of lowbias32 (github.com/skeeto/hash-prospector). Adding 2³² over the
    /// golden ratio keeps 0 from hashing to 0.
    /// </remarks>
    internal static uint Hash(uint value)
    {
        value = (value ^ (value >> 16)) * 0x7FEB352D + 0x9E3779B9;
        value = (value ^ (value >> 15)) * 0x846CA68B;
        return value ^ (value >> 16);
    }
}
