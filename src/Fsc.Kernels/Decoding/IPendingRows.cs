namespace Fsc.Kernels;

/// <summary>A picture that has not been decoded yet. A CPU decodes each band as the first pass reaches it, and so finds it in its cache.</summary>
internal interface IPendingRows
{
    /// <summary>Decodes every row, on the engine.</summary>
    void Decode();

    /// <summary>Decodes at least these rows of the panel, on the calling thread.</summary>
    void Decode<T>(int top, int bottom)
        where T : struct, ILanes<T>;
}
