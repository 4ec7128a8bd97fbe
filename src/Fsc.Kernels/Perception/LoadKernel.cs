namespace Fsc.Kernels;

/// <summary>
/// What the LEDs of zone x draw in field y, as a share of what red, green and blue draw together at drive 1.
/// </summary>
/// <remarks>
/// It writes planes of (field, zone). A white LED beside the colours takes the grey part of the drive.
/// </remarks>
internal readonly struct LoadKernel(DisplayModel display, View<float> loads, int fields) : IKernel
{
    /// <summary>The plane of the drives, each weighted by its LED's watts.</summary>
    public const int Drives = 0;

    /// <summary>The same with the drives squared.</summary>
    public const int Squares = 1;

    /// <summary>The same with each drive raised by what the filters absorb of its colour.</summary>
    public const int BehindFilters = 2;

    /// <summary>The amps that a zone draws above its dark current, where the display states them.</summary>
    public const int Amps = 3;

    public const int Planes = 4;

    private readonly int zones = display.Backlight.Zones;
    private readonly FixedColour colourWatts = new(LedEfficacy.WattShares(display).Colours);
    private readonly float whiteWatts = (float)LedEfficacy.WattShares(display).White;
    private readonly FixedColour colourLosses = new(display.Panel.FilterLosses);
    private readonly float whiteLoss = (float)(1 / display.Panel.Efficiency);
    private readonly float hasWhite = display.Backlight.Leds == LedKind.Rgbw ? 1 : 0;

    private readonly LedBudget amps = LedBudget.OfCurrent(display.Backlight, most: 0);
    private readonly float codesPerDrive = (float)(display.Backlight.TopCode / display.Backlight.Headroom);

    /// <summary>The frame's drives, as (field, colour, zone).</summary>
    public View<float> Input { get; init; }

    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        Rgb<T> light = Rgb<T>.Load(Input, 3 * y * zones + x, zones);
        T white = light.Smallest() * hasWhite;
        Rgb<T> colours = light - Rgb<T>.Grey(white);
        Rgb<T> colourLoad = colours * colourWatts.In<T>();
        T whiteLoad = white * whiteWatts;
        T.Store(loads, (Amps * fields + y) * zones + x, amps.CostOf(light * codesPerDrive));
        T.Store(loads, (Drives * fields + y) * zones + x, colourLoad.Sum() + whiteLoad);
        T.Store(loads, (Squares * fields + y) * zones + x, T.MulAdd(whiteLoad, white, colourLoad.Dot(colours)));
        T.Store(
            loads,
            (BehindFilters * fields + y) * zones + x,
            T.MulAdd(whiteLoad, whiteLoss, colourLoad.Dot(colourLosses.In<T>()))
        );
    }
}
