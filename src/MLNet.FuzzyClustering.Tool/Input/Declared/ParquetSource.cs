using MLNet.FuzzyClustering.Tool.Input.Layouts;

namespace MLNet.FuzzyClustering.Tool.Input.Declared;

/// <summary>An Apache Parquet file. Its rows count as lines 1, 2 and so on.</summary>
/// <param name="File">The file.</param>
/// <param name="ListLengths">
/// For each field, the length of its lists if they hold numbers and are all equally long, as embeddings are. Each position is then a
/// column. It is 0 for a field that is one column.
/// </param>
/// <param name="Columns">The names and types of the columns.</param>
internal sealed record ParquetSource(InputFile File, int[] ListLengths, IReadOnlyList<(string Name, bool IsNumeric)> Columns)
    : DeclaredSource(File)
{
    public override string Description => "Parquet";

    /// <summary>Reads the file's schema, or returns null if its first bytes are not those of Parquet.</summary>
    public static ParquetSource? Find(InputFile file, InputSettings settings)
    {
        // A text file could start with the four letters, but not with a control character after them.
        if (file.Peek(5) is not [(byte)'P', (byte)'A', (byte)'R', (byte)'1' or (byte)'E', < 9 or (> 13 and < 32) or > 126])
            return null;
        if (IsLayoutGiven(settings))
        {
            throw new ToolException($"{file.Name} is a Parquet file, which declares its columns. "
                + "Leave out --no-header, --header-line, --separator and --decimal.");
        }

        using var parquet = new ParquetFile(file);
        int[] lengths = [.. parquet.Fields.Select(field => field.IsListOfNumbers ? FindListLength(parquet, field) : 0)];
        if (lengths.Sum(length => Math.Max(1L, length)) is > Limits.Columns and var width)
            throw Limits.TooManyColumns(file.Name, null, (int)Math.Min(width, int.MaxValue));
        return new(file, lengths, [.. parquet.Fields.Zip(lengths).SelectMany(pair => pair.Second == 0
            ? [(pair.First.Name, pair.First.IsNumber)]
            : Enumerable.Range(1, pair.Second).Select(position => ($"{pair.First.Name}_{position}", true)))]);
    }

    public override Layout FindLayout(InputSettings settings) => Layout.Declare(Columns, settings);

    public override RecordReader Open() => new ParquetRowReader(this);

    /// <summary>Returns the length that all of a field's lists have, empty and missing ones aside, or 0 if they differ.</summary>
    private static int FindListLength(ParquetFile parquet, ParquetField field) => Enumerable.Range(0, parquet.GroupCount)
        .SelectMany(group => parquet.Read(group, field).CountListItems()).Where(length => length > 0).Distinct().Take(2).ToList()
        is [var common] ? common : 0;
}
