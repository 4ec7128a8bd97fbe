namespace Fsc.Cli;

/// <summary>
/// Fits a point spread function (PSF) to the measured light of one zone, and puts it in a display file.
/// </summary>
internal sealed class FitPsfCommand : Command
{
    // A fitted peak this far over the brightest sample, or a floor of this share of it, is worth a warning.
    private const double LeastClipping = 1.05;
    private const double LeastFloor = 0.002;

    private readonly Option<double?> pitch = Choices.Number(
        "--samples-per-pitch",
        "N",
        "Pixels or cells of the measurement from one zone to the next.",
        1e-6,
        1e6
    );
    private readonly Option<double?> ripple = Choices.Number(
        "--most-ripple",
        "SHARE",
        "The uniformity penalty: holds a whole backlight's ripple near this. Hammer used 0.01.",
        1e-6,
        10
    );
    private readonly Option<string> shape = Choices.Text("--shape", "NAME", "Take this family, not the best.");
    private readonly DisplayFileFlags displayFile = new();
    private readonly InputFlags input = new();

    public FitPsfCommand()
        : base("fit-psf", "Fit every family of PSFs to a picture or a table of one lit zone, and draw the best.")
    {
        pitch.Required = true;
        this.AddAll([pitch, ripple, shape, .. displayFile.All, .. input.All]);
        SetAction(RunAsync);
    }

    /// <summary>The linear luminance of each pixel of the first frame.</summary>
    private static async Task<MeasuredTable> LuminanceAsync(FrameSource source, CancellationToken cancellation)
    {
        var frame = new Frame(source.Format);
        await Task.Run(() => source.Read(frame, cancellation), cancellation);
        using var engine = Engine.Create(DeviceKind.Cpu);

        // On a display with this peak, no input is tone-mapped.
        using var decoder = new FrameDecoder(engine, new() { PeakLuminance = PqCurve.MaxLuminance }, source.Format);
        int pixels = decoder.Width * decoder.Height;
        float[] planes = new float[3 * pixels];
        decoder.Decode(frame.Data.Span, planes);

        Triple weights = Primaries.Bt709.ToXyz().Row2;

        // One colour clips before the others. All that is as bright as such a pixel is then marked by one value.
        float top = planes.Max();
        double clipped = Enumerable
            .Range(0, planes.Length)
            .Where(i => planes[i] == top)
            .Min(i => Luminance(i % pixels));
        return new([.. Enumerable.Range(0, pixels).Select(i => Math.Min(clipped, Luminance(i))).Chunk(decoder.Width)]);

        double Luminance(int i) => weights.Dot(new(planes[i], planes[i + pixels], planes[i + 2 * pixels]));
    }

    private static string[] Row(PsfFit fit, bool taken) =>
        [
            fit.Shape + (taken ? " (taken)" : ""),
            $"{100 * fit.Error:F3}",
            $"{100 * fit.LightError:F1}",
            $"{100 * fit.Ripple:F2}",
        ];

    private static void WarnOfWhatWasAssumed(PsfFit fit)
    {
        if (!fit.IsGood)
            Messages.Warn($"The PSF is far from the measurement: {Errors(fit)}.");
        if (fit.Peak > LeastClipping)
        {
            Messages.Warn(
                $"The measurement seems clipped: the rest of it points to a peak {fit.Peak:F1} times as high. A shorter exposure would show that."
            );
        }
        if (fit.Floor > LeastFloor)
        {
            Messages.Warn(
                $"An even level of {100 * fit.Floor:F1}% of the peak is taken for the meter's black. If it is the zone's light, measure further out."
            );
        }
    }

    private static string Errors(PsfFit fit) =>
        $"its error is {100 * fit.Error:F1}% of the peak, and it misplaces {100 * fit.LightError:F0}% of the light";

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        DisplayModel model = displayFile.Load(parsed);
        MeasuredTable measured = await ReadMeasurementAsync(parsed, cancellation);

        // The fits come best first.
        IReadOnlyList<PsfFit> fits = PsfFit.All(measured, parsed.GetValue(pitch)!.Value, parsed.GetValue(ripple));
        string? wanted = parsed.GetValue(shape);
        string families = string.Join(", ", fits.Select(fit => fit.Shape).Distinct());
        PsfFit taken = fits.FirstOrDefault(fit => wanted is null || fit.Shape == wanted)
            ?? throw new SettingsException($"--shape takes one of {families}.");

        string destination = input.OtherThanInput(parsed, displayFile.Destination(parsed));
        string chart = Path.ChangeExtension(destination, ".psf.svg");

        // A shape or a limit on the ripple is the user's own choice of a worse fit.
        if (!taken.IsGood && parsed.GetValue(ripple) is null && !fits[0].IsGood)
        {
            DraftFile.WriteText(chart, PsfChart.ToSvg(taken), overwrite: true);
            throw new FscException(
                $"No PSF fits this measurement. The best is {taken.Shape}, but {Errors(taken)}. See '{chart}', and check that one zone is lit and the values are linear."
            );
        }

        Backlight fitted = model.Backlight with { Psf = taken.Psf };
        string saved = displayFile.Save(parsed, model with { Backlight = fitted }, destination);
        DraftFile.WriteText(chart, PsfChart.ToSvg(taken), overwrite: true);
        WarnOfWhatWasAssumed(taken);
        Tables.Print(
            ["shape", "error, % of peak", "misplaced, % of light", "ripple, %"],
            fits.Select(fit => Row(fit, fit == taken))
        );
        Console.WriteLine(saved);
        Messages.Print($"The fit is drawn over the measurement in {Path.GetFullPath(chart)}");
    }

    private async Task<MeasuredTable> ReadMeasurementAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string name = input.Name(parsed);
        bool isGrid = NpyArray.IsOne(name) && new NpyArray(name).Axes.Count(axis => axis.Length > 1) <= 2;
        if (isGrid || Path.GetExtension(name).ToLowerInvariant() is ".csv" or ".tsv" or ".txt" or ".dat")
            return MeasuredTable.Load(name);

        using FrameSource picture = await input.OpenAsync(parsed, cancellation);
        if (picture.Facts.Any(fact => fact is { Name: "curve", Origin: FactOrigin.Guessed }))
        {
            Messages.Warn(
                "The picture names no curve, so it is read as sRGB. For a camera's linear values, give --curve linear."
            );
        }
        return await LuminanceAsync(picture, cancellation);
    }
}
