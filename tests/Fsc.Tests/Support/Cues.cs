using System.Globalization;
using static System.FormattableString;

namespace Fsc.Tests;

/// <summary>
/// Subtitle files for a picture of 96×64. Each cue is a box from (32, 40) to (64, 56), or words where a format has no
/// shapes.
/// </summary>
public static class Cues
{
    private static readonly Lazy<bool> CanDraw = new(() =>
    {
        using var scratch = new Scratch();
        scratch.Write("a.srt", Srt("H", (0, 1)));
        string[] arguments =
            "-f lavfi -i color=s=96x64,subtitles=a.srt,signalstats,metadata=print -frames:v 1 -f null -".Split(' ');
        Outcome outcome = Tool.RunProgram("ffmpeg", arguments, scratch.Folder);
        return outcome.Code == 0 && !outcome.Errors.Contains("YMAX=16\n", StringComparison.Ordinal);
    });

    public static void NeedText() => Needs.That(CanDraw.Value, "FFmpeg has no libass, or there is no font");

    public static string Srt(string text, params (double From, double To)[] times) =>
        string.Concat(
            times.Select((cue, i) => $"{i + 1}\n{Clock(cue.From, @"\,fff")} --> {Clock(cue.To, @"\,fff")}\n{text}\n\n")
        );

    /// <summary>The tags may set a colour or an opacity.</summary>
    public static string Ass(string tags, params (double From, double To)[] times)
    {
        NeedText();
        return """
                [Script Info]
                ScriptType: v4.00+
                PlayResX: 96
                PlayResY: 64
                YCbCr Matrix: TV.601

                [V4+ Styles]
                Format: Name, Fontname, Fontsize, PrimaryColour, Outline, Alignment
                Style: Default,No Such Font,16,&H00FFFFFF,0,7

                [Events]
                Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text

                """
            + string.Concat(
                times.Select(cue =>
                    $"Dialogue: 0,{Clock(cue.From, @"\.ff")},{Clock(cue.To, @"\.ff")},Default,,0,0,0,,"
                    + $"{{\\pos(32,40){tags}\\p1}}m 0 0 l 32 0 32 16 0 16\n"
                )
            );
    }

    /// <summary>A Blu-ray's presentation graphics, in white. Numbers are big-endian.</summary>
    public static byte[] Pgs(params (double From, double To)[] times)
    {
        const string Screen = "0060 0040 10";
        const string Window = "01 00 0020 0028 0020 0010";

        // Each row is a run of 32 pixels of colour 1, and the end of a line.
        string rows = string.Concat(Enumerable.Repeat("00A001 0000", 16));
        return
        [
            .. times.SelectMany(
                (cue, i) =>
                    (byte[])
                        [
                            .. Segment(
                                cue.From,
                                0x16,
                                Invariant($"{Screen} {2 * i:X4} 80 00 00 01 0000 00 00 0020 0028")
                            ),
                            .. Segment(cue.From, 0x17, Window),
                            .. Segment(cue.From, 0x14, "00 00 01 EB 80 80 FF"),
                            .. Segment(cue.From, 0x15, $"0000 00 C0 000054 0020 0010 {rows}"),
                            .. Segment(cue.From, 0x80, ""),
                            .. Segment(cue.To, 0x16, Invariant($"{Screen} {2 * i + 1:X4} 00 00 00 00")),
                            .. Segment(cue.To, 0x17, Window),
                            .. Segment(cue.To, 0x80, ""),
                        ]
            ),
        ];

        static byte[] Segment(double time, int type, string body)
        {
            body = body.Replace(" ", "", StringComparison.Ordinal);
            return Convert.FromHexString(
                Invariant($"5047{(int)Math.Round(90_000 * time):X8}00000000{type:X2}{body.Length / 2:X4}{body}")
            );
        }
    }

    private static string Clock(double seconds, string fraction) =>
        TimeSpan
            .FromMilliseconds(Math.Round(1000 * seconds))
            .ToString(@"hh\:mm\:ss" + fraction, CultureInfo.InvariantCulture);
}
