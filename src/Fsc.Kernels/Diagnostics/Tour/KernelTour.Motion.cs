namespace Fsc.Kernels;

internal static partial class KernelTour
{
    // Large enough for a pyramid of two levels, and no multiple of a block or a vector.
    private const int PanWidth = 278;
    private const int PanHeight = 150;

    private static TourStop[] Motions =>
        [
            new("motion estimation", EstimateMotion),
            Compensate(
                "estimated, through a lag",
                new Optimal3
                {
                    FirstSteps = 2,
                    Steps = 1,
                    Motion = MotionCompensation.Estimate,
                },
                Slow(Unfiltered, 3)
            ),
            Compensate(
                "given, on 10 bits",
                new Stencil { Motion = MotionCompensation.Given },
                WithPanel(new() { Bits = 10 })
            ),
        ];

    /// <summary>Grey patches that move right and up. The last frame has its samples in another format.</summary>
    private static Frame Pan(int index)
    {
        const int Side = 7;
        PixelFormat pixels = new(index == 3 ? PixelLayout.Grey : PixelLayout.Yuv420);
        var frame = new Frame(new(PanWidth, PanHeight, pixels, ColourEncoding.Bt709)) { MayChangeFormat = true };
        float[] shades = Noise(PanWidth * PanHeight);
        frame.Data.Span.Fill(120);
        for (int i = 0; i < shades.Length; i++)
        {
            frame.Data.Span[i] = (byte)(
                16
                + 219 * shades[(i / PanWidth + 5 * index) / Side * PanWidth + (i % PanWidth + 11 * (4 - index)) / Side]
            );
        }
        return frame;
    }

    private static float[] EstimateMotion(Engine engine)
    {
        using var estimator = new MotionEstimator(engine, Pan(0).Format);
        int blocks = estimator.Columns * estimator.Rows;
        float[] result = new float[3 * blocks];
        for (int index = 0; index < 3; index++)
            estimator.Estimate(Pan(index).Data.Span, result.AsSpan(0, 2 * blocks), result.AsSpan(2 * blocks));
        return result;
    }

    private static TourStop Compensate(string name, SequentialMethod method, DisplayModel display) =>
        new($"motion {name}", engine =>
        {
            // One vector, a grid of them, and none.
            MotionField?[] motions =
            [
                new(11, -5),
                new(5, 3, Noise(2 * 5 * 3).Select(value => 30 * value - 15).ToArray()),
                null,
                null,
            ];
            using var encoder = new FrameEncoder(engine, display, method, Pan(0).Format);
            var eye = new EyeMotion { Kind = EyeMovement.Following, Flash = 0.5 };
            using var evaluator = new Evaluator(engine, encoder.Run, Pan(0).Format, new() { Eye = eye });
            List<float> results = [];
            foreach ((int index, MotionField? motion) in motions.Index())
            {
                Frame frame = Pan(index);
                frame.Motion = motion;
                encoder.SetShowing(
                    new()
                    {
                        Elapsed = 0.02,
                        Period = 0.02,
                        Age = 0.002 * index,
                        IsHeld = index == 2,
                    }
                );
                FieldPlanes planes = encoder.Encode(frame);
                evaluator.Show(frame, planes);
                results.AddRange([.. planes.Lc, .. planes.Bl, (float)evaluator.Measure().Breakup]);
            }

            return [.. results];
        });
}
