using System.Numerics;
using System.Runtime.InteropServices;

namespace Fsc.Core;

/// <summary>The check on a frame that is to be measured against.</summary>
internal static class TargetSamples
{
    /// <summary>An encoder takes NaN for black, so a picture of NaN would be scored as shown perfectly.</summary>
    public static void RequireNoNaN(ReadOnlySpan<byte> frame, FrameFormat format)
    {
        PixelFormat pixels = format.Pixels;
        if (!pixels.IsFloat || (!pixels.IsHalf && !HasNaN(MemoryMarshal.Cast<byte, float>(frame))))
            return;
        ReadOnlySpan<Half> halves = MemoryMarshal.Cast<byte, Half>(frame);
        ReadOnlySpan<float> floats = MemoryMarshal.Cast<byte, float>(frame);
        bool hasUnusedFourth = pixels.PlaceOf(0).Step == 4 && !pixels.Alpha;
        for (int i = 0; i < frame.Length / pixels.SampleBytes; i++)
        {
            if ((pixels.IsHalf ? Half.IsNaN(halves[i]) : float.IsNaN(floats[i])) && !(hasUnusedFourth && i % 4 == 3))
                throw new FscException("The frame holds NaN, so there is no target to measure against.");
        }
    }

    private static bool HasNaN(ReadOnlySpan<float> samples)
    {
        ReadOnlySpan<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(samples);
        foreach (Vector<float> vector in vectors)
        {
            if (!Vector.EqualsAll(vector, vector))
                return true;
        }

        return samples[(vectors.Length * Vector<float>.Count)..].Contains(float.NaN);
    }
}
