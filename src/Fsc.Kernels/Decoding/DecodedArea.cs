namespace Fsc.Kernels;

/// <summary>The part of a picture that a kernel fills.</summary>
/// <param name="Left">Its first column in the picture.</param>
/// <param name="Top">Its first row in the picture.</param>
/// <param name="Width">Its pixels across.</param>
/// <param name="Height">Its pixels down.</param>
/// <param name="Narrow">Whether it is too narrow for vectors.</param>
internal readonly record struct DecodedArea(int Left, int Top, int Width, int Height, bool Narrow = false)
{
    /// <summary>Where a frame goes that is fitted inside a panel, in proportion.</summary>
    public static DecodedArea Fitting(FrameFormat format, int panelWidth, int panelHeight)
    {
        (int squareWidth, int squareHeight) = format.SquareSize();
        double scale = Math.Min((double)panelWidth / squareWidth, (double)panelHeight / squareHeight);
        int width = Math.Max(1, (int)Math.Round(squareWidth * scale));
        int height = Math.Max(1, (int)Math.Round(squareHeight * scale));
        return new((panelWidth - width) / 2, (panelHeight - height) / 2, width, height);
    }
}
