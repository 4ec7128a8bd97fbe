namespace Fsc.Core;

/// <summary>Measured numbers in rows and columns. Two tables are equal when their numbers are.</summary>
public sealed class MeasuredTable : IEquatable<MeasuredTable>
{
    private readonly double[] values;

    /// <summary>Copies rows of equal length.</summary>
    /// <exception cref="SettingsException">There are none, they differ in length, or a value is not finite.</exception>
    public MeasuredTable(IReadOnlyList<IReadOnlyList<double>> rows)
    {
        Given.NoNulls(rows);
        Rows = rows.Count;
        Columns = rows.Count == 0 ? 0 : rows[0].Count;
        values = [.. rows.SelectMany(row => row)];
        if (Columns == 0 || rows.Any(row => row.Count != Columns) || !values.All(double.IsFinite))
            throw new SettingsException("a table needs rows of equal length that hold finite numbers.");
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>The head of each column, where its file had them. They do not count in equality.</summary>
    internal string[] Heads { get; init; } = [];

    /// <summary>
    /// Whether it is from a CSV file without named heads, so that its first row may number the columns.
    /// </summary>
    internal bool IsBareCsv { get; init; }

    /// <summary>Every row, from the top.</summary>
    internal IEnumerable<double[]> AllRows => values.Chunk(Columns);

    /// <summary>Every number, row by row.</summary>
    internal IReadOnlyList<double> Values => values;

    /// <summary>One number.</summary>
    public double this[int row, int column] => values[row * Columns + column];

    /// <summary>One row.</summary>
    public double[] Row(int row) => values[(row * Columns)..((row + 1) * Columns)];

    /// <summary>One column.</summary>
    public double[] Column(int column) => [.. Enumerable.Range(0, Rows).Select(row => this[row, column])];

    /// <summary>
    /// Reads a CSV file of numbers, as instruments, spreadsheets and pandas save them; a NumPy array; or the greys of
    /// an ArgyllCMS .ti3 file.
    /// </summary>
    /// <remarks>
    /// Where the columns have heads, a code, level or distance is put first and the colours in the order red, green,
    /// blue, white. Columns of remarks, and one that numbers the zones, are left out.
    /// </remarks>
    /// <exception cref="FscException">
    /// It cannot be read, or holds something else than numbers below its title and header rows.
    /// </exception>
    public static MeasuredTable Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (NpyArray.IsOne(path))
            return new NpyArray(path).ToTable();
        string text = TextFile.Read(path, $"'{path}'", lenient: true);
        return Cgats.Is(text) ? Cgats.Greys(text, $"'{path}'") : NumberCsv.Parse(text, $"'{path}'");
    }

    /// <summary>Without a first row of 0, 1, 2 and so on, which is how pandas names the columns of an array.</summary>
    internal MeasuredTable WithoutColumnNumbers() =>
        IsBareCsv && Rows > 1 && Columns > 1 && Row(0).Index().All(cell => cell.Item == cell.Index)
            ? new([.. AllRows.Skip(1)])
            : this;

    /// <inheritdoc/>
    public bool Equals(MeasuredTable? other) =>
        other is not null && Columns == other.Columns && values.AsSpan().SequenceEqual(other.values);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as MeasuredTable);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Rows, Columns, values[0]);
}
