using Lane = Fsc.Kernels.TracedLane;

namespace Fsc.Kernels;

/// <summary>
/// The passes of motion compensation: those of <see cref="AnchorFinder"/> and of <see cref="FieldWarp{TCodes}"/>.
/// </summary>
internal sealed class ShaderMotion
{
    /// <summary>One column in so many counts towards a field's luminance, which keeps the read-back small.</summary>
    private const int ColumnStep = 15;

    private readonly ShaderWorkspace shaders;
    private readonly PlaneLayout layout;
    private readonly ShaderLight light;
    private readonly int topCode;
    private readonly TexturePlanes luminances;
    private readonly View<float> hostLuminances;
    private readonly PlaneMeter meter;
    private readonly TracedPass luminancePass;
    private readonly TracedPass movePass;

    public ShaderMotion(ShaderWorkspace shaders, PassSettings settings, ShaderLight light)
    {
        this.shaders = shaders;
        this.light = light;
        layout = settings.Layout;
        topCode = settings.Display.Panel.TopCode;
        (int columns, int bands) = ((layout.Width + ColumnStep - 1) / ColumnStep, AnchorFinder.BandsIn(layout.Height));
        luminances = shaders.NewPlanes("luminances", (columns, bands), layout.Fields, sizeof(float));
        hostLuminances = shaders.Memory.Allocate<float>(layout.Fields * bands * columns);
        meter = new(shaders.Memory, columns, layout.Fields * bands, new(1, layout.Fields));
        luminancePass = shaders.NewPass("weigh-fields");
        movePass = shaders.NewPass("move-fields");
    }

    public void Find(AnchorFinder anchor, TexturePlanes codes, FieldOrder order)
    {
        Trace trace = luminancePass.Begin();
        Lane column = trace.Column * ColumnStep;
        Lane middle = Lane.MulAdd(trace.Row, AnchorFinder.Band, AnchorFinder.RowStep);
        for (int field = 0; field < layout.Fields; field++)
        {
            Lane slot = Lane.Varying(order.SlotOf(field));
            Rgb<Lane> passed = default;
            for (int subpixel = 0; subpixel < layout.Subpixels; subpixel++)
            {
                for (int down = -AnchorFinder.RowStep / 2; down < AnchorFinder.RowStep; down += AnchorFinder.RowStep)
                {
                    passed += anchor.Luminance.Passed(
                        subpixel,
                        CodeIn(codes, slot, subpixel, column, Lane.Inside(middle + down, layout.Height))
                    );
                }
            }

            Lane row = Lane.Inside(middle, layout.Height);
            trace.Set(field, anchor.Luminance.Of(passed * light.At(field, column, row)));
        }

        luminances.Draw(luminancePass);
        luminances.Read(hostLuminances.Cast<byte>(), luminances.Width);
        meter.Measure(hostLuminances, luminances.Width, anchor.Means);
        anchor.Choose(order);
    }

    public void Move(TexturePlanes codes, in FieldShifts shifts, FieldOrder order)
    {
        shaders.Tables.Name(shifts.Values, "shifts");
        Trace trace = movePass.Begin();
        for (int slot = 0; slot < layout.Fields; slot++)
        {
            Lane field = Lane.Varying(order.FieldIn(slot));
            shifts.At(field, trace.Column, trace.Row, out Lane right, out Lane down);
            Lane mayTake = MayTake(shifts, field, right, down);
            for (int plane = slot * layout.Subpixels; plane < (slot + 1) * layout.Subpixels; plane++)
            {
                trace.Set(
                    plane,
                    Lane.IfLess(
                        0f,
                        mayTake,
                        Moved(codes, plane, right, down),
                        codes.Load(plane, trace.Column, trace.Row)
                    )
                );
            }
        }

        codes.Draw(movePass);
    }

    private static Lane SizeOf(Lane right, Lane down) => Lane.Max(Lane.Abs(right), Lane.Abs(down));

    private Lane CodeIn(TexturePlanes codes, Lane slot, int subpixel, Lane column, Lane row)
    {
        Lane code = codes.Load(subpixel, column, row);
        for (int other = 1; other < layout.Fields; other++)
            code = Lane.IfLess(slot, other, code, codes.Load(other * layout.Subpixels + subpixel, column, row));
        return code;
    }

    /// <summary>1 where the source is on the panel, and in a block that moves much the same way; else 0.</summary>
    private Lane MayTake(in FieldShifts shifts, Lane field, Lane right, Lane down)
    {
        Lane column = Trace.Current.Column - FieldShifts.InPixels(right);
        Lane row = Trace.Current.Row - FieldShifts.InPixels(down);
        (Lane nearColumn, Lane nearRow) = (Lane.Inside(column, layout.Width), Lane.Inside(row, layout.Height));
        shifts.At(field, nearColumn, nearRow, out Lane sourceRight, out Lane sourceDown);
        Lane mostSlip = Lane.MulAdd(SizeOf(right, down), 0.5f, WarpTaps<Lane>.MostSlip * FieldShifts.Steps);
        Lane agrees = Lane.IfLess(mostSlip, SizeOf(sourceRight - right, sourceDown - down), 0f, 1f);
        return Lane.IfEqual(column, nearColumn, Lane.IfEqual(row, nearRow, agrees, 0f), 0f);
    }

    private Lane Moved(TexturePlanes codes, int plane, Lane right, Lane down)
    {
        Lane column = Trace.Current.Column + Lane.DivRem(-right, FieldShifts.Steps, out Lane stepsAcross);
        Lane row = Trace.Current.Row + Lane.DivRem(-down, FieldShifts.Steps, out Lane stepsDown);
        var across = new WarpTaps<Lane>(stepsAcross);
        return WarpTaps<Lane>.ToCode(
            new WarpTaps<Lane>(stepsDown).Apply(Along(-1), Along(0), Along(1), Along(2)),
            topCode
        );

        Lane Along(int y) => across.Apply(Square(-1, y), Square(0, y), Square(1, y), Square(2, y));

        Lane Square(int x, int y)
        {
            Lane code = codes.Load(plane, Lane.Inside(column + x, layout.Width), Lane.Inside(row + y, layout.Height));
            return code * code;
        }
    }
}
