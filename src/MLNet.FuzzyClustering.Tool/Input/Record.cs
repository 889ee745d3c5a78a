namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>A copy of a record's line number and cells, which stays valid after its reader has moved on.</summary>
internal sealed record Record(int Line, string[] Cells)
{
    /// <summary>The trimmed text of a cell, or an empty string for a column beyond the record's end.</summary>
    public string this[int column] => column < Cells.Length ? RecordReader.Trim(Cells[column]).ToString() : "";

    /// <summary>The number of cells that are not empty.</summary>
    public int FilledCount => Cells.Count(cell => !RecordReader.Trim(cell).IsEmpty);

    /// <summary>The number of cells that are numbers under either decimal mark.</summary>
    public int NumberCount => Cells.Count(cell => NumberParser.IsNumber(cell));

    /// <summary>The number of cells, without the empty ones at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => !RecordReader.Trim(cell).IsEmpty) + 1;

    /// <summary>Whether the record starts with a mark of comments, metadata or end markers. A value such as #N/A is none.</summary>
    public bool IsMarked => this[0] is ['!' or '#' or '%' or '^' or '@', ..] && NumberParser.IsText(this[0]);

    /// <summary>Whether the first cell is such a mark and nothing else, as in "# a comment" when that is split at spaces.</summary>
    public bool HasLoneMark => IsMarked && this[0].Length == 1;

    /// <summary>Returns the records that are not marked, unless those have no table to offer and the marked ones may be its rows.</summary>
    public static List<Record> WithoutMetadata(List<Record> records)
    {
        var plain = records.FindAll(record => !record.IsMarked);
        int withNumbers = plain.Count(record => record.NumberCount > 0);
        return withNumbers > 1 || 2 * plain.Count > records.Count ? plain : records;
    }
}
