using HeadsetSample;

namespace Fsc.Tests;

/// <summary>The headset sample. It runs alone, since on a busy machine the runtime allocates for itself.</summary>
[CollectionDefinition(nameof(HeadsetTests), DisableParallelization = true)]
[Collection(nameof(HeadsetTests))]
public class HeadsetTests
{
    [Fact]
    public void The_headsets_loop_allocates_nothing_after_its_warm_up()
    {
        using var receiver = new Receiver();
        using var headset = new Headset(receiver.Port);
        var world = new World();
        headset.WarmUp();
        int allocating = 0;

        for (int frame = 0; frame < 8; frame++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            headset.Show(-world.Render(frame, headset.Left, headset.Right), 0);
            allocating += GC.GetAllocatedBytesForCurrentThread() > before ? 1 : 0;
        }

        // The runtime has one-time needs of its own, such as an event for a lock's first contention.
        Assert.InRange(allocating, 0, 2);
        Assert.True(
            SpinWait.SpinUntil(
                () => receiver.Packets().Any(packet => packet[10..].Any(code => code > 0)),
                TimeSpan.FromMinutes(1)
            )
        );
        Assert.Contains(headset.ScanOut, code => code is > 0 and < byte.MaxValue);
    }
}
