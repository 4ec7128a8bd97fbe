namespace Fsc.Tests;

/// <summary>The pictures that a controller is given, read back from their files.</summary>
public sealed class PanelFormTests : IDisposable
{
    private const string Still = "encode pattern:scene,size=64x36,frames=1 -m optimal-3:first-steps=5 -d d.json";

    private readonly Scratch scratch = new();

    public PanelFormTests() => scratch.Write("d.json", """{"backlight": {"columns": 4, "rows": 2}}""");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Each_form_holds_the_planes_exactly()
    {
        string outputs = string.Concat(
            Enum.GetValues<PanelForm>().Select(form => $" -o panel:{Names.Spell(form)}:{form}.mkv")
        );
        Tool.RunIn(scratch, $"{Still} -o r --allow-flashing{outputs}".Split(' ')).Succeeded();
        using var recording = Recording.Open(scratch["r"]);
        var planes = new FieldPlanes(recording.Run.Layout);
        recording.Read(0, planes);
        byte[] lc = planes.Lc.ToArray();
        const int Pixels = 64 * 36;

        Assert.Equal(lc.SelectMany(code => (byte[])[code, code, code]), Rgb(PanelForm.Plain));
        Assert.Equal(Enumerable.Range(0, 3 * Pixels).Select(i => lc[i % 3 * Pixels + i / 3]), Rgb(PanelForm.Channels));

        // A row of 64 pixels fills 22 RGB pixels, with two samples to spare.
        Assert.Equal(lc.Chunk(64).SelectMany(row => (byte[])[.. row, 0, 0]), Rgb(PanelForm.Mono));
        Close.All(
            [.. planes.BlCodes().Select(code => 255 * Math.Pow(code / 4095.0, 1 / 2.2))],
            Rgb(PanelForm.Backlight),
            0.5
        );
        ushort[] drives = new ushort[4 * 2 * 3];
        Assert.Equal(
            2,
            new BacklightRows(recording.Run).Read(
                [.. Rgb(PanelForm.Rows).Where((_, i) => i % 3 == 0).Skip(2 * Pixels)],
                drives
            )
        );
        Assert.Equal(planes.BlPlane(2).ToArray(), drives);

        byte[] Rgb(PanelForm form) =>
            File.ReadAllBytes(scratch.FFmpeg($"-i {form}.mkv -pix_fmt rgb24 -f rawvideo", "raw"));
    }

    [Fact]
    public void Only_forms_that_show_fields_in_turn_need_consent()
    {
        Run($"{Still} -o panel:channels:a.png").Succeeded();
        Run("encode pattern:ramp,size=64x36 -m max -o panel:plain:b.png -o panel:backlight:c.mkv").Succeeded();
        Run($"{Still} -o panel:mono:d.mkv").Refused(2, "seizures");
        Run("encode pattern:ramp,size=64x36 -m stencil -o panel:channels:e.png").Refused(2, "three fields");
        Run($"{Still} -o panel:channels:f.mp4").Refused(2, "must stay exact");

        Assert.Equal(["a.png", "b.png", "c.mkv", "d.json"], scratch.Entries);

        Outcome Run(string line) => Tool.RunIn(scratch, line.Split(' '));
    }
}
