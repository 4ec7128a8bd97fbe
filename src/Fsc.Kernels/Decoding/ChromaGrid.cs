namespace Fsc.Kernels;

/// <summary>Where the chroma of Y′CbCr is sited.</summary>
/// <remarks>Pair y is the rows 2y − 1 and 2y of luma, which lie between the same two rows of chroma.</remarks>
internal readonly struct ChromaGrid
{
    public readonly int ChromaWidth;
    public readonly int ChromaHeight;
    public readonly int ChromaRowsPerPair;

    // Column x of luma lies at x × ChromaPerColumn + FirstColumn among the columns of chroma.
    public readonly int ColumnShift;
    public readonly float ChromaPerColumn;
    public readonly float FirstColumn;

    // How far row 2y − 1 lies from the upper row of chroma towards the lower, and how much further row 2y does.
    public readonly float UpperWeight;
    public readonly float WeightStep;

    public ChromaGrid(FrameFormat format)
    {
        ChromaWidth = format.ChromaWidth;
        ChromaHeight = format.ChromaHeight;

        ChromaSiting siting = format.Colour.Siting;
        ColumnShift = format.Pixels.ChromaColumns / 2;
        ChromaPerColumn = 1f / (1 << ColumnShift);

        // Chroma midway between two columns is half a luma sample, or a quarter of its own, right of the first.
        bool betweenColumns = siting is ChromaSiting.Centre or ChromaSiting.Top or ChromaSiting.Bottom;
        FirstColumn = ColumnShift == 1 && betweenColumns ? -0.25f : 0;
        (ChromaRowsPerPair, UpperWeight, WeightStep) = siting switch
        {
            _ when format.Pixels.ChromaRows == 1 => (2, 0f, 1f),
            ChromaSiting.Top or ChromaSiting.TopLeft => (1, 0.5f, 0.5f),
            ChromaSiting.Bottom or ChromaSiting.BottomLeft => (1, 0f, 0.5f),
            _ => (1, 0.25f, 0.5f),
        };
    }
}
