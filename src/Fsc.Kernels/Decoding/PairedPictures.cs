namespace Fsc.Kernels;

/// <summary>
/// Two eyes' frames as one for the planner, which takes rows from each by turns. Its plan then suits both.
/// </summary>
internal sealed class PairedPictures(Workspace memory, IFramePictures left, IFramePictures right) : IFramePictures
{
    private readonly List<Pair> pairs = [];

    public (int Width, int Height) Size => left.Size;

    public (FrameFormat Format, DecodedArea Area) Placement => left.Placement;

    /// <summary>Its pixels must keep their places, so each row is only one eye's.</summary>
    public LazyPicture Whole(string reason) => Of(left.Whole(reason), right.Whole(reason), rowShift: 0);

    public LazyPicture Sample(PictureDetail detail) => Of(left.Sample(detail), right.Sample(detail), rowShift: 1);

    public LazyPicture Extremes(PictureDetail detail) => Of(left.Extremes(detail), right.Extremes(detail), rowShift: 1);

    public LumaPlane? Luma() => null;

    /// <summary>Notes that both eyes have their next frames.</summary>
    public void Begin()
    {
        foreach (Pair pair in pairs)
            pair.Begin(default);
    }

    private Pair Of(LazyPicture first, LazyPicture second, int rowShift)
    {
        if (pairs.Find(known => known.IsOf(first, rowShift)) is Pair pair)
            return pair;
        pairs.Add(new(memory, first, second, rowShift));
        pairs[^1].Begin(default);
        return pairs[^1];
    }

    /// <summary>Row y is row y >> rowShift of one of the eyes.</summary>
    internal readonly struct Kernel(Picture left, Picture right, Picture result, int rowShift) : IRowKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int start, int end, int y)
            where T : struct, ILanes<T>
        {
            // The parity of y's bits chooses the eye. So whatever step a planner takes through the rows, it sees both.
            int parity = y;
            for (int bits = 8; bits > 0; bits /= 2)
                parity ^= parity >> bits;
            if ((parity & 1) == 0)
                Copy<T>(left, start, end, y);
            else
                Copy<T>(right, start, end, y);
        }

        [MethodImpl(AggressiveInlining)]
        private void Copy<T>(Picture eye, int start, int end, int y)
            where T : struct, ILanes<T>
        {
            Picture to = result;
            for (int x = start; x < end; x += T.Count)
                to.StoreCodes(x, y, eye.LoadCodes<T>(x, y >> rowShift));
        }
    }

    private sealed class Pair(Workspace memory, LazyPicture first, LazyPicture second, int rowShift)
        : LazyPicture(new(memory, first.Picture.Width, first.Picture.Height << rowShift))
    {
        private (IPendingRows? First, IPendingRows? Second) undecoded;

        public override bool FillsPicture => true;

        public bool IsOf(LazyPicture eye, int shift) => (eye, shift) == (first, rowShift);

        public override IPendingRows? TakePending()
        {
            IPendingRows? rows = base.TakePending();
            if (rows is not null)
                undecoded = (first.TakePending(), second.TakePending());
            return rows;
        }

        public override void Decode()
        {
            undecoded.First?.Decode();
            undecoded.Second?.Decode();
            memory.Engine.Sweep(KernelFor(Picture), Picture.Width, Picture.Height);
        }

        public override void Decode<T>(in Picture destination, int top, int bottom)
        {
            (int eyeTop, int eyeBottom) = (top >> rowShift, ((bottom - 1) >> rowShift) + 1);
            undecoded.First?.Decode<T>(first.Picture, eyeTop, eyeBottom);
            undecoded.Second?.Decode<T>(second.Picture, eyeTop, eyeBottom);
            KernelLoop.RunWithTail<T, Kernel>(KernelFor(destination), 0, Picture.Width, top, bottom);
        }

        private Kernel KernelFor(in Picture destination) => new(first.Picture, second.Picture, destination, rowShift);
    }
}
