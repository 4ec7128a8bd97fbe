namespace Fsc.Kernels;

/// <summary>Takes the drives evenly from where they were to where a changed method puts them.</summary>
/// <remarks>
/// What fades is the difference in the first frame. So the drives go on following the picture, with no lag.
/// </remarks>
internal sealed class DriveFade(Workspace memory, int fields, int zones)
{
    /// <summary>
    /// The last drives before the change; and from the first frame on, how far above the new ones they were.
    /// </summary>
    private readonly View<float> offsets = memory.Allocate<float>(3L * fields * zones);
    private readonly View<float> faded = memory.Allocate<float>(3L * fields * zones);
    private int frames;
    private int frame;

    public bool IsOn => frame < frames;

    /// <summary>Starts a fade that reaches the new drives in its last frame.</summary>
    public void Begin(View<float> lastDrives, int length)
    {
        memory.Engine.Launch(new CopyFloats(lastDrives, offsets), offsets.Length);
        (frame, frames) = (0, length);
    }

    public void End() => frames = 0;

    public void StartFrame() => frame = Math.Min(frame + 1, frames);

    /// <returns>The drives, with those of a set of fields faded.</returns>
    public View<float> Apply(View<float> drives, int fieldMask)
    {
        float share = 1 - (float)frame / frames;
        memory.Engine.Launch(
            new Kernel(drives, offsets, faded, 3 * zones, fieldMask, frame == 1 ? 1 : 0, share),
            3 * zones,
            fields
        );
        return faded;
    }

    internal readonly struct Kernel(
        View<float> drives,
        View<float> offsets,
        View<float> faded,
        int fieldSize,
        int fieldMask,
        float isFirst,
        float share
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            if ((fieldMask >> y & 1) == 0)
                return;
            int at = y * fieldSize + x;
            T drive = T.Load(drives, at);
            T offset = T.Load(offsets, at) - drive * isFirst;
            T.Store(offsets, at, offset);
            T.Store(faded, at, T.MulAdd(offset, share, drive));
        }
    }
}
