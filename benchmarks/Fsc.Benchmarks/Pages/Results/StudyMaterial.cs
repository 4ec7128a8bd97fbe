namespace Fsc.Benchmarks;

/// <summary>The inputs that a study is given, besides any in its file.</summary>
/// <param name="Description">What the page calls them.</param>
/// <param name="Inputs">Patterns, and paths within the folder of public data.</param>
internal sealed record StudyMaterial(string Description, params string[] Inputs)
{
    private const int MostCycles = 24;

    private static readonly int[] Phases = [0, 90, 180, 270];

    public static readonly StudyMaterial Own = new("the patterns that it lists");

    public static readonly StudyMaterial Photographs = new("the photographs", "kodak");

    public static readonly StudyMaterial Clips = new(
        "the three clips",
        "ordinary/roadtrip-vp92-10bit.webm",
        "video/bbb_720p25.mp4",
        "video/hdr10_rooftops_1080p.mp4"
    );

    /// <summary>After Hammer (2014, Table 3.1).</summary>
    public static readonly StudyMaterial Hammers = new(
        $"sinusoids of 1 to {MostCycles} cycles in {Phases.Length} phases, the photographs and `pattern:circles`",
        [
            .. from cycles in Enumerable.Range(1, MostCycles)
            from phase in Phases
            select $"pattern:sinusoid,size=480x90,cycles={cycles},phase={phase}",
            .. Photographs.Inputs,
            "pattern:circles",
        ]
    );

    public IEnumerable<string> In(string folder) =>
        Inputs.Select(input => PatternName.Is(input) ? input : Path.Combine(folder, input));
}
