namespace Fsc.Tests;

/// <summary>Folders are layers, in the order that docs/contribute.md draws.</summary>
[Outside]
public class ArchitectureTests
{
    /// <summary>Each project's folders, lowest first. A dot stands for the files at its top.</summary>
    public static TheoryData<string, string> Layers =>
        new()
        {
            { "Fsc.Core", ". Errors Files Colour Perception Frames Display Planes Devices Recordings Design" },
            {
                "Fsc.Kernels",
                "Lanes Tracing Compute Pixels Engines Zones Backlight Decoding Motion Passes Shaders Metrics Planning "
                    + "Methods Encoding Perception Operations Diagnostics"
            },
            {
                "Fsc.Video",
                "Time Formats FFmpeg Drawing Patterns Sources Pipeline Playback Evaluation Pictures Devices Design "
                    + "Studies"
            },
            { "Fsc.Cli", "Terminal Graphics Flags Commands ." },
        };

    [Theory, MemberData(nameof(Layers))]
    public void A_folder_uses_only_those_below_it(string project, string order)
    {
        string[] layers = order.Split(' ');
        Dictionary<string, string> files = SourceLayers.Read(Path.Combine(Needs.Root, "src", project));

        Assert.Equal(layers.Order(), files.Keys.Select(SourceLayers.FolderOf).Distinct().Order());
        SortedSet<string> uses = SourceLayers.UpwardUses(project, files, layers);
        Assert.True(uses.Count == 0, string.Join(Environment.NewLine, uses));
    }

    [Fact]
    public void A_use_from_below_is_found_and_a_member_of_the_same_name_is_not()
    {
        var files = new Dictionary<string, string>
        {
            ["Low/Good.cs"] = "class Good { int Top => 1; int Twice => 2 * Top; }",
            ["Low/Bad.cs"] = "class Bad { Top top; }",
            ["High/Top.cs"] = "class Top { Good good; }",
        };

        Assert.Equal(["Low/Bad.cs uses High/Top.cs"], SourceLayers.UpwardUses("Example", files, ["Low", "High"]));
    }
}
