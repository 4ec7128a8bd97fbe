using System.Runtime.InteropServices;
using CsCheck;
using Fsc.Tests.Reference;
using ILGPU;
using ILGPU.Runtime;

namespace Fsc.Tests;

/// <summary>The single operations that the library offers, on every back end.</summary>
public class OperationTests
{
    private static readonly ZoneGrid[] Grids = [new(1, 1), new(2, 3), new(7, 5), new(32, 24)];

    [Theory, MemberData(nameof(BackEnds.All), MemberType = typeof(BackEnds))]
    public void Zone_statistics_match_the_reference(string backEnd) => BackEnds.Run(backEnd, engine =>
        {
            IEnumerable<((int, int), ZoneGrid)> cases =
                from size in Frames.Sizes
                from grid in Grids
                select (size, grid);
            foreach (((int width, int height), ZoneGrid grid) in cases)
            {
                float[] plane = Frames.Floats(width * height);
                float[] found = new float[3 * grid.Count];
                using var meter = new ZoneMeter(engine, width, height, grid);
                meter.Measure(plane, found);
                var image = new Image(width, height, (_, x, y) => plane[y * width + x]);
                Func<IEnumerable<double>, double>[] statistics = [Enumerable.Average, Enumerable.Max, Enumerable.Min];
                Close.All(
                    [
                        .. statistics.SelectMany(statistic =>
                            image.Zones(grid.Columns, grid.Rows, statistic).Values.Take(grid.Count)
                        ),
                    ],
                    found,
                    1e-6,
                    $"{width}×{height} {grid}"
                );
            }
        });

    [Theory, MemberData(nameof(BackEnds.All), MemberType = typeof(BackEnds))]
    public void Predicted_light_matches_direct_summation(string backEnd) => BackEnds.Run(backEnd, engine =>
        {
            // Direct summation is slow, so a tall picture stands in for the two largest.
            IEnumerable<((int, int), ZoneGrid, double)> cases =
                from size in Frames.Sizes.SkipLast(2).Append((19, 300))
                from grid in Grids[..3]
                from spread in new[] { 0.3, 1, 2.5 }
                select (size, grid, spread);
            foreach (((int width, int height), ZoneGrid grid, double spread) in cases)
            {
                float[] drives = Frames.Floats(grid.Count);
                Image expected = Optics.DirectSum(
                    new(grid.Columns, grid.Rows, (_, x, y) => drives[y * grid.Columns + x]),
                    (x, y) => Math.Exp(-(x * x + y * y) / (spread * spread)),
                    width,
                    height
                );
                var backlight = new Backlight
                {
                    Columns = grid.Columns,
                    Rows = grid.Rows,
                    Psf = new GaussianSpread(spread),
                };
                Close.All(
                    expected.Values[..(width * height)],
                    Predict(engine, backlight, drives, width, height),
                    4e-6,
                    $"{width}×{height} {grid} {spread}"
                );
            }
        });

    [Theory, MemberData(nameof(BackEnds.All), MemberType = typeof(BackEnds))]
    public void The_fixed_blur_mask_doubles_and_blurs(string backEnd)
    {
        float[] drives = Frames.Floats(32 * 3);
        var image = new Image(32, 3, (_, x, y) => drives[y * 32 + x]);

        // The mask of public implementations.
        double[,] mask =
        {
            { 0.06, 0.08, 0.06 },
            { 0.11, 0.38, 0.11 },
            { 0.06, 0.08, 0.06 },
        };
        while (image.Width < 256)
        {
            Image small = image;
            image = new(2 * small.Width, 2 * small.Height, (c, x, y) =>
                Enumerable
                    .Range(0, 9)
                    .Sum(i =>
                        mask[i / 3, i % 3]
                        * small[
                            c,
                            Math.Clamp(x + i % 3 - 1, 0, 2 * small.Width - 1) / 2,
                            Math.Clamp(y + i / 3 - 1, 0, 2 * small.Height - 1) / 2
                        ]
                    )
            );
        }

        var expected = new Image(300, 50, (c, x, y) =>
            Sampling.Bilinear((x + 0.5) * 256 / 300 - 0.5, (y + 0.5) * 24 / 50 - 0.5, 256, 24, (i, j) => image[c, i, j])
        );
        Close.All(
            expected.Values[..15000],
            BackEnds.Run(backEnd, engine =>
                Predict(engine, new() { Columns = 32, Rows = 3 }, drives, 300, 50, LightPrediction.BlurMaskFixed)
            ),
            4e-6
        );
    }

    [Theory]
    [InlineData(LightPrediction.BlurMask, 0, 0.035)]
    [InlineData(LightPrediction.BlurMaskFixed, 0.18, 0.22)]
    public void A_blur_mask_is_as_far_from_the_psf_as_the_docs_say(LightPrediction mask, double least, double most)
    {
        using Engine engine = BackEnds.Cpu();
        float[] drives = Frames.Floats(16 * 9);
        var backlight = new Backlight { Columns = 16, Rows = 9 };
        Image exact = Optics.Backlight(new(16, 9, (_, x, y) => drives[y * 16 + x]), backlight, 320, 180);
        Assert.InRange(
            Predict(engine, backlight, drives, 320, 180, mask).Zip(exact.Values, (a, b) => Math.Abs(a - b)).Max(),
            least,
            most
        );
    }

    [Fact]
    public void An_even_drive_gives_an_even_light_up_to_the_edges() =>
        Gen.Select(
                Gen.Int[1, 90],
                Gen.Int[1, 90],
                Gen.Int[1, 20],
                Gen.Int[1, 20],
                Gen.Double[0.05, 4],
                Gen.Enum<LightPrediction>()
            )
            .Sample(
                (width, height, columns, rows, spread, prediction) =>
                {
                    using Engine engine = Engine.CreateCpu(threads: 1);
                    var backlight = new Backlight
                    {
                        Columns = columns,
                        Rows = rows,
                        Psf = new GaussianSpread(spread),
                    };
                    return Predict(
                            engine,
                            backlight,
                            [.. Enumerable.Repeat(0.5f, columns * rows)],
                            width,
                            height,
                            prediction
                        )
                        .All(light => Math.Abs(light - 0.5) < 2e-5);
                },
                seed: "0000000000a1",
                iter: 30,
                threads: 1
            );

    [Theory, MemberData(nameof(BackEnds.All), MemberType = typeof(BackEnds))]
    public void Redistribution_moves_all_that_fits(string backEnd) => BackEnds.Run(backEnd, engine =>
        {
            for (int pixels = 0; pixels <= 35; pixels++)
            {
                float[] target = Frames.Floats(3 * pixels, 1);
                float[] light = Frames.Floats(3 * pixels, 2);
                float[] dominant = new float[pixels];
                float[] residual = new float[3 * pixels];
                new Redistributor(engine).Split(target, light, dominant, residual);
                double[] expected =
                [
                    .. Enumerable
                        .Range(0, pixels)
                        .Select(i =>
                            Math.Min(
                                1,
                                Enumerable.Range(0, 3).Min(c => (double)target[c * pixels + i] / light[c * pixels + i])
                            )
                        ),
                ];
                Close.All(expected, dominant, 1e-6);
                Close.All([.. target.Select((value, i) => value - light[i] * expected[i % pixels])], residual, 2e-6);
            }

            // Red under pure red light is not held back by the dark colours; black stays closed, even in the dark.
            float[] transmittance = new float[3];
            new Redistributor(engine).Split(
                new float[] { 0.25f, 0, 0, 0, 0, 0, 0, 0, 0 },
                new float[] { 0.5f, 1, 0, 0, 0, 0, 0, 0, 0 },
                transmittance,
                new float[9]
            );
            Close.All([0.5, 0, 0], transmittance, 1e-7);
        });

    [Theory, MemberData(nameof(BackEnds.All), MemberType = typeof(BackEnds))]
    public void Every_lc_code_comes_back_from_its_transmittance(string backEnd) => BackEnds.Run(backEnd, engine =>
        {
            (int Bits, double Gamma, double? Contrast)[] panels =
            [
                (8, 2.2, null),
                (8, 1, null),
                (8, 2.4, 1000),
                (10, 2.2, null),
                (12, 2.4, null),
                (16, 2, null),
            ];
            foreach ((int bits, double gamma, double? contrast) in panels)
            {
                int top = (1 << bits) - 1;
                double leak = 1 / contrast ?? 0;
                using var quantiser = new Quantiser(
                    engine,
                    new()
                    {
                        Panel = new()
                        {
                            Bits = bits,
                            Gamma = gamma,
                            Contrast = contrast,
                        },
                    }
                );
                byte[] codes = new byte[(top + 1) * (bits > 8 ? 2 : 1)];
                quantiser.ToLcCodes(
                    Enumerable
                        .Range(0, top + 1)
                        .Select(code => (float)(leak + (1 - leak) * Math.Pow((double)code / top, gamma)))
                        .ToArray(),
                    codes
                );
                int[] found = bits > 8 ? [.. MemoryMarshal.Cast<byte, ushort>(codes)] : [.. codes];
                Close.All([.. Enumerable.Range(0, top + 1)], found, bits == 16 ? 1 : 0, $"{bits} bits");
                Assert.Equal((0, top), (found[0], found[top]));
            }
        });

    [Theory, MemberData(nameof(BackEnds.All), MemberType = typeof(BackEnds))]
    public void Led_codes_round_up_and_stay_in_range(string backEnd) => BackEnds.Run(backEnd, engine =>
        {
            using var quantiser = new Quantiser(
                engine,
                new()
                {
                    Backlight = new() { Bits = 8, Headroom = 2 },
                }
            );
            float[] drives = [0, 0.001f, 1, 2, 9, -1, float.NaN, 2 * 100 / 255f];
            ushort[] codes = new ushort[24];
            quantiser.ToLedCodes((float[])[.. drives, .. drives, .. drives], codes);
            Assert.All(codes.Chunk(8), chunk => Assert.Equal<ushort>([0, 1, 128, 255, 255, 0, 0, 100], chunk));
        });

    [Outside]
    [Fact]
    public void Operations_work_in_the_callers_own_gpu_buffers() =>
        BackEnds.OnAccelerator(
            (accelerator, engine) =>
            {
                Frame frame = Frames.Noise(Frames.Yuv420(64, 48));
                using var encoder = new FrameEncoder(engine, Frames.Zoned(4, 3), new Stencil(), frame.Format);
                using MemoryBuffer1D<byte, Stride1D.Dense> input = accelerator.Allocate1D(frame.Data.ToArray());
                using MemoryBuffer1D<byte, Stride1D.Dense> lc = accelerator.Allocate1D<byte>(
                    encoder.Run.Layout.LcBytes
                );
                using MemoryBuffer1D<ushort, Stride1D.Dense> bl = accelerator.Allocate1D<ushort>(
                    encoder.Run.Layout.BlCodes
                );
                GpuTraffic traffic = ((GpuEngine)engine).Traffic;
                traffic.Take();
                encoder.Encode(input.View, lc.View, bl.View);
                Assert.True(traffic.Take() is { BytesUp: 0, BytesDown: 0, Waits: 0, Allocations: 0 });

                FieldPlanes expected = frame.Encode(new Stencil(), Frames.Zoned(4, 3));
                Close.All(expected.LcCodes(), lc.GetAsArray1D(), 1);
                Close.All(expected.BlCodes(), bl.GetAsArray1D(), 1);

                using Engine cpu = BackEnds.Cpu();
                using var onCpu = new FrameEncoder(cpu, Frames.Zoned(4, 3), new Stencil(), frame.Format);
                return Assert.Throws<ArgumentException>(() => onCpu.Encode(input.View, lc.View, bl.View));
            }
        );

    [Fact]
    public void A_buffer_of_the_wrong_length_is_refused_by_name()
    {
        using Engine engine = BackEnds.Cpu();
        using var meter = new ZoneMeter(engine, 4, 4, ZoneGrid.Whole);
        Assert.Equal(
            "plane",
            Assert.Throws<ArgumentException>(() => meter.Measure(new float[15], new float[3])).ParamName
        );
        meter.Dispose();
        Assert.Throws<ObjectDisposedException>(() => meter.Measure(new float[16], new float[3]));
    }

    internal static float[] Predict(
        Engine engine,
        Backlight backlight,
        float[] drives,
        int width,
        int height,
        LightPrediction prediction = LightPrediction.Psf
    )
    {
        using var predictor = new LightPredictor(engine, backlight, width, height, prediction);
        float[] light = new float[width * height];
        predictor.Predict(drives, light);
        return light;
    }
}
