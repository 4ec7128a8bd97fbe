using static Fsc.Tests.Card;

namespace Fsc.Tests;

/// <summary>Lost frames are damage. A complaint in FFmpeg's log is not.</summary>
[Outside]
public sealed class DamageTests : IDisposable
{
    private const string Clip = "-f lavfi -i testsrc2=size=160x96:rate=25 -frames:v 50 ";
    private const string H264 = Clip + "-c:v libx264 -g 10 -sc_threshold 0 -bf 0 -qp 10";
    private const int PacketBytes = 188;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_webcams_short_segment_is_no_damage()
    {
        byte[] jpeg = File.ReadAllBytes(scratch.FFmpeg(Clip + "-frames:v 1", "a.jpg"));
        scratch.Write(
            "a.mjpeg",
            [.. Enumerable.Repeat(StillFiles.WithSegment(jpeg, 0xE0, [0, 0]), 5).SelectMany(bytes => bytes)]
        );
        List<string> warnings = [];

        Assert.Equal(
            5,
            (
                await EncodeAll(scratch.FFmpeg("-f mjpeg -i a.mjpeg -c copy", "a.avi"), new() { Warn = warnings.Add })
            ).Count
        );
        Assert.Empty(warnings);
    }

    [Fact]
    public async Task A_capture_may_start_between_key_frames()
    {
        byte[] whole = File.ReadAllBytes(scratch.FFmpeg(H264, "a.ts"));
        int cut = whole.Length / PacketBytes / 10 * PacketBytes;

        Assert.Equal(40, (await EncodeAll(scratch.Write("b.ts", whole[cut..]))).Count);
    }

    [Fact]
    public async Task Transport_streams_may_be_joined()
    {
        byte[] part = File.ReadAllBytes(scratch.FFmpeg(H264, "a.ts"));

        Assert.Equal(100, (await EncodeAll(scratch.Write("b.ts", [.. part, .. part]))).Count);
    }

    [Theory]
    [InlineData("a.mp4", H264 + " -movflags +faststart")]
    [InlineData("a.mkv", H264)]
    [InlineData("a.webm", Clip + "-c:v libvpx -deadline realtime")]
    [InlineData("a.avi", Clip + "-c:v mjpeg")]
    public async Task A_file_that_is_cut_short_is_damaged(string name, string arguments)
    {
        byte[] whole = File.ReadAllBytes(scratch.FFmpeg(arguments, name));
        string path = scratch.Write(name, whole[..(whole.Length * 2 / 3)]);
        List<string> warnings = [];

        Assert.Contains(
            "damaged or cut short",
            (await Assert.ThrowsAsync<FscException>(() => EncodeAll(path))).Message,
            StringComparison.Ordinal
        );
        Assert.InRange((await EncodeAll(path, new() { IgnoreDamage = true, Warn = warnings.Add })).Count, 15, 45);
        Assert.Contains("damaged", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_broadcast_that_lost_a_stretch_is_damaged()
    {
        byte[] whole = File.ReadAllBytes(scratch.FFmpeg(H264, "a.ts"));
        int packets = whole.Length / PacketBytes;
        string path = scratch.Write(
            "b.ts",
            [.. whole[..(packets * 45 / 100 * PacketBytes)], .. whole[(packets * 70 / 100 * PacketBytes)..]]
        );

        Assert.Contains(
            "damaged",
            (await Assert.ThrowsAsync<FscException>(() => EncodeAll(path))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_sequence_with_a_picture_that_cannot_be_read_is_damaged()
    {
        scratch.FFmpeg(Clip + "-frames:v 4", "f%d.png");
        scratch.Write("f3.png", File.ReadAllBytes(scratch["f3.png"])[..40]);

        await Assert.ThrowsAsync<FscException>(() => EncodeAll(scratch["f%d.png"]));
    }
}
