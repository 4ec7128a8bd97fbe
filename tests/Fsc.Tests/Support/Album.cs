using System.Collections.Concurrent;
using Fsc.Tests.Reference;

namespace Fsc.Tests;

/// <summary>Stills that many tests share. Each is encoded only once for a method and a display.</summary>
public sealed class Album
{
    /// <summary>The twelve photographs of the documented figures. Tests on them skip where they are absent.</summary>
    public const string Kodak = "kodak";

    /// <summary>Four scenes of <see cref="DeadLeaves"/>, which are always there.</summary>
    public const string Generated = "generated";

    /// <summary>The eye's speed in the documented figures, in pixels a frame.</summary>
    public const double StandardSpeed = 24;

    private static readonly Lazy<Album> Photographs = new(() => new([.. Needs.Kodak().Select(Frames.Load)], scale: 1));

    private static readonly Lazy<Album> Scenes = new(() =>
        new([.. Enumerable.Range(1, 4).Select(DeadLeaves.Scene)], scale: 0.5)
    );

    private readonly ConcurrentDictionary<(Method, DisplayModel), Lazy<EncodedStill[]>> encoded = new();
    private readonly ConcurrentDictionary<(Method, DisplayModel), Lazy<Score>> scores = new();
    private readonly double scale;

    private Album(Frame[] pictures, double scale)
    {
        Pictures = pictures;
        this.scale = scale;
    }

    public static TheoryData<string> Both =>
        [new TheoryDataRow<string>(Generated), OutsideAttribute.If(true, new TheoryDataRow<string>(Kodak))];

    /// <summary>Both albums, each with each of some values.</summary>
    public static TheoryData<string, T> BothWith<T>(IEnumerable<T> values) =>
        [
            .. from album in (string[])[Generated, Kodak]
            from value in values
            select OutsideAttribute.If(album == Kodak, new TheoryDataRow<string, T>(album, value)),
        ];

    public IReadOnlyList<Frame> Pictures { get; }

    public static Album Named(string name)
    {
        if (name == Generated)
            return Scenes.Value;
        Needs.Data(name);
        return Photographs.Value;
    }

    /// <summary>An eye that crosses as many zones here as it would on a photograph at this speed.</summary>
    public EyeMotion Eye(double speed = StandardSpeed) => new() { Speed = scale * speed };

    /// <summary>The planes of each picture, for the method's usual display unless another is given.</summary>
    public IReadOnlyList<EncodedStill> Encoded(Method method, DisplayModel? display = null)
    {
        display ??= Frames.UsualDisplay(method);
        return encoded.GetOrAdd((method, display), _ => new(EncodeAll)).Value;

        EncodedStill[] EncodeAll() => [.. Pictures.Select(picture => EncodedStill.Of(picture, method, display))];
    }

    /// <summary>The means of the four standard figures.</summary>
    public Score ScoreOf(Method method, DisplayModel? display = null)
    {
        display ??= Frames.UsualDisplay(method);
        return scores.GetOrAdd((method, display), _ => new(MeasureAll)).Value;

        Score MeasureAll() => Score.Mean([.. Encoded(method, display).Select(still => still.StandardFigures(Eye()))]);
    }
}
