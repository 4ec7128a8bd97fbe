namespace Fsc.Kernels;

/// <summary>
/// A picture that has not been decoded yet. A CPU decodes each band as the first pass reaches it, and so finds it in
/// its cache.
/// </summary>
internal interface IPendingRows
{
    /// <summary>Whether decoding writes every pixel, so that a band may go to memory that is not cleared.</summary>
    bool FillsPicture { get; }

    /// <summary>Decodes every row, on the engine.</summary>
    void Decode();

    /// <summary>Decodes these rows on the calling thread.</summary>
    void Decode<T>(in Picture destination, int top, int bottom)
        where T : struct, ILanes<T>;
}
