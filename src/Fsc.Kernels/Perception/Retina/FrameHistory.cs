namespace Fsc.Kernels;

/// <summary>The last few frames and their codes, kept on the device. They are far smaller than the light that they stand for.</summary>
internal sealed class FrameHistory(Workspace memory, int frames, int frameBytes, PlaneLayout layout)
{
    private readonly (View<byte> Frame, View<byte> Lc, View<ushort> Bl)[] slots =
        [.. Enumerable.Range(0, frames).Select(_ => (memory.Allocate<byte>(frameBytes), memory.Allocate<byte>(layout.LcBytes), memory.Allocate<ushort>(layout.BlCodes)))];

    private long added;

    public int Count => (int)Math.Min(added, slots.Length);

    public (View<byte> Frame, View<byte> Lc, View<ushort> Bl) this[int age] => slots[(added - 1 - age) % slots.Length];

    public void Add(View<byte> frame, View<byte> lc, View<ushort> bl)
    {
        added++;
        Copy(frame, this[0].Frame);
        Copy(lc, this[0].Lc);
        Copy(bl.Cast<byte>(), this[0].Bl.Cast<byte>());
    }

    private void Copy(View<byte> source, View<byte> destination) => memory.Engine.Launch(new CopyKernel(source, destination), source.Length);

    internal readonly struct CopyKernel(View<byte> source, View<byte> destination) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> => T.Store(destination, x, T.Load(source, x));
    }
}
