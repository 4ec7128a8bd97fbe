namespace Fsc.Kernels;

/// <summary>An eye for each place of the picture, which follows what is there, up to a top speed.</summary>
/// <remarks>It takes the motion that is given with a frame. Without any, it estimates it.</remarks>
internal sealed class FollowingEye(Workspace memory, DisplayModel display, PlaneLayout layout, EyeMotion eye)
{
    // A flash's smear is sampled about once for each pixel that the eye can move, up to this limit.
    private const int MostSamples = 16;

    private readonly float topSpeed = (float)EyeMotion.SpeedOf(eye.TopSpeed, display);
    private readonly (View<float> Times, double LongestFlash) flashes = FlashesOf(
        memory,
        new(display, layout.Fields),
        eye
    );
    private (float Scale, float Ahead) pace = (1, 0);
    private (MotionTracker Tracker, View<float> Vectors, View<float> Confidences)? estimate;
    private MotionGrid motion;

    public GivenMotion Given { get; } = new(memory);

    /// <summary>Whether the motion of the frame on show was estimated.</summary>
    public bool IsEstimated { get; private set; }

    /// <summary>Gets the motion of the next frame.</summary>
    /// <remarks>Without a showing, it is shown once, at its own time, a panel's frame after the last.</remarks>
    public void Look(PictureDecoder decoder, ShownFrame frame, FrameShowing? showing)
    {
        decoder.Begin(frame.Frame, frame.Format);
        MotionGrid? given = Given.Take(decoder);
        IsEstimated = given is null;
        motion = given ?? (showing is { IsRepeat: true } && estimate is not null ? motion : Estimate(decoder));
        double span = (IsEstimated ? showing?.Elapsed : showing?.Period) * display.FrameRate ?? 1;
        pace = ((float)(span > 0 ? 1 / span : 0), (float)(showing?.Age * display.FrameRate ?? 0));
    }

    /// <summary>Adds one of <paramref name="frames"/> frames to a picture, the newest first.</summary>
    public void Gather(
        View<float> fields,
        View<float> target,
        int age,
        int frames,
        View<int> fixatedField,
        View<float> picture
    )
    {
        int samples = Math.Clamp((int)Math.Ceiling(topSpeed * flashes.LongestFlash / layout.Fields), 1, MostSamples);
        var path = new Path(age, 1f / frames, pace.Scale, pace.Ahead, samples, topSpeed);
        memory.Engine.Launch(
            new GatherKernel(fields, target, picture, motion, fixatedField, flashes.Times, layout, path),
            layout.Width,
            layout.Height
        );
    }

    /// <summary>Each flash's place and length, where a mean field's length is 1.</summary>
    private static (View<float>, double) FlashesOf(Workspace memory, FieldSchedule schedule, EyeMotion eye)
    {
        double[] lengths = [.. Enumerable.Range(0, schedule.Fields).Select(field => eye.FlashOf(schedule, field))];
        return (
            memory.Upload<float>([
                .. lengths.SelectMany((length, field) => (float[])[(float)schedule.Place(field), (float)length]),
            ]),
            lengths.Max()
        );
    }

    private MotionGrid Estimate(PictureDecoder decoder)
    {
        int columns = FieldShifts.BlocksIn(layout.Width);
        int rows = FieldShifts.BlocksIn(layout.Height);
        (MotionTracker tracker, View<float> vectors, View<float> confidences) = estimate ??= (
            new(memory, decoder),
            memory.Allocate<float>(2 * columns * rows),
            memory.Allocate<float>(columns * rows)
        );
        memory.Engine.LaunchEach(new BlockMotion.ExportKernel(tracker.Next(), vectors, confidences), columns * rows);
        (int width, int height) = (columns * FieldShifts.Block, rows * FieldShifts.Block);
        return new(vectors, columns, rows, (width, height), new(0, 0, width, height));
    }

    /// <summary>
    /// When the eye looks at one frame, and how much that frame counts. The scale takes its motion to one of the
    /// panel's frames, and the eye is so many of those ahead of the picture's own time.
    /// </summary>
    internal readonly record struct Path(int Age, float Gain, float Scale, float Ahead, int Samples, float TopSpeed);

    /// <summary>Where the eye would look past the screen, it is given the target itself.</summary>
    internal readonly struct GatherKernel(
        View<float> fields,
        View<float> target,
        View<float> picture,
        MotionGrid motion,
        View<int> fixatedField,
        View<float> flashes,
        PlaneLayout layout,
        Path path
    ) : IKernel
    {
        private readonly int width = layout.Width;
        private readonly int height = layout.Height;
        private readonly int fieldCount = layout.Fields;

        // A float holds an offset exactly only under 2²⁴.
        private readonly int mostRows = (1 << 24) / layout.Width - 2;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int pixels = width * height;
            int index = y * width + x;
            motion.At(x, y, out T right, out T down);
            right *= path.Scale;
            down *= path.Scale;
            T share = (T)path.TopSpeed / T.Max(LaneMath.Length(right, down), path.TopSpeed + Floors.Divisor);
            right *= share;
            down *= share;
            Rgb<T> seen = default;
            T outside = 0f;
            for (int field = 0; field < fieldCount; field++)
            {
                for (int sample = 0; sample < path.Samples; sample++)
                {
                    // In frames, from the middle of the flash that the eye is fixed on.
                    float inFlash = T.Read(flashes, 2 * field + 1) * ((sample + 0.5f) / path.Samples - 0.5f);
                    float place = T.Read(flashes, 2 * field) - T.Read(flashes, 2 * T.Read(fixatedField, 0));
                    float time = (place + inFlash) / fieldCount - path.Age + path.Ahead;
                    if (time == 0)
                    {
                        seen += Rgb<T>.Load(fields, 3 * field * pixels + index, pixels);
                        continue;
                    }

                    T column = T.MulAdd(right, time, T.Index + x);
                    T row = T.MulAdd(down, time, y);
                    T insideColumn = T.AtMost(T.AtLeast(column, 0f), width - 1);
                    T insideRow = T.AtMost(
                        T.AtLeast(row, Math.Max(0, y - mostRows)),
                        Math.Min(height - 1, y + mostRows)
                    );
                    outside = T.Max(outside, T.Max(T.Abs(column - insideColumn), T.Abs(row - insideRow)));
                    seen += Sample(3 * field * pixels + y * width, insideColumn, insideRow - y);
                }
            }

            seen *= (T)(1f / path.Samples);
            Rgb<T> wanted = Rgb<T>.Load(target, index, pixels);
            seen = new(
                T.IfLess(0.5f, outside, wanted.R, seen.R),
                T.IfLess(0.5f, outside, wanted.G, seen.G),
                T.IfLess(0.5f, outside, wanted.B, seen.B)
            );
            Rgb<T> before = path.Age == 0 ? default : Rgb<T>.Load(picture, index, pixels);
            before.Plus(seen, path.Gain).Store(picture, index, pixels);
        }

        /// <summary>A field's light at a column, and so many rows from the one that starts at an index.</summary>
        [MethodImpl(AggressiveOptimization)]
        private Rgb<T> Sample<T>(int start, T column, T rowsDown)
            where T : struct, ILanes<T>
        {
            T left = T.Floor(column);
            T top = T.Floor(rowsDown);
            T across = column - left;
            T along = rowsDown - top;

            // A neighbour of no weight may not exist, so the same pixel stands for it.
            T first = T.MulAdd(top, width, left);
            T beside = T.IfLess(0f, across, 1f, 0f);
            T below = first + T.IfLess(0f, along, width, 0f);
            int pixels = width * height;
            return new(
                Between(start, first, below, beside, across, along),
                Between(start + pixels, first, below, beside, across, along),
                Between(start + 2 * pixels, first, below, beside, across, along)
            );
        }

        [MethodImpl(AggressiveInlining)]
        private T Between<T>(int start, T first, T below, T beside, T across, T along)
            where T : struct, ILanes<T>
        {
            T upper = T.Gather(fields, start, first);
            T lower = T.Gather(fields, start, below);
            upper = T.MulAdd(T.Gather(fields, start, first + beside) - upper, across, upper);
            lower = T.MulAdd(T.Gather(fields, start, below + beside) - lower, across, lower);
            return T.MulAdd(lower - upper, along, upper);
        }
    }
}
