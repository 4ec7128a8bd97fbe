using System.Diagnostics;
using System.Globalization;
using HeadsetSample;

// A headset's loop. The LED packets go to a receiver in this process, and nothing is shown on any screen.
int frames = args is [string count] ? int.Parse(count, CultureInfo.InvariantCulture) : 270;
using var lamp = new LoopbackLamp();
using var headset = new Headset(lamp.Port);

// The kernels are compiled on another thread, while the application loads what it needs.
Task warmUp = Task.Run(headset.WarmUp);
var world = new World();
await warmUp;

double[] milliseconds = new double[frames];
long allocated = GC.GetAllocatedBytesForCurrentThread();
for (int frame = 0; frame < frames; frame++)
{
    float turn = world.Render(frame, headset.Left, headset.Right);
    long start = Stopwatch.GetTimestamp();
    headset.Show(right: -turn, down: 0);
    milliseconds[frame] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
}

allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
double first = milliseconds[0];
Array.Sort(milliseconds);
Console.WriteLine($"First frame {first:F1} ms, median {milliseconds[frames / 2]:F1} ms, {allocated} bytes allocated.");
Console.WriteLine($"The lamp has had {lamp.Packets} packets.");
