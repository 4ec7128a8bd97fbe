using System.Diagnostics;

namespace Fsc.Tests;

/// <summary>Output devices, LED drivers and the panel's timing.</summary>
public sealed class DeviceTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_crc_has_its_catalogued_check_value() => Assert.Equal(0xF4, Crc8.Of("123456789"u8));

    [Fact]
    public void Tlc5940_bytes_follow_the_data_sheet()
    {
        // Red is OUT0 of the near chip, green its OUT15, and blue OUT14 of the far one.
        RunInfo run = RunOf(
            """
            {
              "panel": { "width": 16, "height": 4 },
              "backlight": { "channels": [[0, 15, 30]], "dotCorrection": [[1, 63, 42]] }
            }
            """,
            1
        );
        var planes = new FieldPlanes(run.Layout);
        planes.Bl[0] = 0x123;
        planes.Bl[1] = 0xABC;
        planes.Bl[2] = 0xDEF;
        using var stream = new MemoryStream();
        var device = new Tlc5940Output(stream);

        device.Start(run);
        device.Write(planes, default);
        device.Stop(RunOutcome.Failed);

        string correction = "02A0" + Zeros(20) + "FC" + Zeros(20) + "01";
        string grey = "000DEF" + Zeros(42) + "ABC" + Zeros(42) + "123";
        Assert.Equal(Zeros(96) + correction + grey + Zeros(96), Convert.ToHexString(stream.ToArray()));

        static string Zeros(int digits) => new('0', digits);
    }

    [Fact]
    public void Any_flipped_bit_or_torn_field_gives_the_safe_state()
    {
        var rows = new BacklightRows(
            RunOf("""{ "panel": { "width": 21, "height": 9 }, "backlight": { "columns": 3, "rows": 2 } }""", 3)
        );
        ushort[] drives = [.. Frames.Floats(18).Select(drive => (ushort)(1 + 4000 * drive))];
        ushort[] found = new ushort[18];
        byte[] sound = new byte[21 * rows.Count];
        byte[] later = new byte[sound.Length];
        rows.Write(drives, 2, 7, sound);
        rows.Write(drives, 2, 8, later);

        Assert.Equal("A50007010203000300020C0064", Convert.ToHexString(sound, 0, 13));
        Assert.Equal(2, rows.Read(sound, found));
        Assert.Equal(drives, found);
        Assert.Null(rows.Read([.. sound[..42], .. later[42..]], found));
        for (int bit = 0; bit < 8 * sound.Length; bit++)
        {
            drives.CopyTo(found, 0);
            Assert.Null(
                rows.Read([.. sound.Select((value, i) => (byte)(i == bit / 8 ? value ^ 1 << bit % 8 : value))], found)
            );
            Assert.Equal(0, found.Max());
        }
    }

    [Outside]
    [Theory]
    [InlineData("stencil", "none", 8)]
    [InlineData("lpd", "none", 10)]
    [InlineData("max", "rgb", 8)]
    [InlineData("max", "rgb", 12)]
    [InlineData("max", "rgbw", 8)]
    [InlineData("max", "rgbw", 16)]
    public void Every_file_device_holds_the_same_codes(string method, string filters, int bits)
    {
        scratch.Write(
            "d.json",
            $$"""
            {
              "panel": { "filters": "{{filters}}", "bits": {{bits}} },
              "backlight": { "columns": 5, "rows": 3, "bits": 16 }
            }
            """
        );
        string[] outputs = ["-o", "folder", "-o", "a%d.mkv", "-o", "png:p%d"];
        Tool.RunIn(scratch, ["encode", "pattern:scene,size=67x41,frames=7", "-m", method, "-d", "d.json", .. outputs])
            .Succeeded();
        using Recording folder = StoredRecording.Open(scratch["folder"]);
        using Recording file = StoredRecording.Open(scratch["a%d.mkv"]);
        FieldPlanes expected = new(folder.Run.Layout);
        FieldPlanes found = new(file.Run.Layout);

        Assert.Equal(folder.Run.Display, file.Run.Display);
        Assert.Equal(folder.Times, file.Times);
        foreach (int index in (int[])[1, 6, 0])
        {
            folder.Read(index, expected);
            file.Read(index, found);
            Assert.Equal(
                [.. expected.LcCodes(), .. expected.BlCodes()],
                (int[])[.. found.LcCodes(), .. found.BlCodes()]
            );
        }

        var pictures = new FieldPictures(expected.Layout);
        using FileStream png = File.OpenRead(
            scratch.FFmpeg($"-i p%%d/field-%06d.png -pix_fmt {pictures.PixelFormat} -f rawvideo", "png.raw")
        );
        pictures.Read(png, found.Lc);
        Assert.Equal(expected.LcCodes(), found.LcCodes());
        Assert.Equal(
            $"0,0,0,0,1,{expected.Bl[3]},{expected.Bl[4]},{expected.Bl[5]}",
            File.ReadLines(scratch["p%d/backlight.csv"]).ElementAt(2)
        );
    }

    [Fact]
    public void A_closed_pipe_is_a_failure_and_the_leds_go_dark()
    {
        Needs.Unix();
        using Process tool = Tool.Start(
            Tool.Host,
            [Tool.Assembly, "encode", "pattern:bars", "-m", "rgb", "-o", "tlc5940:leds", "-o", "-", "--allow-flashing"],
            scratch.Folder
        );
        tool.StandardOutput.BaseStream.ReadExactly(new byte[1000]);
        tool.StandardOutput.Close();

        Assert.Contains("pipe", tool.StandardError.ReadToEnd(), StringComparison.Ordinal);
        tool.WaitForExit();
        Assert.Equal(1, tool.ExitCode);
        byte[] packet = File.ReadAllBytes(scratch["leds"])[^(9 + 3456)..];
        Assert.Equal(
            ("A55A470203000D80", 0, 0),
            (Convert.ToHexString(packet, 0, 8), (int)packet[8..^1].Max(), (int)Crc8.Of(packet))
        );
    }

    [Fact]
    public void The_budget_is_chens_and_an_impossible_one_is_refused()
    {
        var timing = new PanelTiming { Addressing = 1.2, Settling = 1 };

        Assert.Equal(1.967, timing.Budget(240).Flash, 0.001);
        Assert.Equal(2.867, (timing with { ScanRows = 4 }).Budget(240).Flash, 0.001);
        Assert.Contains(
            "1.97 ms",
            Tool.Run("timing", "-d", "fsc-32", "-m", "stencil").Succeeded().Output,
            StringComparison.Ordinal
        );
        string tooSlow = scratch.Write("d.json", """{ "timing": { "addressing": 3, "settling": 2 } }""");
        Tool.Run("timing", "-d", tooSlow, "-m", "stencil").Refused(2, "too slow");
    }

    [Fact]
    public void On_a_slow_panel_yellow_drifts_towards_cyan_and_overdrive_halves_the_error()
    {
        var slow = new DisplayModel
        {
            Timing = new()
            {
                Addressing = 1.2,
                Settling = 1,
                Response = 4,
            },
        };
        Frame yellow = Frames.Paint(1, 1, (_, _) => (1, 1, 0));
        Frame scene = Frames.Scene(96, 64);
        float[] seen = yellow.See(new SequentialRgb { Overdrive = false }, slow, new(), evaluator =>
            evaluator.Read(Sight.StillEye)
        );

        // The middle row, in steps of a microsecond. It is written at 0, and lit from 1.6 ms until 0.6 ms before its
        // next writing. Two frames let it settle, and the third is measured.
        const int Period = 5556;
        const int LightOn = 1600;
        const int LightOff = Period - 600;
        double ratePerStep = 0.001 * Math.Log(9) / 4;
        double[] commands = [1, 1, 0];
        double state = 0;
        double[] expected = new double[3];
        for (int step = 0; step < 9 * Period; step++)
        {
            int field = step / Period % 3;
            state += (commands[field] - state) * ratePerStep;
            if (step >= 6 * Period && step % Period is >= LightOn and < LightOff)
                expected[field] += state / (LightOff - LightOn);
        }

        Close.All(expected, seen, 0.002);
        Assert.True(seen[0] < seen[1] - 0.1 && seen[2] > 0.1);
        Assert.InRange(
            scene.Measure(new SequentialRgb(), slow).Error,
            0,
            0.5 * scene.Measure(new SequentialRgb { Overdrive = false }, slow).Error
        );
        Assert.Equal(
            scene.Measure(new Stencil(), new()).Breakup,
            scene.Measure(new Stencil(), new() { Timing = new() { Addressing = 1 } }).Breakup
        );
    }

    private static RunInfo RunOf(string json, int fields)
    {
        DisplayModel display = DisplayModel.Parse(json);
        return new(display, new(display, fields), "mine", new Dictionary<string, string>());
    }
}
