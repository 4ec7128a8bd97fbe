using System.Numerics;

namespace Fsc.Video;

/// <summary>Text on a dark film: a pause, each cue in turn with no pause between, and round again.</summary>
internal static class SubtitledFilm
{
    /// <summary>Where the last line ends, as a share of the picture's height.</summary>
    private const double Bottom = 0.92;

    public static Animation Make(PatternOptions options, int width, int height)
    {
        string[] texts = options.Texts("text", "Is anybody out there?+Only the harbour lights tonight.");
        Vector3[] colours = options.Colours("colour", "white");
        Lettering lettering = options.Letters();
        double show = options.Duration("show", 0.4, PatternOptions.ShortestCycle / 2);
        double pause = options.Duration("pause", 0.25, PatternOptions.ShortestCycle / 2);
        Animation background = DarkFilm.OrColour(options, "background", "film", width, height);
        TextLine[][] cues = [.. texts.Select(Lines)];
        int bottom = (int)(Bottom * height);
        return background.Behind(Paint, velocity: default);

        Vector3 Paint(int x, int y, int frame)
        {
            // The middle of the frame's time, so that rounding cannot move a change by a frame.
            double time = (frame + 0.5) % (pause + show * cues.Length) - pause;
            Vector3 light = background.Paint(x, y, frame);
            if (time < 0)
                return light;
            int cue = Math.Min((int)(time / show), cues.Length - 1);
            int down = y - bottom + cues[cue].Length * lettering.LineHeight;
            if (down < 0 || y >= bottom)
                return light;
            TextLine line = cues[cue][down / lettering.LineHeight];
            float covered = line[x - (width - line.Width) / 2, down % lettering.LineHeight];
            return Vector3.Lerp(light, colours[cue % colours.Length], covered);
        }

        TextLine[] Lines(string text) => [.. lettering.Wrap(text, width).Select(line => new TextLine(lettering, line))];
    }
}
