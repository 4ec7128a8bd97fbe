namespace Fsc.Video;

/// <summary>Foretells how long the next frame will take to encode, from the last few.</summary>
/// <param name="period">The seconds in one of the panel's frames.</param>
internal sealed class EncodeCost(double period)
{
    // Their median passes over two slow frames, such as an optimiser has at a cut.
    private const int Samples = 5;

    // Shares of a panel's frame. They lie apart so that a cost near the limit does not make motion come and go.
    private const double StartsToFit = 0.7;
    private const double CeasesToFit = 0.9;

    private readonly Queue<double> recent = new();

    public double Seconds { get; private set; }

    /// <summary>Whether there is time to encode each of the panel's frames.</summary>
    public bool FitsEveryTick { get; private set; } = true;

    public void Add(double seconds)
    {
        recent.Enqueue(seconds);
        if (recent.Count > Samples)
            recent.Dequeue();
        Seconds = recent.Order().ElementAt((recent.Count - 1) / 2);
        FitsEveryTick = Seconds <= period * (FitsEveryTick ? CeasesToFit : StartsToFit);
    }
}
