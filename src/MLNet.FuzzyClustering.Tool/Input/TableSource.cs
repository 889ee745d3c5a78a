namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>
/// A data file whose format is known, so that its records can be read. It is a delimited text file or a sheet of a workbook.
/// </summary>
internal abstract record TableSource(InputFile File)
{
    // These limit the records that Head returns. The limit on characters applies only once the minimum of records has been read.
    private const int MaxHeadRecords = 300, MaxHeadCharacters = 2_000_000, MinHeadRecords = 4;

    /// <summary>A few words that describe the format to the user.</summary>
    public abstract string Description { get; }

    /// <summary>The decimal mark to try first.</summary>
    public abstract char LikelyDecimalMark { get; }

    /// <summary>Whether the format alone justifies reading an ambiguous cell such as 1.234 with <see cref="LikelyDecimalMark"/>.</summary>
    public abstract bool ImpliesDecimalMark { get; }

    /// <summary>
    /// Opens a reader at the start of the file. Only one may be in use at a time, because readers share the file's stream.
    /// </summary>
    public abstract RecordReader Open();

    /// <summary>Lazily reads the first records, from which the format and the layout are detected.</summary>
    public IEnumerable<Record> Head(InputSettings settings)
    {
        using var reader = Open();
        int top = Math.Min(settings.HeaderLine ?? int.MaxValue, settings.FirstLine ?? int.MaxValue), count = 0;
        long characters = 0;
        while (count < MaxHeadRecords && (characters < MaxHeadCharacters || count < MinHeadRecords)
            && reader.Read() && reader.Line <= settings.LastLine)
        {
            // A header may stand above the first line of data, unless it is known to be elsewhere or absent.
            if (reader.Line < top && (settings.HeaderLine is not null || (settings.HasNoHeader && settings.FirstLine is not null)))
                continue;
            var record = reader.Copy();
            characters += record.Cells.Sum(cell => cell.Length + 1);
            count++;
            yield return record;
        }
    }
}
