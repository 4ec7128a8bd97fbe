namespace Fsc.Video;

/// <summary>The hard patterns, methods and displays of the study that needs no files.</summary>
internal static class BuiltInSuite
{
    /// <summary>The kinds of input, which the suite's table keeps apart.</summary>
    public static readonly (string Name, string[] Inputs)[] Kinds =
    [
        ("still", Patterns("scene,frames=1 ramp mosaic corner-box")),
        ("moving", Patterns("scene bars pointer subtitles stars ticker fade,period=1,frames=60 shake layers")),
        ("screens", Patterns("credits document editor dashboard")),
        ("HDR", Patterns("scene,frames=1,hdr=1000 shake,hdr=1000 stars,hdr=1000 subtitles,hdr=1000")),
    ];

    private const string Methods = "rgb stencil lpd optimal-3 full-on max root optimal-dimming";
    private const string Displays = "study-fsc study-slow study-dimming study-hdr";

    public static string[] Inputs => [.. Kinds.SelectMany(kind => kind.Inputs)];

    public static Method[] AllMethods => [.. Methods.Split(' ').Select(MethodList.Find)];

    public static DisplayModel[] AllDisplays => [.. Displays.Split(' ').Select(DisplayModel.Load)];

    private static string[] Patterns(string names) => [.. names.Split(' ').Select(name => PatternName.Prefix + name)];
}
