using Lane = Fsc.Kernels.TracedLane;

namespace Fsc.Kernels;

/// <summary>The pixel that a shader is drawing, as a solver sees it.</summary>
/// <remarks><c>shown</c> receives the transmittance of each of the solver's planes.</remarks>
internal readonly struct TracedPixel(TexturePlanes picture, ShaderLight light, FieldShifts shifts, Lane[] shown)
    : IPanelPixel<Lane>
{
    public int X => throw new UntraceableException("reads a pixel's X or Y, where Column and Row would do");

    public int Y => X;

    public Lane Column => Trace.Current.Column;

    public Lane Row => Trace.Current.Row;

    public Rgb<Lane> Target => Picture.ToLinear(picture.LoadColour(Column, Row));

    public Rgb<Lane> Needed =>
        light.Inputs.Leak.Exists ? light.Inputs.Leak.Compensate(Target, Light(light.Inputs.TotalField)) : Target;

    public Rgb<Lane> Light(int field) => new(Light(field, 0), Light(field, 1), Light(field, 2));

    public Lane Light(int field, int channel)
    {
        (Lane column, Lane row) = (Column, Row);
        if (shifts.Exist)
            shifts.ShownAt(field, Column, Row, out column, out row);
        return light.At(field, channel, column, row);
    }

    public void Show(int plane, Lane openness) => shown[plane] = openness;
}
