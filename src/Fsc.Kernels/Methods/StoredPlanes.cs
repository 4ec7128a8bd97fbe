namespace Fsc.Kernels;

/// <summary>
/// Planes that another program has made, as a method. For an input named STEM, <c>FOLDER/STEM/</c> holds bl.npy, and
/// may hold lc.npy and recording.json. Without lc.npy the LC is solved here.
/// </summary>
/// <remarks>It runs once <see cref="For"/> has tied it to an input. A study does that for each of its inputs.</remarks>
/// <param name="Folder">Holds a folder for each input.</param>
public sealed record StoredPlanes(string Folder) : Method
{
    /// <summary>What stands before the folder in its name.</summary>
    public const string Prefix = "planes:";

    private PlaneFiles? files;
    private string? input;

    /// <summary>Holds a folder for each input.</summary>
    public string Folder
    {
        get;
        init => field = Given.NotNull(value, nameof(Folder));
    } = Given.NotNull(Folder);

    /// <summary>Whether the input starts again at its end.</summary>
    public bool Loops { get; init; }

    /// <summary>The frames in the files, once it is tied to an input; else null.</summary>
    public int? Frames => files?.Frames;

    /// <inheritdoc/>
    public override string Name => Prefix + Folder;

    /// <inheritdoc/>
    public override string Summary => "Your own planes, from NumPy files.";

    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("123456"[..(files?.Fields ?? 1)]);

    /// <inheritdoc/>
    public override bool BelongsToInput => true;

    internal override bool SolvesThroughLag => Fields.Count > 1;

    internal override bool GivesCodes => files?.HasLc ?? false;

    private IEnumerable<string> InputFolders =>
        Directory.Exists(Folder)
            ? Directory.GetDirectories(Folder).Order(StringComparer.Ordinal).Append(Folder).Where(PlaneFiles.AreIn)
            : [];

    /// <summary>
    /// The name of an input's folder: its file's name without the ending, or what follows <c>pattern:</c>.
    /// </summary>
    public static string StemOf(string input) => InputName.StemOf(Given.NotNull(input));

    /// <inheritdoc/>
    public override Method WithPaths(Func<string, string> move) => this with { Folder = Given.NotNull(move)(Folder) };

    /// <summary>The display that the files state for an input, or for the first if none is named; or null.</summary>
    /// <exception cref="FscException">What they state is not valid.</exception>
    public override DisplayModel? StatedDisplay(string? input = null)
    {
        string?[] places =
        [
            input is null ? InputFolders.FirstOrDefault() : Path.Combine(Folder, StemOf(input)),
            Folder,
        ];
        return places.OfType<string>().Select(PlaneFiles.DisplayIn).FirstOrDefault(display => display is not null);
    }

    /// <summary>A copy that gives the planes of one input.</summary>
    /// <param name="input">The input's name.</param>
    /// <param name="display">The display that they were made for.</param>
    /// <param name="isOnlyInput">Whether the files may also lie in <see cref="Folder"/> itself.</param>
    /// <exception cref="FscException">There are none, or they do not fit the display.</exception>
    public override StoredPlanes For(string input, DisplayModel display, bool isOnlyInput = true)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(display);
        string own = Path.Combine(Folder, StemOf(input));
        string place =
            PlaneFiles.AreIn(own) ? own
            : isOnlyInput && PlaneFiles.AreIn(Folder) ? Folder
            : throw new FscException(
                $"There are no planes for '{input}': "
                    + $"'{Path.Combine(own, RecordingManifest.BlFileName)}' does not exist."
            );
        return this with { files = new(place, display), input = input };
    }

    /// <summary>A hash of the files that it is tied to, by which a study notices that they have changed.</summary>
    public override string? Fingerprint() => files?.Fingerprint();

    /// <summary>Checks that an input which has ended has used all the planes.</summary>
    /// <param name="frames">The frames that it gave.</param>
    /// <param name="limit">The most that were asked for, or null.</param>
    /// <exception cref="FscException">It has not, so they are probably another input's.</exception>
    public override void RequireLength(long frames, long? limit)
    {
        if (frames < Frames && frames != limit)
            throw WrongLength($"{frames}");
    }

    /// <inheritdoc/>
    public override string? Objection(DisplayModel display)
    {
        ArgumentNullException.ThrowIfNull(display);
        string? first = null;
        foreach (string folder in files is null ? InputFolders : [])
        {
            try
            {
                _ = new PlaneFiles(folder, display);
                return null;
            }
            catch (FscException error)
            {
                first ??= $"has no planes that fit. {error.Message.TrimEnd('.')}";
            }
        }

        return first;
    }

    /// <inheritdoc/>
    public override string? Caution(DisplayModel display)
    {
        ArgumentNullException.ThrowIfNull(display);
        return files?.Caution;
    }

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        PlaneFiles planes = files
            ?? throw new SettingsException($"'{Name}' is not tied to an input yet. Call its For first.");
        var layout = new PlaneLayout(context.Display, planes.Fields);
        GivenCodes? given = planes.HasLc
            ? new(planes.LcReader(layout), () => context.InputIndex % planes.Frames)
            : null;
        GivenDrivesSolver? solver = planes.HasLc ? null : new(context, layout);
        context.PlansCodes();
        ushort[] codes = new ushort[layout.BlCodes];
        float[] drives = new float[codes.Length];
        double drivePerCode = context.Display.Backlight.Headroom / context.Display.Backlight.TopCode;
        return () =>
        {
            long frame = context.InputIndex;
            if (frame >= planes.Frames && !Loops)
                throw WrongLength($"more. To use just those, set frameLimit to {planes.Frames}");
            planes.ReadBacklight(frame % planes.Frames, codes);
            for (int i = 0; i < codes.Length; i++)
                drives[i] = (float)(codes[i] * drivePerCode);
            context.Engine.Write<float>(drives, context.Drives.Values);
            if (given is null)
                solver!.Solve(drives);
            else
                context.SolveBy(given);
        };
    }

    private FscException WrongLength(string inputHas) =>
        new(
            $"The planes in '{Folder}' do not match '{input}' in length: "
                + $"they have {Frames} frames of {Fields.Count} fields, and the input has {inputHas}."
        );

    /// <summary>Stands in for a solver, where the LC codes are stored too.</summary>
    private sealed class GivenCodes(Func<long, ReadOnlySpan<byte>> read, Func<long> frame) : ISolverCall
    {
        public void Run(PanelPasses passes, EyeState eye, in FieldShifts shifts) => passes.Load(read(frame()), eye);
    }
}
