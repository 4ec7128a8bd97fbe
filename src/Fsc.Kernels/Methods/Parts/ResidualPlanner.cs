namespace Fsc.Kernels;

/// <summary>How the fields that carry what a dominant field leaves are lit.</summary>
public enum ResidualLight
{
    /// <summary>Each zone gets what its pixels still need. Small bright details on a dark ground may clip.</summary>
    Dimmed,

    /// <summary>Full drive everywhere: nothing clips, and no power is saved.</summary>
    Full,
}

/// <summary>Plans fields 1 to 3 as the red, green and blue that a measure's three maxima call for.</summary>
/// <remarks>
/// A zone supplies only part of the light at its own centre, so a zone that needs more than its neighbours would fall short.
/// That shortfall is added to its drive, and is the least drive of its eight neighbours.
/// </remarks>
internal sealed class ResidualPlanner<TMeasure>
    where TMeasure : struct, IZoneMeasure
{
    private readonly MethodContext context;
    private readonly ZoneStatistics<TMeasure>? needs;
    private readonly LightModel? centres;
    private readonly View<float> light;

    public ResidualPlanner(MethodContext context, ResidualLight mode, TMeasure measure)
    {
        this.context = context;
        if (mode == ResidualLight.Full)
        {
            EvenDrives.Set(context, 1);
            return;
        }

        ZoneGrid zones = context.Zones;
        needs = context.CreateStatistics(measure, detail: MeasureDetail.EveryColour);
        centres = new(context.Memory, context.Display.Backlight, (zones.Columns, zones.Rows), 3, LightPrediction.Psf, 1e-3);
        light = context.Memory.Allocate<float>(3 * zones.Count);
    }

    public void Plan()
    {
        if (needs is null || centres is null)
            return;
        View<float> need = needs.Measure().Values;
        centres.Spread(need, context.Zones.Count, 0b111);
        centres.Render(light, 0b111);
        context.Plan(new ShortfallKernel(need, light, context.Zones, context.Drives));
    }
}

internal readonly struct ShortfallKernel(View<float> need, View<float> light, ZoneGrid zones, DrivePlanes drives) : IKernel
{
    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int x, int y)
        where T : struct, ILanes<T>
    {
        T zone = T.Index + x;
        T row = T.Floor((zone + 0.5f) / zones.Columns), column = zone - row * zones.Columns;
        for (int colour = 0; colour < 3; colour++)
        {
            int plane = colour * zones.Count;
            T own = T.Max(T.Load(need, plane + x), 0f);
            T drive = own + T.Max(own - T.Load(light, plane + x), 0f);
            for (int around = 0; around < 9; around++)
            {
                T across = T.Min(T.Max(column + (around % 3 - 1), 0f), zones.Columns - 1), down = T.Min(T.Max(row + (around / 3 - 1), 0f), zones.Rows - 1);
                T neighbour = T.MulAdd(down, zones.Columns, across);
                drive = T.Max(drive, T.Gather(need, plane, neighbour) - T.Gather(light, plane, neighbour));
            }

            drives.Set(1 + colour, colour, x, drive);
        }
    }
}
