using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Fsc.Core;

/// <summary>
/// Someone's own planes for one input: bl.npy and perhaps lc.npy, in any shape that can only mean one thing.
/// </summary>
internal sealed class PlaneFiles
{
    /// <summary>The display's file, where it stands beside the planes without a manifest.</summary>
    public const string DisplayFileName = "display.json";

    // The axes that bl.npy may have, by their letters: frames (n), fields, rows, columns and colours (k). A lone
    // leading axis (x) counts fields on a panel that needs several, and otherwise frames. Colours may come before the
    // rows, as PyTorch has them.
    private static readonly string[] BacklightShapes = ["nfrck", "nfkrc", "nkrc", "nfrc", "xrck", "xrc", "rck", "rc"];

    private readonly DisplayModel display;
    private readonly NpyArray bl;
    private readonly NpyAxis[] blAxes;
    private readonly NpyArray? lc;

    /// <exception cref="FscException">
    /// The files cannot be read, or the backlight's shape is wrong for the display.
    /// </exception>
    public PlaneFiles(string folder, DisplayModel display)
    {
        this.display = display;
        bl = new(Path.Combine(folder, RecordingManifest.BlFileName));
        string lcPath = Path.Combine(folder, RecordingManifest.LcFileName);
        lc = File.Exists(lcPath) ? new(lcPath) : null;
        Backlight leds = display.Backlight;
        blAxes = BacklightShapes.Select(BacklightAxes).FirstOrDefault(axes => axes is not null)
            ?? throw WrongShape(
                bl,
                "(frames, fields, rows, columns, colours)",
                $"(frames, 1 to {Limits.Fields}, {leds.Rows}, {leds.Columns}, 3)"
            );
    }

    public int Frames => blAxes[0].Length;

    public int Fields => blAxes[1].Length;

    public bool HasLc => lc is not null;

    /// <summary>A warning where the planes are probably not read as they were meant; otherwise null.</summary>
    public string? Caution =>
        ThreeWhiteFields ?? Shallow(bl, display.Backlight.TopCode) ?? Shallow(lc, display.Panel.TopCode);

    private string? ThreeWhiteFields =>
        Fields == 3 && blAxes[4].Stride == 0 && bl.Axes.Length < 5
            ? $"'{bl.Path}' has the shape {bl.Shape}, which is taken as three white fields. If those are its channels, as PyTorch orders the axes, put them last."
            : null;

    public static bool AreIn(string folder) => File.Exists(Path.Combine(folder, RecordingManifest.BlFileName));

    /// <summary>The display that a folder's manifest or display file gives, in full or by name; or null.</summary>
    public static DisplayModel? DisplayIn(string folder)
    {
        string manifest = Path.Combine(folder, RecordingManifest.FileName);
        string own = Path.Combine(folder, DisplayFileName);
        DisplayModel? stated = File.Exists(manifest)
            ? JsonSection.Parse(TextFile.Read(manifest, $"'{manifest}'"), $"'{manifest}'", Stated)
            : null;
        return stated ?? (File.Exists(own) ? DisplayModel.Load(own) : null);

        DisplayModel? Stated(JsonSection json)
        {
            if (json.IsSection("display"))
                return DisplayJson.Read(json.Section("display"), "unnamed", folder);
            if (json.Text("display") is not string name)
                return null;
            return DisplayModel.Load(File.Exists(Path.Combine(folder, name)) ? Path.Combine(folder, name) : name);
        }
    }

    /// <summary>A hash of the files' content.</summary>
    public string Fingerprint() =>
        string.Concat(((NpyArray?[])[bl, lc]).OfType<NpyArray>().Select(array => HashOf(array.Path)));

    /// <summary>Reads LED codes as (field, colour, zone).</summary>
    public void ReadBacklight(long frame, ushort[] codes)
    {
        bl.ReadCodes([blAxes[0], blAxes[1], blAxes[4], blAxes[2], blAxes[3]], frame, display.Backlight.TopCode, codes);
        int zones = display.Backlight.Zones;
        for (int field = 0; display.Backlight.Leds == LedKind.White && field < Fields; field++)
        {
            Span<ushort> colours = codes.AsSpan(3 * field * zones, 3 * zones);
            if (!colours[zones..].SequenceEqual(colours[..^zones]))
            {
                throw new FscException(
                    $"'{bl.Path}' has colours in frame {frame}, but display '{display.Name}' has white LEDs."
                );
            }
        }
    }

    /// <summary>Checks lc.npy against the panel.</summary>
    /// <returns>What reads a frame's codes, as the bytes of <see cref="FieldPlanes.Lc"/>.</returns>
    public Func<long, ReadOnlySpan<byte>> LcReader(PlaneLayout layout)
    {
        int[] sizes = [Frames, Fields, layout.Subpixels, layout.Height, layout.Width];

        // Pictures in NumPy usually have their colours last.
        NpyAxis[] axes = LcAxes(sizes, [0, 1, 2, 3, 4])
            ?? LcAxes(sizes, [0, 1, 3, 4, 2])
            ?? throw WrongShape(lc!, "(frames, fields, subpixels, height, width)", $"({string.Join(", ", sizes)})");
        ushort[] codes = new ushort[layout.LcBytes / layout.CodeBytes];
        byte[] narrow = new byte[layout.CodeBytes == 1 ? codes.Length : 0];
        return frame =>
        {
            lc!.ReadCodes(axes, frame, display.Panel.TopCode, codes);
            for (int i = 0; i < narrow.Length; i++)
                narrow[i] = (byte)codes[i];
            return layout.CodeBytes == 1 ? narrow : MemoryMarshal.AsBytes(codes.AsSpan());
        };
    }

    private static string HashOf(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Convert.ToHexString(SHA256.HashData(file));
    }

    private static string? Shallow(NpyArray? array, int topCode) =>
        array is { HoldsBytes: true } && topCode > byte.MaxValue
            ? $"'{array.Path}' holds bytes, which are taken as codes from 0 to {topCode}. If 255 means full, "
                + "divide by 255 and save floats."
            : null;

    private NpyAxis[]? BacklightAxes(string letters)
    {
        if (letters.Length != bl.Axes.Length)
            return null;

        // Behind colour filters, three planes for RGB LEDs are far likelier colours than white fields.
        if (letters == "nkrc" && (display.Panel.Subpixels < 3 || display.Backlight.Leds == LedKind.White))
            return null;
        letters = letters.Replace('x', display.Panel.Subpixels < 3 ? 'f' : 'n');
        NpyAxis[] axes =
        [
            .. "nfrck".Select(letter => letters.Contains(letter) ? bl.Axes[letters.IndexOf(letter)] : new(1, 0)),
        ];

        // One value stands for all three colours.
        if (axes[4].Length == 1)
            axes[4] = new(3, 0);
        bool fits =
            (axes[2].Length, axes[3].Length, axes[4].Length) == (display.Backlight.Rows, display.Backlight.Columns, 3);
        return fits && axes[1].Length <= Limits.Fields ? axes : null;
    }

    /// <summary>
    /// The axes in their standard order, if the file has them in this one. Those of length 1 do not count.
    /// </summary>
    private NpyAxis[]? LcAxes(int[] sizes, int[] order)
    {
        NpyAxis[] found = [.. lc!.Axes.Where(axis => axis.Length > 1)];
        int[] wanted = [.. order.Where(axis => sizes[axis] > 1)];
        if (!found.Select(axis => axis.Length).SequenceEqual(wanted.Select(axis => sizes[axis])))
            return null;
        return [.. sizes.Select((size, axis) => size == 1 ? new(1, 0) : found[Array.IndexOf(wanted, axis)])];
    }

    private FscException WrongShape(NpyArray array, string names, string sizes) =>
        new(
            $"'{array.Path}' has the shape {array.Shape}, but display '{display.Name}' calls for {sizes}, "
                + $"which is {names}."
        );
}
