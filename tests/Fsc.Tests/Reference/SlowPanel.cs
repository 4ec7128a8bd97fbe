namespace Fsc.Tests.Reference;

/// <summary>A slow LC in small steps of time. It knows the differential equation, and none of its solutions.</summary>
public sealed class SlowPanel(DisplayModel display)
{
    private const int StepsPerField = 500;

    /// <summary>The first frame is shown this often beforehand, so that it follows others like itself.</summary>
    private const int WarmUpFrames = 12;

    /// <summary>Each cell's transmittance now, as (subpixel, row, column).</summary>
    private double[]? cells;

    /// <summary>Shows the next frame, and gives each field's light.</summary>
    public Image[] Show(FieldPlanes planes)
    {
        int width = planes.Layout.Width;
        int height = planes.Layout.Height;
        int subpixels = planes.Layout.Subpixels;
        if (cells is null)
        {
            cells = new double[subpixels * width * height];
            for (int frame = 0; frame < WarmUpFrames; frame++)
                Show(planes);
        }

        int[][] codes = [.. planes.LcCodes().Chunk(cells.Length)];
        double[] state = cells;
        return [.. Optics.LedLight(planes, display).Select(Field)];

        Image Field(Image drives, int field)
        {
            double[]? lengths = display.Timing!.FieldLengths?.Column(0);
            double period = 1000 / display.FrameRate * (lengths?[field] / lengths?.Sum() ?? 1.0 / codes.Length);
            double[] transmittance =
            [
                .. state.Select(
                    (_, cell) =>
                        RunField(ref state[cell], codes[field][cell], period, (cell / width % height + 0.5) / height)
                ),
            ];
            Image light = Optics.Backlight(drives, display.Backlight, width, height);
            return new(width, height, (c, x, y) =>
                light[c, x, y] * transmittance[(c % subpixels * height + y) * width + x]
            );
        }
    }

    /// <summary>From the writing of a cell until its next. Gives the mean transmittance in the flash.</summary>
    /// <param name="state">The cell's transmittance.</param>
    /// <param name="code">What is written.</param>
    /// <param name="period">The field's milliseconds.</param>
    /// <param name="down">The cell's place on the panel, from 0 at the top to 1.</param>
    private double RunField(ref double state, int code, double period, double down)
    {
        PanelTiming timing = display.Timing!;
        double leak = 1 / display.Panel.Contrast ?? 0;
        double command =
            leak + (1 - leak) * Math.Pow(code / (Math.Pow(2, display.Panel.Bits) - 1), display.Panel.Gamma);

        // The light waits for its band's last row to be written and to settle, and ends when the first is written
        // again.
        double addressing = timing.Addressing / timing.ScanRows;
        double written = addressing * (timing.ByRow ? down * timing.ScanRows % 1 : 0.5);
        double on = addressing - written + timing.Settling;
        double off = period - written;

        // From 10% to 90% of a step takes ln 9 time constants.
        double step = period / StepsPerField;
        double rate = step * Math.Log(9) / (command > state ? timing.Response : timing.Fall ?? timing.Response);
        double inFlash = 0;
        for (int i = 0; i < StepsPerField; i++)
        {
            // The midpoint rule.
            double halfway = state + (command - state) * rate / 2;
            state += (command - halfway) * rate;
            inFlash += halfway * Math.Max(0, Math.Min(off, (i + 1) * step) - Math.Max(on, i * step));
        }

        return inFlash / (off - on);
    }
}
