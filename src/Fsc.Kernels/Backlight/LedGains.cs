namespace Fsc.Kernels;

/// <summary>Between the drives of consecutive zones and the light that their own LEDs give for them.</summary>
internal readonly struct LedGains(Workspace memory, Backlight backlight)
{
    private const int White = 3;

    private readonly int exist = backlight.Gains is null ? 0 : 1;
    private readonly int zones = backlight.Zones;

    /// <summary>A white LED beside the colours takes the grey part of the drive.</summary>
    private readonly float hasWhite = backlight.Leds == LedKind.Rgbw ? 1 : 0;

    /// <summary>As (red, green, blue and white, zone).</summary>
    private readonly View<float> gains = memory.Upload<float>([
        .. from led in Enumerable.Range(0, White + 1)
        from gain in backlight.Gains?.Column(Math.Min(led, backlight.LedsPerZone - 1)) ?? []
        select (float)gain,
    ]);

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> LightOf<T>(in Rgb<T> drive, int zone)
        where T : struct, ILanes<T>
    {
        if (exist == 0)
            return drive;
        T grey = drive.Smallest() * hasWhite;
        return (drive - Rgb<T>.Grey(grey)) * Rgb<T>.Load(gains, zone, zones)
            + Rgb<T>.Grey(grey * T.Load(gains, White * zones + zone));
    }

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> DriveFor<T>(in Rgb<T> light, int zone)
        where T : struct, ILanes<T>
    {
        if (exist == 0)
            return light;
        T grey = T.Max(light.Smallest(), 0f) * hasWhite;
        return (light - Rgb<T>.Grey(grey)) / Rgb<T>.Load(gains, zone, zones)
            + Rgb<T>.Grey(grey / T.Load(gains, White * zones + zone));
    }
}
