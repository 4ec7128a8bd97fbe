namespace Fsc.Kernels;

/// <summary>A black pixel under white light, which notes whether a measure asks where it is.</summary>
internal struct PlaceProbe : IZonePixel<HostLane>
{
    private bool isAsked;

    public int X => Ask();

    public int Y => Ask();

    public HostLane Column => Ask();

    public HostLane Row => Ask();

    public readonly Rgb<HostLane> Target => default;

    public readonly Rgb<HostLane> Needed => default;

    /// <summary>The measure's buffers must be the host's.</summary>
    public static bool IsAskedBy<TMeasure>(TMeasure measure)
        where TMeasure : struct, IZoneMeasure
    {
        var probe = default(PlaceProbe);
        measure.Measure<HostLane, PlaceProbe>(ref probe);
        return probe.isAsked;
    }

    public readonly Rgb<HostLane> Light(int field) => Rgb<HostLane>.Grey(1f);

    public readonly HostLane Light(int field, int channel) => 1f;

    public readonly void Mean(int index, HostLane value) { }

    public readonly void Max(int index, HostLane value) { }

    public readonly void Min(int index, HostLane value) { }

    private int Ask()
    {
        isAsked = true;
        return 0;
    }
}
