namespace Fsc.Video;

/// <summary>What a run of a study did.</summary>
/// <param name="Computed">Cells that it computed.</param>
/// <param name="Reused">Cells that were there already.</param>
/// <param name="Failures">Why each bad input was left out, or left with stale cells.</param>
public sealed record StudyOutcome(int Computed, int Reused, IReadOnlyList<string> Failures)
{
    /// <summary>The report's main table, where one was written.</summary>
    internal ReportTable? Summary { get; init; }
}

/// <summary>
/// Runs a study into a folder. Each cell is stored whole as it ends, so a run that is killed, or shared among machines,
/// loses nothing.
/// </summary>
/// <param name="engine">The engine to compute on.</param>
/// <param name="folder">Gets cells/, and from a whole run results.csv, report.html, charts/ and tables/.</param>
public sealed class StudyRunner(Engine engine, string folder)
{
    // Cells that share one decoding of their input are all in memory at once.
    private const double MostBytes = 600e6;

    // A rough estimate of one cell's memory: a fixed part, and a part for each pixel of its panel.
    private const double BytesPerCell = 2e7;
    private const double BytesPerPixel = 150;

    private readonly Engine engine = Given.NotNull(engine, nameof(engine));
    private readonly string folder = Given.NotNull(folder, nameof(folder));

    /// <summary>Does only part K of N, counted from 1, and writes no report. Null for the whole.</summary>
    public (int Part, int Of)? Shard { get; init; }

    /// <summary>
    /// Takes stale cells as they are, and marks them in the report. A cell is stale if another release or build of the
    /// library, or of the caller's own method, computed it. Otherwise such cells are computed again.
    /// </summary>
    public bool KeepStale { get; init; }

    /// <summary>Gets each failure and warning as it comes.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>Is told the cells done and their total, after each input.</summary>
    public IProgress<(int Done, int Total)>? Progress { get; init; }

    /// <summary>Computes the cells that are missing or stale. A bad input is reported, and the rest go on.</summary>
    /// <exception cref="FscException">A setting is impossible, or the folder cannot be written.</exception>
    public async Task<StudyOutcome> RunAsync(Study study, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        (int part, int parts) = Shard ?? (1, 1);
        Limits.Require("The shard", part, 1, parts);
        StudyCell[] all = study.Cells();
        StudyCell[] cells = all[(int)((part - 1L) * all.Length / parts)..(int)((long)part * all.Length / parts)];
        PrepareFolder();

        List<(StudyCell Cell, CellResult Result)> results = [];
        List<string> failures = [];
        List<string> notes = [.. CautionsOf(all), .. study.Inputs.Select(StudyInputs.PassedOver).OfType<string>()];
        notes.ForEach(note => Telemetry.Warn(Warn, note));
        Dictionary<string, CellOrigin> origins = study
            .AllMethods()
            .DistinctBy(Variant.NameOf)
            .ToDictionary(Variant.NameOf, CellOrigin.Of);
        int computed = 0;
        int passed = 0;
        foreach (IGrouping<string, StudyCell> input in cells.GroupBy(cell => cell.Input))
        {
            StoredCell[] stored = [];
            string? fault = null;
            try
            {
                string fingerprint = await StudyInputs.FingerprintAsync(input.Key, cancellation).ConfigureAwait(false);
                stored = [.. input.Select(cell => Locate(study, cell, fingerprint, origins[cell.Variant.ListedName]))];
                Queue<StoredCell> due = DueCells(input.Key, stored);
                while (due.Count > 0)
                    computed += await ComputeAsync(study, input.Key, due, cancellation).ConfigureAwait(false);
            }
            catch (Exception error) when (IsFaultOfInput(error))
            {
                cancellation.ThrowIfCancellationRequested();
                fault = error.Message;
            }

            // Stale cells that could not be replaced, as on a machine without FFmpeg, stay in the report.
            List<(StudyCell, CellResult)> loaded = Load(input.Key, stored, notes);
            results.AddRange(loaded);
            if (fault is not null || loaded.Count == 0)
            {
                string what = loaded.Count == 0 ? $"Left out '{input.Key}'" : $"Cannot compute '{input.Key}' again";
                failures.Add($"{what}: {fault ?? "one of its cells was removed during the run."}");
                Telemetry.Warn(Warn, failures[^1]);
            }

            Progress?.Report((passed += input.Count(), cells.Length));
        }

        ReportTable? summary =
            Shard is null && results.Count > 0
                ? new StudyReport(new(study, results), [.. failures, .. notes]).Write(folder)
                : null;
        return new(computed, Math.Max(0, results.Count - computed), failures) { Summary = summary };
    }

    private static IEnumerable<string> CautionsOf(StudyCell[] cells) =>
        cells
            .Select(cell => cell.Variant)
            .Distinct()
            .SelectMany(one =>
                (string?[])
                    [
                        one.Method.Caution(one.Display),
                        one.Display.Backlight.Psf.Caution(),
                        one.ShownOn?.Backlight.Psf.Caution(),
                    ]
            )
            .OfType<string>()
            .Distinct();

    private static void Share(FrameSource source, int? limit, CellMeter[] meters, CancellationToken cancellation)
    {
        using var frames = new ReadAhead(source, limit ?? long.MaxValue, cancellation);
        while (frames.Next() is Frame frame)
        {
            foreach (CellMeter meter in meters)
            {
                cancellation.ThrowIfCancellationRequested();
                meter.Add(frame);
            }
        }
    }

    private static string StaleCells(int count) => count == 1 ? "1 stale cell" : $"{count} stale cells";

    // A cell that cannot be written comes as an FscException around an I/O error, and must stop the whole run.
    private static bool IsFaultOfInput(Exception error) =>
        error switch
        {
            FscException => error.InnerException is not (IOException or UnauthorizedAccessException),
            _ => error is IOException or UnauthorizedAccessException,
        };

    /// <summary>
    /// Makes the folder of cells. A report's files are replaced only where that folder shows they are a study's.
    /// </summary>
    private void PrepareFolder()
    {
        string cells = Path.Combine(folder, CellResult.Folder);
        string? taken = StudyReport.Names.FirstOrDefault(name => Path.Exists(Path.Combine(folder, name)));
        if (taken is not null && !Directory.Exists(cells))
            throw new FscException($"'{folder}' holds a '{taken}' that is not a study's. Choose another folder.");
        Directory.CreateDirectory(cells);
    }

    private StoredCell Locate(Study study, StudyCell cell, string fingerprint, CellOrigin origin)
    {
        Variant ready = cell.Variant with
        {
            Method = cell.Variant.Method.For(cell.Input, cell.Variant.Display, isOnlyInput: false),
        };
        if (ready.Method.BelongsToInput && ready.Method.Caution(ready.Display) is string caution)
            Telemetry.Warn(Warn, caution);
        return new(cell, ready, CellResult.PathOf(folder, study, ready, fingerprint), origin);
    }

    /// <summary>Picks the cells of one input that are to be computed, and says why any stored ones are.</summary>
    private Queue<StoredCell> DueCells(string input, StoredCell[] cells)
    {
        Queue<StoredCell> due = [];
        List<string> objections = [];
        foreach (StoredCell cell in cells)
        {
            CellResult? result = CellResult.TryLoad(cell.Path);
            string? objection = result is null || KeepStale ? null : cell.ObjectionTo(result);
            if (objection is not null)
                objections.Add(objection);
            if (result is null || objection is not null)
                due.Enqueue(cell);
        }

        foreach ((string objection, int count) in objections.CountBy(objection => objection))
            Telemetry.Warn(Warn, $"Computing {StaleCells(count)} of '{input}' again: {objection}.");
        return due;
    }

    /// <summary>Loads the cells of one input for the report, with the stale ones marked and noted.</summary>
    /// <returns>None if any is missing, because means over different inputs could not be compared.</returns>
    private List<(StudyCell, CellResult)> Load(string input, StoredCell[] cells, List<string> notes)
    {
        List<(StudyCell, CellResult)> loaded = [];
        List<string> objections = [];
        foreach (StoredCell cell in cells)
        {
            if (CellResult.TryLoad(cell.Path) is not CellResult result)
                return [];
            if (cell.ObjectionTo(result) is string objection)
            {
                objections.Add(objection);
                result = result with { Conditions = $"{result.Conditions}; stale: {objection}" };
            }

            loaded.Add((cell.Cell, result));
        }

        foreach ((string objection, int count) in objections.CountBy(objection => objection))
        {
            notes.Add($"Kept {StaleCells(count)} of '{input}': {objection}.");
            Telemetry.Warn(Warn, notes[^1]);
        }

        return loaded;
    }

    /// <summary>Decodes the input once, for as many of its cells as fit in memory.</summary>
    private async Task<int> ComputeAsync(
        Study study,
        string input,
        Queue<StoredCell> missing,
        CancellationToken cancellation
    )
    {
        using FrameSource source = await FrameSource
            .OpenAnyAsync(input, new() { Warn = Warn }, cancellation)
            .ConfigureAwait(false);
        List<(CellMeter Meter, StoredCell Place)> batch = [];
        try
        {
            double bytes = 0;

            // A timed cell reads at the pace of its own player.
            while ((study.Timed ? batch.Count == 0 : bytes < MostBytes) && missing.TryDequeue(out StoredCell? next))
            {
                Panel panel = next.Cell.Variant.Display.ResolveFor(source.Format).Panel;
                batch.Add((new(engine, study, next.Ready, source.Format), next));
                bytes += BytesPerCell + BytesPerPixel * panel.Width!.Value * panel.Height!.Value;
            }

            if (study.Timed)
                await batch[0].Meter.RunAsync(source, cancellation).ConfigureAwait(false);
            else
                Share(source, study.Frames, [.. batch.Select(cell => cell.Meter)], cancellation);
            batch.ForEach(cell => cell.Place.Store(cell.Meter.Finish()));
            return batch.Count;
        }
        finally
        {
            batch.ForEach(cell => cell.Meter.Dispose());
        }
    }

    /// <summary>
    /// A cell, its variant with any stored planes tied to the input, the file that holds or is to hold its result, and
    /// the origin that the result should have.
    /// </summary>
    private sealed record StoredCell(StudyCell Cell, Variant Ready, string Path, CellOrigin Origin)
    {
        public string? ObjectionTo(CellResult result) => Origin.ObjectionTo(result, Cell.Variant.Method.Name);

        // A stale result stays in its file until this one is whole and takes its place.
        public void Store(CellResult result) => (result with { Origin = Origin }).Store(Path);
    }
}
