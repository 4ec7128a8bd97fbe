namespace Fsc.Kernels;

/// <summary>
/// A pixel of a <see cref="KernelTrial"/>, which checks the numbers of fields, planes and statistics.
/// </summary>
internal readonly struct TrialPixel<T>(int x, int y, int fields, int planes, StatisticCounts counts)
    : IPanelPixel<T>,
        IZonePixel<T>
    where T : struct, ILanes<T>
{
    public int X => x;

    public int Y => y;

    public T Column => default;

    public T Row => default;

    public Rgb<T> Target => default;

    public Rgb<T> Needed => default;

    public Rgb<T> Light(int field) => Rgb<T>.Grey(Light(field, 0));

    public T Light(int field, int channel)
    {
        T.Expect(Numbered.Field, field, fields);
        T.Expect(Numbered.Channel, channel, 3);
        return default;
    }

    public void Show(int plane, T transmittance) => T.Expect(Numbered.Plane, plane, planes);

    public void Mean(int index, T value) => T.Expect(Numbered.Mean, index, counts.Means);

    public void Max(int index, T value) => T.Expect(Numbered.Maximum, index, counts.Maxima);

    public void Min(int index, T value) => T.Expect(Numbered.Minimum, index, counts.Minima);
}

/// <summary>A solver as a kernel on trial pixels.</summary>
internal readonly struct SolverTrial<TSolver>(TSolver solver, int fields, int planes) : IKernel
    where TSolver : struct, IPixelSolver
{
    public void Run<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        var pixel = new TrialPixel<T>(x, y, fields, planes, default);
        solver.Solve<T, TrialPixel<T>>(ref pixel);
    }
}

/// <summary>A measure as a kernel on trial pixels.</summary>
internal readonly struct MeasureTrial<TMeasure>(TMeasure measure, int fields) : IKernel
    where TMeasure : struct, IZoneMeasure
{
    public void Run<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        var pixel = new TrialPixel<T>(x, y, fields, 0, measure.Counts);
        measure.Measure<T, TrialPixel<T>>(ref pixel);
    }
}
