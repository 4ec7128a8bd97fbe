namespace Fsc.Kernels;

/// <summary>
/// Neighbouring pixels of a row, with the light behind them. Fields are numbered as the method lists them.
/// </summary>
/// <remarks>The library implements this interface, and may add to it.</remarks>
/// <typeparam name="T">The lanes.</typeparam>
public interface IPixel<T>
    where T : struct, ILanes<T>
{
    /// <summary>The column of the first lane. What reads it cannot be a shader: prefer <see cref="Column"/>.</summary>
    int X { get; }

    /// <summary>The row. What reads it cannot be a shader: prefer <see cref="Row"/>.</summary>
    int Y { get; }

    /// <summary>Each lane's column.</summary>
    T Column => T.Index + X;

    /// <summary>The row, in every lane.</summary>
    T Row => Y;

    /// <summary>The picture, in linear light from 0 to 1.</summary>
    Rgb<T> Target { get; }

    /// <summary>
    /// What the sum over the fields of light × transmittance must come to: the target, less the light of the fields
    /// lit so far that leaks through a closed panel.
    /// </summary>
    Rgb<T> Needed { get; }

    /// <summary>
    /// The backlight of a field, from its quantised drives. It is never zero, so it is safe to divide by.
    /// </summary>
    Rgb<T> Light(int field);

    /// <summary>One colour (0 red, 1 green, 2 blue) of a field's backlight. It is never zero.</summary>
    T Light(int field, int channel);
}
