namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>A file whose format is known, so that its records can be read.</summary>
internal abstract record TableSource(InputFile File)
{
    private const int HeadRecords = 300, HeadCharacters = 2_000_000, FewestHeadRecords = 4;

    /// <summary>The format, in a few words.</summary>
    public abstract string Description { get; }

    /// <summary>The decimal mark to try first.</summary>
    public abstract char LikelyMark { get; }

    /// <summary>Whether a cell such as 1.234 can be taken to have <see cref="LikelyMark"/> with no other sign of it.</summary>
    public abstract bool ImpliesMark { get; }

    /// <summary>Only one reader may be in use at a time.</summary>
    public abstract RecordReader Open();

    /// <summary>The first records, from which the format and the layout are found. They are read as they are asked for.</summary>
    public IEnumerable<Record> Head(InputSettings settings)
    {
        using var reader = Open();
        int top = Math.Min(settings.HeaderLine ?? int.MaxValue, settings.FirstLine ?? int.MaxValue), count = 0;
        long characters = 0;
        while (count < HeadRecords && (characters < HeadCharacters || count < FewestHeadRecords)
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
