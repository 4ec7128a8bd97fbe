namespace Fsc.Tests;

public sealed class DisplaysCommandTests
{
    [Fact]
    public void The_list_names_each_display_with_its_size_and_zones() =>
        Assert.Contains(
            "hdr-37: 1920×1080, filters rgb, 8×8 rgb zones, 500 cd/m²",
            Tool.Run("displays").Succeeded().Output.Split('\n')
        );

    [Fact]
    public void A_printed_display_is_a_file_that_gives_the_same_planes()
    {
        using var scratch = new Scratch();
        scratch.Write("copy.json", Tool.Run("displays", "study-slow").Succeeded().Output);

        Assert.Equal(Planes("study-slow", "a"), Planes("copy.json", "b"));

        byte[] Planes(string display, string folder)
        {
            Tool.RunIn(scratch, "encode", "pattern:scene,size=96x54,frames=2", "-m", "rgb", "-d", display, "-o", folder)
                .Succeeded();
            return File.ReadAllBytes(Path.Combine(scratch[folder], "lc.npy"));
        }
    }
}
