namespace Fsc.Video;

/// <summary>
/// Notices a video that would flash: more than three flashes a second over a tenth of the picture, somewhat stricter
/// than WCAG 2.
/// </summary>
/// <remarks>
/// Cells of a coarse grid are followed in each colour, so that fields which swap colours count even where their
/// luminance holds.
/// </remarks>
internal sealed class FlashGuard(double frameRate)
{
    private const int Colours = 3;
    private const int CellsASide = 8;
    private const int Cells = CellsASide * CellsASide;
    private const int SamplesASide = 8;
    private const int SamplesACell = SamplesASide * SamplesASide;

    // A tenth of the picture: our own limit.
    private const int MostFlashingCells = Cells / 10;

    // WCAG 2 defines a flash as a pair of opposing changes, each of a tenth of white or more.
    private const double LeastChange = 0.1;
    private const int MostReversals = 2 * Flashing.MostPerSecond;

    private static readonly double[] LinearLight =
    [
        .. Enumerable.Range(0, 256).Select(code => TransferCurve.Srgb.ToLinear(code / 255.0)),
    ];

    // For each colour of each cell: the last peak or trough, whether the level is rising (1) or falling (-1), and the
    // frames of the last second in which it reversed.
    private readonly double[] extreme = new double[Colours * Cells];
    private readonly int[] direction = new int[Colours * Cells];
    private readonly Queue<long>[] reversals = [.. Enumerable.Range(0, Colours * Cells).Select(_ => new Queue<long>())];
    private long frame;

    /// <summary>Takes the next picture, and tells whether the second that ends with it flashes.</summary>
    public bool Flashes(Canvas picture)
    {
        int flashingCells = 0;
        for (int cell = 0; cell < Cells; cell++)
        {
            // Every colour is tracked, even once one of them is known to flash.
            bool flashes = false;
            for (int colour = 0; colour < Colours; colour++)
                flashes |= Track(colour * Cells + cell, MeanLight(picture, cell, colour));
            if (flashes)
                flashingCells++;
        }

        frame++;
        return flashingCells > MostFlashingCells;
    }

    /// <summary>The same, but it refuses to write what flashes. The error calls that by a name and a pronoun.</summary>
    public void RequireSteady(Canvas picture, string name, string pronoun)
    {
        if (Flashes(picture))
        {
            throw new FscException(
                Flashing.Refusal(
                    $"{name} would flash more than three times a second",
                    $"To write {pronoun} all the same, set {Flashing.Consent}."
                )
            );
        }
    }

    private static double MeanLight(Canvas picture, int cell, int colour)
    {
        const int SamplesAcrossPicture = CellsASide * SamplesASide;
        double mean = 0;
        for (int sample = 0; sample < SamplesACell; sample++)
        {
            int x = (cell % CellsASide * SamplesASide + sample % SamplesASide) * picture.Width / SamplesAcrossPicture;
            int y = (cell / CellsASide * SamplesASide + sample / SamplesASide) * picture.Height / SamplesAcrossPicture;
            mean += LinearLight[picture.Bytes[(colour * picture.Height + y) * picture.Width + x]] / SamplesACell;
        }

        return mean;
    }

    /// <summary>Takes the level of one colour of one cell, and tells whether it has reversed too often.</summary>
    private bool Track(int index, double level)
    {
        double change = level - extreme[index];
        if (frame == 0 || change * direction[index] > 0)
        {
            extreme[index] = level;
        }
        else if (Math.Abs(change) >= LeastChange)
        {
            extreme[index] = level;
            direction[index] = Math.Sign(change);
            reversals[index].Enqueue(frame);
        }

        while (reversals[index].TryPeek(out long oldest) && frame - oldest >= frameRate)
            reversals[index].Dequeue();
        return reversals[index].Count > MostReversals;
    }
}
