using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using static System.FormattableString;

namespace Fsc.Video;

/// <summary>A finished cell, as it is stored.</summary>
/// <param name="Format">The version of the stored format.</param>
/// <param name="Conditions">The line that <see cref="Video.Conditions"/> gives.</param>
/// <param name="Figures">Means and extremes over the frames, by their column's name.</param>
/// <param name="Trace">Each frame's breakup.</param>
/// <param name="Crop">A PNG of the middle of the first frame, as the moving eye sees it.</param>
internal sealed record CellResult(
    int Format,
    string Conditions,
    Dictionary<string, double> Figures,
    float[] Trace,
    byte[] Crop
)
{
    public const int CurrentFormat = 1;

    /// <summary>The folder of the cells, within a study's.</summary>
    public const string Folder = "cells";

    // How much of the SHA-256 hash goes into a file's name.
    private const int NameBytes = 16;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Null in a cell from release 0.1.</summary>
    public CellOrigin? Origin { get; init; }

    /// <summary>
    /// The file's name is a hash of the input and the settings, but not of the code, so that any release finds it. Only
    /// options that differ from their defaults count, so a release may add more.
    /// </summary>
    public static string PathOf(string folder, Study study, Variant variant, string fingerprint)
    {
        string key =
            Invariant($"{fingerprint}|{variant.MethodName}|{KeyOf(variant.Display)}|{variant.Eye.SpeedName}")
            + Invariant($"|{study.Frames}|{study.Hold}|{study.UvLimit}|{study.Glare}");
        if (variant.ShownOn is not null)
            key += "|shownOn=" + KeyOf(variant.ShownOn);
        if (study.Metrics.Count > 0)
            key += "|metrics=" + string.Join(',', study.Metrics.Distinct().Order().Select(KeyOf));
        if (study.Ambient > 0)
            key += Invariant($"|ambient={study.Ambient}");
        if (variant.Eye.Direction != 0)
            key += "|direction=" + variant.Eye.DirectionName;
        if (study.BacklightFigures)
            key += "|backlight";
        if (variant.Eye.DegreesPerSecond is not null)
            key += "|degrees=" + variant.Eye.AngleName;
        if (study.Flash > 0 || study.FlashFromTiming)
            key += Invariant($"|flash={study.Flash},{study.FlashFromTiming}");
        if (study.Timed)
            key += "|timed";
        key += variant.Method.Fingerprint();
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(key));
        return Path.Combine(folder, Folder, Convert.ToHexStringLower(hash, 0, NameBytes) + ".json");
    }

    /// <summary>Null where the cell has yet to be computed.</summary>
    public static CellResult? TryLoad(string path)
    {
        try
        {
            if (!File.Exists(path))
                return null;
            CellResult? result = JsonSerializer.Deserialize<CellResult>(File.ReadAllBytes(path), Json);
            return result is { Format: CurrentFormat } && result.Figures.ContainsKey("breakup") ? result : null;
        }
        catch (JsonException)
        {
            // A power cut can leave a renamed file empty.
            return null;
        }
    }

    public void Store(string path) => DraftFile.WriteText(path, JsonSerializer.Serialize(this, Json), overwrite: true);

    // The number of an application's own metric depends on the order in which it was registered.
    private static string KeyOf(Metric metric) => Enum.GetName(metric) ?? MetricList.Of(metric).Name;

    private static string KeyOf(DisplayModel display) =>
        DisplayJson.Write(display with { Source = null }).ToJsonString();
}
