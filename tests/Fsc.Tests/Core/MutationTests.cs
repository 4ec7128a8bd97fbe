using System.Text;

namespace Fsc.Tests;

/// <summary>Whatever is done to a file, our own parsers read it or refuse it cleanly.</summary>
public sealed class MutationTests : IDisposable
{
    // No file here is over a few kilobytes, so none has a right to more.
    private const long MostBytes = 64 << 20;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Displays()
    {
        foreach (string name in DisplayModel.BuiltInNames)
        {
            Mutate<FscException>(
                Encoding.UTF8.GetBytes((DisplayModel.Load(name) with { Source = null }).ToJson()),
                bytes => DisplayModel.Load(scratch.Write("d.json", bytes))
            );
        }
    }

    [Fact]
    public void Tables() =>
        Mutate<FscException>("Panel 7\r\ncode;\"cd/m2\"\r\n0;0,12\r\n128;41,5\r\n255;200\r\n"u8.ToArray(), bytes =>
            MeasuredTable.Load(scratch.Write("t.csv", bytes))
        );

    [Fact]
    public void Tables_with_heads_and_remarks() =>
        Mutate<FscException>(
            "# Rig\nzone,blue,green,red,note\n1,1.5,2,3,ok\n0,4,5,6,\"a, b\"\n"u8.ToArray(),
            bytes => NumberCsv.Parse(Encoding.UTF8.GetString(bytes), "t"),
            3000
        );

    [Fact]
    public void Argyll_readings() =>
        Mutate<FscException>(
            Encoding.UTF8.GetBytes(MeasurementTests.Ti3),
            bytes => Cgats.Greys(Encoding.UTF8.GetString(bytes), "t"),
            3000
        );

    [Fact]
    public void Tables_with_axes() =>
        Mutate<FscException>(
            ",0,1,2\n0,4,5,6\n1,7,8,9\n2,1,1,3\n"u8.ToArray(),
            bytes => NumberCsv.Parse(Encoding.UTF8.GetString(bytes), "t"),
            3000
        );

    [Fact]
    public void Numpy_pictures_and_tables() =>
        Mutate<FscException>(StillFiles.Npy("<f4", "3, 5", new byte[60]), bytes =>
        {
            ReadAll(OwnReaders.TryOpen(scratch.Write("a.npy", bytes), new(), default)!);
            MeasuredTable.Load(scratch["a.npy"]);
        });

    [Fact]
    public void Studies() =>
        Mutate<FscException>(
            Encoding.UTF8.GetBytes(
                new Study
                {
                    Inputs = ["pattern:bars"],
                    Methods = [new SequentialRgb()],
                    Zones = [(2, 2)],
                    Speeds = [4],
                }.ToJson()
            ),
            bytes => Study.Load(scratch.Write("s.json", bytes))
        );

    [Theory]
    [InlineData("a.png")]
    [InlineData("a.jpg")]
    [InlineData("a.tif")]
    [InlineData("a.webp")]
    [InlineData("a.exr")]
    [InlineData("a.dpx")]
    [InlineData("a.avif")]
    [InlineData("a.mov")]
    [InlineData("a.mkv")]
    public void Headers(string name)
    {
        Assert.SkipWhen(
            name == "a.avif" && !scratch.Ask("-muxers").Contains(" avif ", StringComparison.Ordinal),
            "this FFmpeg writes no AVIF"
        );
        byte[] file = File.ReadAllBytes(scratch.FFmpeg("-f lavfi -i color=size=16x16 -frames:v 1" + Card.Srgb, name));
        byte[] exif = StillFiles.Exif(6);
        file = name switch
        {
            "a.png" => StillFiles.WithChunk(
                StillFiles.WithChunk(file, "eXIf", exif),
                "iCCP",
                [.. "p\0\0"u8, 0x78, 1, 3, 0]
            ),
            "a.jpg" => StillFiles.WithSegment(
                StillFiles.WithSegment(file, 0xE1, [.. "Exif\0\0"u8, .. exif]),
                0xE2,
                [.. "ICC_PROFILE\0"u8, 1, 1, .. ColourCardTests.AdobeProfile()]
            ),
            "a.webp" => StillFiles.WithExif(file, 16, 16, exif),
            _ => file,
        };

        // A header is never refused: what is damaged in it becomes a warning.
        Assert.Equal(
            0,
            CountRefusals<FscException>(
                file,
                bytes =>
                {
                    StillHeader.Read(new MemoryStream(bytes));
                    ContainerColour.MayBeStated(new MemoryStream(bytes));
                    ContainerTracks.Read(new MemoryStream(bytes));
                },
                3000
            )
        );
    }

    [Fact]
    public void Float_maps() =>
        Mutate<FscException>(
            [.. "PF\n2 1\n-1.0\n"u8, .. new byte[24]],
            bytes => ReadAll(new PfmSource("a", new MemoryStream(bytes), new())),
            3000
        );

    [Fact]
    public void Names_of_raw_files() =>
        Mutate<FscException>(
            "a_96x64_50fps_422_10bit"u8.ToArray(),
            bytes => RawFormat.Of(Encoding.UTF8.GetString(bytes) + ".yuv", new()),
            3000
        );

    [Fact]
    public void Lines_of_ffmpegs_log() =>
        Assert.Equal(
            0,
            CountRefusals<FscException>(
                """
            [Parsed_showinfo_0 @ 0x1] [info] config in time_base: 1/25, frame_rate: 25/1
            [Parsed_showinfo_0 @ 0x1] [info] n: 0 pts: 0 fmt:yuv420p sar:1/1 s:96x64 i:P
            [Parsed_showinfo_0 @ 0x1] [info]   side data - MaxCLL=1000, MaxFALL=400
            [Parsed_showinfo_0 @ 0x1] [info]   color_range:tv color_space:bt709
            """u8.ToArray(),
                bytes =>
                    Array.ForEach(
                        [.. Encoding.UTF8.GetString(bytes).Split('\n').Select(LogLine.Parse)],
                        new FrameLog(hasSecondFilter: false).Add
                    ),
                3000
            )
        );

    [Fact]
    public void Profiles() =>
        Mutate<InvalidDataException>(ColourCardTests.AdobeProfile(), bytes => IccProfile.Parse(bytes), 3000);

    [Fact]
    public void Radiance_pictures()
    {
        // One row in run-length coding by channel, and one as a pixel with a repeat count.
        byte[] codedRow = [2, 2, 0, 8, 136, 9, 136, 9, 136, 9, 1, 128, 135, 127];
        byte[] repeatedRow = [9, 9, 9, 128, 1, 1, 1, 7];

        Mutate<FscException>(
            [
                .. "#?RADIANCE\nEXPOSURE=2\nCOLORCORR=1 2 1\nPIXASPECT=2\n"u8,
                .. "PRIMARIES=.64 .33 .3 .6 .15 .06 .31 .33\n\n-Y 2 +X 8\n"u8,
                .. codedRow,
                .. repeatedRow,
            ],
            bytes => ReadAll(new RadianceSource("a", new MemoryStream(bytes), new())),
            3000
        );
    }

    [Fact]
    public void Y4m_streams() =>
        Mutate<FscException>(
            [.. "YUV4MPEG2 W2 H2 F25:1 A1:1 C420p10\nFRAME\n"u8, .. new byte[12]],
            bytes => ReadAll(FrameSource.OpenY4m(new MemoryStream(bytes))),
            3000
        );

    [Fact]
    public void Own_planes()
    {
        scratch.Write("d.json", "{}");
        Tool.RunIn(scratch, "encode pattern:patch,size=4x4,frames=2 -o r -m rgb -d d.json".Split(' ')).Succeeded();
        Mutate<FscException>(File.ReadAllBytes(scratch["r/bl.npy"]), bytes =>
        {
            scratch.Write("r/bl.npy", bytes);
            var files = new PlaneFiles(scratch["r"], new());
            files.ReadBacklight(files.Frames - 1, new ushort[3 * files.Fields]);
        });
    }

    [Theory, InlineData("recording.json"), InlineData("lc.npy"), InlineData("bl.npy")]
    public void Recordings(string file)
    {
        scratch.Write("d.json", "{}");
        Tool.RunIn(scratch, "encode pattern:patch,size=4x4,frames=2 -o r -m rgb -d d.json".Split(' ')).Succeeded();
        Mutate<FscException>(File.ReadAllBytes(scratch[$"r/{file}"]), bytes =>
        {
            scratch.Write($"r/{file}", bytes);
            using var recording = Recording.Open(scratch["r"]);
            recording.Read(recording.Frames - 1, new(recording.Run.Layout));
        });
    }

    private static void ReadAll(FrameSource source)
    {
        using (source)
        {
            for (var frame = new Frame(source.Format); source.Read(frame, default); ) { }
        }
    }

    private static void Mutate<TRefusal>(byte[] sound, Action<byte[]> read, int count = 400)
        where TRefusal : Exception => Assert.InRange(CountRefusals<TRefusal>(sound, read, count), 1, count - 1);

    private static int CountRefusals<TRefusal>(byte[] sound, Action<byte[]> read, int count)
        where TRefusal : Exception
    {
        // This is a guard against a parser that never ends, far above the second or so that they all take.
        Task<int> run = Task.Factory.StartNew(
            () => ReadMutations<TRefusal>(sound, read, count),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        return run.WaitAsync(TimeSpan.FromMinutes(2)).GetAwaiter().GetResult();
    }

    private static int ReadMutations<TRefusal>(byte[] sound, Action<byte[]> read, int count)
        where TRefusal : Exception
    {
        read(sound);
        var random = new Random(1);
        int refused = 0;
        for (int i = 0; i < count; i++)
        {
            int at = random.Next(sound.Length);
            int other = random.Next(sound.Length);

            // Cut short, spliced, a random byte, a piece of syntax put in, or a byte from elsewhere in the file.
            byte[] changed = random.Next(5) switch
            {
                0 => sound[..at],
                1 => [.. sound[..at], .. sound[other..]],
                2 => [.. sound[..at], (byte)random.Next(256), .. sound[(at + 1)..]],
                3 => [.. sound[..at], "-0.e9\"{[,"u8[random.Next(9)], .. sound[at..]],
                _ => [.. sound[..at], sound[other], .. sound[(at + 1)..]],
            };
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(() => read(changed));
            Assert.True(
                GC.GetAllocatedBytesForCurrentThread() - before < MostBytes,
                $"mutation {i} took too much memory"
            );
            Assert.True(error is null or TRefusal, $"mutation {i}: {error}");
            refused += error is null ? 0 : 1;
        }

        return refused;
    }
}
