namespace Fsc.Video;

/// <summary>Where in a playlist a frame comes from.</summary>
/// <param name="Item">The opened item. It is another after each seek and in each lap.</param>
/// <param name="Time">Seconds from the item's own beginning.</param>
/// <param name="Index">See <see cref="FrameEncoder.InputIndex"/>.</param>
/// <param name="Period">The seconds that such a frame usually lasts; 0 where that is unknown.</param>
internal readonly record struct FrameOrigin(OpenItem Item, double Time, long Index, double Period);
