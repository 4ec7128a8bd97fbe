namespace Fsc.Kernels;

/// <summary>Neighbouring pixels of a row, with the light behind them. Fields are numbered as the method lists them.</summary>
/// <remarks>The library implements this interface, and may add to it.</remarks>
/// <typeparam name="T">The lanes.</typeparam>
public interface IPixel<T>
    where T : struct, ILanes<T>
{
    /// <summary>The column of the first lane.</summary>
    int X { get; }

    /// <summary>The row.</summary>
    int Y { get; }

    /// <summary>The picture, in linear light from 0 to 1.</summary>
    Rgb<T> Target { get; }

    /// <summary>What the sum of light × openness must come to: the target, less what a closed panel leaks of the fields lit so far.</summary>
    Rgb<T> Needed { get; }

    /// <summary>The backlight of a field, from its quantised drives. It is never zero, so it is safe to divide by.</summary>
    Rgb<T> Light(int field);

    /// <summary>One colour (0 red, 1 green, 2 blue) of a field's backlight. It is never zero.</summary>
    T Light(int field, int channel);
}

/// <summary>Pixels whose LC cells a solver sets.</summary>
/// <typeparam name="T">The lanes.</typeparam>
public interface IPanelPixel<T> : IPixel<T>
    where T : struct, ILanes<T>
{
    /// <summary>Opens a cell. Cells that are never shown stay closed.</summary>
    /// <param name="plane">field × subpixels + subpixel.</param>
    /// <param name="openness">From 0 (closed, but for the leak) to 1, linear in light. It is clamped.</param>
    void Show(int plane, T openness);
}

/// <summary>Pixels that add to their zone's statistics. Each kind of statistic is numbered from 0.</summary>
/// <typeparam name="T">The lanes.</typeparam>
public interface IZonePixel<T> : IPixel<T>
    where T : struct, ILanes<T>
{
    /// <summary>Adds a value to a mean.</summary>
    void Mean(int index, T value);

    /// <summary>Adds a value to a maximum.</summary>
    void Max(int index, T value);

    /// <summary>Adds a value to a minimum.</summary>
    void Min(int index, T value);
}

/// <summary>The second half of a method: LC openness from the target and the light. The rules for an <see cref="IKernel"/> apply.</summary>
public interface IPixelSolver
{
    /// <summary>Shows each plane of the pixels.</summary>
    void Solve<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>;
}

/// <summary>What a planner wants to know about each zone. The rules for an <see cref="IKernel"/> apply.</summary>
public interface IZoneMeasure
{
    /// <summary>How many statistics of each kind there are.</summary>
    StatisticCounts Counts { get; }

    /// <summary>Adds the pixels to each statistic.</summary>
    void Measure<T, TPixel>(ref TPixel pixel)
        where T : struct, ILanes<T>
        where TPixel : struct, IZonePixel<T>;
}
