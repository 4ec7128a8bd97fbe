using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Fsc.Video;

/// <summary>
/// Stores each LC field as a numbered PNG, and the LED codes in backlight.csv. The folder appears only when the run has
/// completed.
/// </summary>
public sealed partial class PngOutput : IOutputDevice, IDisposable
{
    // FFmpeg needs a rate, though numbered pictures keep none.
    private const double NominalRate = 25;

    private readonly DisposalGate gate = new(typeof(PngOutput));
    private readonly string path;
    private readonly DraftFolder draft;
    private readonly bool overwrite;
    private (FieldPictures Pictures, FFmpegProcess Writer, SepWriter Rows)? open;
    private long frames;

    /// <summary>Checks the destination.</summary>
    /// <param name="folder">The folder to make.</param>
    /// <param name="overwrite">
    /// Whether earlier fields there may be replaced. A folder that holds anything else never is.
    /// </param>
    public PngOutput(string folder, bool overwrite = false)
    {
        ArgumentNullException.ThrowIfNull(folder);
        path = string.IsNullOrWhiteSpace(folder)
            ? throw new SettingsException("The PNG fields need a folder.")
            : Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        this.overwrite = overwrite;
        draft = new(path);
        RequireReplaceable();
    }

    /// <inheritdoc/>
    public void Start(RunInfo run)
    {
        ArgumentNullException.ThrowIfNull(run);
        using Lock.Scope call = gate.Enter();
        var pictures = new FieldPictures(run.Layout);
        draft.Create();

        // A % in the folder's name must not count as part of the pattern.
        string folder = FFmpegProcess.FileUrl(draft.Draft).Replace("%", "%%", StringComparison.Ordinal);
        var arguments = new FFmpegArguments
        {
            pictures.Input(NominalRate),
            { "-f", "image2" },
            { "-start_number", "0" },
            folder + "/field-%06d.png",
        };
        string table = Path.Combine(draft.Draft, "backlight.csv");
        open = (pictures, FFmpegProcess.FFmpeg(arguments), Sep.New(',').Writer().ToFile(table));
    }

    /// <inheritdoc/>
    public void Write(FieldPlanes planes, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(planes);
        using Lock.Scope call = gate.Enter();
        (FieldPictures pictures, FFmpegProcess writer, SepWriter rows) = open
            ?? throw new InvalidOperationException("The device has not been started.");
        pictures.Write(planes, writer, path);
        int fields = planes.Layout.Fields;
        int columns = planes.Layout.Columns;
        int zones = columns * planes.Layout.Rows;
        for (int i = 0; i < fields * zones; i++)
        {
            (int field, int zone) = Math.DivRem(i, zones);
            long picture = frames * fields + field;
            ReadOnlySpan<ushort> codes = planes.Bl.Slice(3 * i, 3);
            using SepWriter.Row row = rows.NewRow(CancellationToken.None);
            row["picture", "frame", "field", "row", "column", "red", "green", "blue"]
                .Format<long>([picture, frames, field, zone / columns, zone % columns, codes[0], codes[1], codes[2]]);
        }

        frames++;
    }

    /// <inheritdoc/>
    public void Stop(RunOutcome outcome)
    {
        using Lock.Scope call = gate.EnterToStop(outcome == RunOutcome.Completed);
        try
        {
            if (open is not var (_, writer, rows) || outcome != RunOutcome.Completed)
                return;
            rows.Dispose();
            writer.FinishWriting(path);
            RequireReplaceable();
            draft.Publish();
        }
        finally
        {
            Close();
        }
    }

    /// <summary>Removes an unfinished folder.</summary>
    public void Dispose()
    {
        using Lock.Scope call = gate.EnterToDispose();
        Close();
    }

    [GeneratedRegex(@"^(field-[0-9]{6,}\.png|backlight\.csv)$")]
    private static partial Regex OwnFile();

    private void Close()
    {
        open?.Writer.Dispose();
        try
        {
            open?.Rows.Dispose();
        }
        finally
        {
            open = null;
            draft.Dispose();
        }
    }

    private void RequireReplaceable() =>
        draft.RequireReplaceable(names => names.All(OwnFile().IsMatch), ("PNG fields", "fields"), overwrite);
}
