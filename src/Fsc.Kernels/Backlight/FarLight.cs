namespace Fsc.Kernels;

/// <summary>The light of a PSF's tail on a <see cref="PsfLattice"/>, and its transpose.</summary>
/// <remarks>
/// A tail passes only a few <see cref="SmoothModes"/> along each axis. So the drives are reduced to those, down and
/// then across; one matrix applies the tail to them; and they are expanded to the samples, across and then down. The
/// cost does not grow with the tail's reach.
/// </remarks>
internal sealed class FarLight
{
    // The narrowest Gaussians hold only a part of the light, so the modes may leave out more of those.
    private const double GainPerTolerance = 4;

    private const double Dust = 1e-9;

    private readonly Stage[] forward;
    private readonly Lazy<Stage[]> backward;
    private readonly View<float> ping;
    private readonly View<float> pong;

    public FarLight(Workspace memory, PsfLattice lattice, PsfTail tail, ZoneGrid grid, int planes)
    {
        (int columns, int rows) = grid;
        (int phases, int pitch, int origin) = (lattice.Phases, lattice.Pitch, lattice.Origin);
        double leastGain = GainPerTolerance * lattice.Psf.Tolerance;
        var across = new SmoothModes(columns, phases, [.. tail.Terms.Select(term => term.Width)], leastGain);
        var down = new SmoothModes(rows, phases, [.. tail.Terms.Select(term => term.Width * tail.Aspect)], leastGain);
        (int wide, int high) = (across.Count, down.Count);
        int modes = wide * high;
        int samplesAcross = phases * columns;
        ping = memory.Allocate<float>((long)planes * high * samplesAcross);
        pong = memory.Allocate<float>((long)planes * high * samplesAcross);

        View<float> responses = memory.Upload<float>(Responses(tail, across, down));
        var spread = new Stage(
            new(memory, modes, planes, 1, Every(modes, modes), (plane, _) => (plane * modes, 0, plane * modes)),
            responses,
            IsLeft: false
        );
        forward =
        [
            Down(
                high,
                Every(rows, columns),
                (mode, row) => down.AtZones[row, mode],
                (plane, mode) => (origin + plane * pitch, (plane * high + mode) * columns)
            ),
            Across(columns, wide, (column, mode) => across.AtZones[column, mode]),
            spread,
            Across(wide, samplesAcross, (mode, sample) => AtSample(sample, mode)),
            Down(
                lattice.Samples * rows,
                Every(high, samplesAcross),
                (line, mode) => Expansion(line / rows, line % rows, mode),
                (plane, line) =>
                    (
                        plane * high * samplesAcross + line / rows % phases * columns,
                        origin + (plane * lattice.Samples + line / rows) * pitch + line % rows * columns
                    )
            ),
        ];
        backward = new(() =>
            [
                Down(
                    high * phases,
                    [.. Enumerable.Range(0, phases * rows).Select(k => k / rows * phases * pitch + k % rows * columns)],
                    (line, k) => Expansion(k / rows * phases + line % phases, k % rows, line / phases),
                    (plane, line) =>
                        (
                            origin + (plane * lattice.Samples + line % phases) * pitch,
                            (plane * high * phases + line) * columns
                        )
                ),
                Across(samplesAcross, wide, AtSample),
                spread,
                Across(wide, columns, (mode, column) => across.AtZones[column, mode]),
                Down(
                    rows,
                    Every(high, columns),
                    (row, mode) => down.AtZones[row, mode],
                    (plane, row) => (plane * high * columns, origin + plane * pitch + row * columns)
                ),
            ]
        );

        double AtSample(int sample, int mode) => across.AtPhases[sample / columns][sample % columns, mode];

        double Expansion(int sample, int row, int mode) =>
            down.AtPhases[sample / phases][row, mode] * lattice.Psf.Scale(sample);

        // A table times the data: each line of the result is a weighted sum of lines of the source.
        Stage Down(
            int lines,
            int[] sourceLines,
            Func<int, int, double> weight,
            Func<int, int, (int Source, int Result)> startsOf
        ) =>
            new(
                new(memory, columns, planes, lines, sourceLines, (plane, line) =>
                    (line * sourceLines.Length, startsOf(plane, line).Source, startsOf(plane, line).Result)
                ),
                Table(lines, sourceLines.Length, weight),
                IsLeft: true
            );

        // The data times a table: each vertical mode's line gets another length.
        Stage Across(int from, int to, Func<int, int, double> weight) =>
            new(
                new(memory, to, planes, high, Every(from, to), (plane, line) =>
                    ((plane * high + line) * from, 0, (plane * high + line) * to)
                ),
                Table(from, to, weight),
                IsLeft: false
            );

        View<float> Table(int height, int width, Func<int, int, double> value) =>
            memory.Upload<float>([
                .. Enumerable.Range(0, height * width).Select(i => (float)value(i / width, i % width)),
            ]);
    }

    /// <summary>Replaces planes of samples by the tail's light, before their gain.</summary>
    public void Forward(View<float> drives, View<float> light, int planes) => Run(forward, drives, light, planes);

    /// <summary>Replaces planes of zones by the transpose of that.</summary>
    public void Backward(View<float> gradient, View<float> result, int planes) =>
        Run(backward.Value, gradient, result, planes);

    private static int[] Every(int count, int step) => [.. Enumerable.Range(0, count).Select(i => i * step)];

    /// <summary>The tail from mode to mode, which is symmetric. Modes are numbered as (down, across).</summary>
    private static float[] Responses(PsfTail tail, SmoothModes across, SmoothModes down)
    {
        (int wide, int modes) = (across.Count, across.Count * down.Count);
        double[] sums = new double[modes * modes];
        for (int term = 0; term < tail.Terms.Length; term++)
        {
            (double[,] alongRows, double[,] alongColumns) = (across.Response(term), down.Response(term));
            for (int from = 0; from < modes; from++)
            {
                for (int to = 0; to < modes; to++)
                {
                    sums[from * modes + to] +=
                        tail.Terms[term].Weight
                        * alongColumns[from / wide, to / wide]
                        * alongRows[from % wide, to % wide];
                }
            }
        }

        // Rounding leaves dust where symmetry gives 0, and dust can become slow denormal floats.
        double least = Dust * sums.Max();
        return Array.ConvertAll(sums, sum => Math.Abs(sum) < least ? 0 : (float)sum);
    }

    private void Run(Stage[] stages, View<float> source, View<float> result, int planes)
    {
        for (int i = 0; i < stages.Length; i++)
        {
            (MatrixProduct product, View<float> table, bool isLeft) = stages[i];
            View<float> next =
                i == stages.Length - 1 ? result
                : i % 2 == 0 ? ping
                : pong;
            product.Run(isLeft ? table : source, isLeft ? source : table, next, planes);
            source = next;
        }
    }

    /// <summary>A product, its constant matrix, and whether that is the left one.</summary>
    private sealed record Stage(MatrixProduct Product, View<float> Table, bool IsLeft);
}
