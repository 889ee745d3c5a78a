using MLNet.FuzzyClustering.Tool.Input.Layouts;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>
/// A data file whose format is known, so that its records can be read.
/// </summary>
internal abstract record TableSource(InputFile File)
{
    // These limit the records that Head returns. The limit on characters applies only once the minimum of records has been read.
    private const int MaxHeadRecords = 300, MaxHeadCharacters = 2_000_000, MinHeadRecords = 4;

    // Metadata can be longer than that, so marked lines among the first few others have limits of their own.
    private const int MaxMetadataRecords = 5000, MaxMetadataCharacters = 20_000_000, MaxRecordsAmongMetadata = 20;

    /// <summary>A few words that describe the format to the user.</summary>
    public abstract string Description { get; }

    /// <summary>The decimal mark to try first.</summary>
    public abstract char LikelyDecimalMark { get; }

    /// <summary>Whether the format alone justifies reading an ambiguous cell such as 1.234 with <see cref="LikelyDecimalMark"/>.</summary>
    public abstract bool ImpliesDecimalMark { get; }

    /// <summary>The columns, counted from 0, that a sheet hides.</summary>
    public virtual IReadOnlySet<int> FindHiddenColumns() => new HashSet<int>();

    /// <summary>Returns where the table is, and what its columns are called.</summary>
    public virtual Layout FindLayout(InputSettings settings) => LayoutDetector.Detect(this, settings);

    /// <summary>
    /// Opens a reader at the start of the file. Only one may be in use at a time, because readers share the file's stream.
    /// </summary>
    public abstract RecordReader Open();

    /// <summary>Lazily reads the first records, from which the format and the layout are detected.</summary>
    public IEnumerable<Record> Head(InputSettings settings)
    {
        using var reader = Open();
        int top = Math.Min(settings.HeaderLine ?? int.MaxValue, settings.FirstLine ?? int.MaxValue), count = 0, metadata = 0;
        long characters = 0, metadataCharacters = 0;
        while (count < MaxHeadRecords && (characters < MaxHeadCharacters || count < MinHeadRecords)
            && reader.Read() && reader.Line <= settings.LastLine)
        {
            // A header may stand above the first line of data, unless it is known to be elsewhere or absent.
            if (reader.Line < top && (settings.HeaderLine is not null || (settings.HasNoHeader && settings.FirstLine is not null)))
                continue;
            if (settings.Skips(reader))
                continue;
            var record = reader.Copy();
            int length = record.Cells.Sum(cell => cell.Length + 1);
            bool hasRoomForMetadata = metadata < MaxMetadataRecords && metadataCharacters < MaxMetadataCharacters;
            if (record.IsMarked && count < MaxRecordsAmongMetadata && hasRoomForMetadata)
                (metadata, metadataCharacters) = (metadata + 1, metadataCharacters + length);
            else
                (count, characters) = (count + 1, characters + length);
            yield return record;
        }
    }
}
