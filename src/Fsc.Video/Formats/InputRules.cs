using static System.FormattableString;

namespace Fsc.Video;

/// <summary>How a file is read: the format of its frames, and what must be done to put them upright.</summary>
internal sealed class InputRules
{
    private readonly FactList facts = new();

    public InputRules(MediaTags tags, InputOptions options)
    {
        options.Validate();
        (PixelFormat stored, string storedName) = PixelStorage.Of(tags.PixelFormat);
        (int width, int height) = tags.Window.SizeIn(tags.Width, tags.Height);
        string whole = tags.Window == default ? "" : Invariant($", of frames of {tags.Width}×{tags.Height}");
        facts.Add(new("size", Invariant($"{width}×{height}{whole}"), FactOrigin.Tagged));
        Stated<double>? statedAspect =
            tags.AspectFactor == 1
                ? tags.PixelAspect
                : new((tags.PixelAspect?.Value ?? 1) * tags.AspectFactor, "stream");
        string alphaNote = stored.Alpha && storedName == tags.PixelFormat ? ", over black" : "";
        facts.Add(new("pixels", tags.PixelFormat + alphaNote, FactOrigin.Tagged));
        Orientation? turned = options.Rotation is int degrees ? Orientation.Clockwise(degrees) : null;
        Orientation = facts.Decide("rotate", turned, tags.Orientation, default, turn => $"{turn}");
        Interlaced = facts.Decide("scan", options.Interlaced, tags.Interlaced, false, yes =>
            yes ? "interlaced" : "progressive"
        );
        double aspect = facts.Decide("pixel-aspect", options.PixelAspect, statedAspect, 1, value =>
            Invariant($"{value:0.####}")
        );

        // Turned on its side, 4:2:2 has no layout of its own. Over black, premultiplied colours need no alpha.
        PixelFormat pixels = stored with
        {
            Layout = Orientation.Transpose && stored.Layout == PixelLayout.Yuv422 ? PixelLayout.Yuv444 : stored.Layout,
            Alpha = stored.Alpha && !(tags.IsPremultiplied && stored.Bits < 32),
        };
        PixelFormatName = pixels == stored ? storedName : PixelStorage.NameOf(pixels);
        ColourEncoding colour = new ColourRules(tags, pixels, options, facts).Decide();
        if (pixels.IsYuv)
            colour = colour with { Siting = Orientation.Move(colour.Siting) };
        Format = Orientation.Transpose
            ? new(height, width, pixels, colour) { PixelAspect = 1 / aspect }
            : new(width, height, pixels, colour) { PixelAspect = aspect };
        Format.ByteCount(); // Throws for a size that is too large.
    }

    /// <summary>The format of the frames, once they are upright.</summary>
    public FrameFormat Format { get; }

    /// <summary>The layout to ask FFmpeg for.</summary>
    public string PixelFormatName { get; }

    public Orientation Orientation { get; }

    public bool Interlaced { get; }

    public IReadOnlyList<InputFact> Facts => facts.All;
}
