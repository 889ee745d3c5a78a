namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>Removes the comments and metadata above a table, but keeps marked rows, and a header that is written as a comment.</summary>
/// <param name="head">The first records of a file.</param>
/// <param name="pattern">What its rows look like.</param>
internal sealed class LeadingComments(List<Record> head, RowPattern pattern)
{
    // A comment that splits into as many parts as there are columns is a sentence, and no header, if a part has this many spaces.
    private const int MinSpacesInProse = 4;

    // The position of the first line that has only numbers and no mark. It is a row, or a header of years.
    private readonly int _end = head.FindIndex(record => pattern.HasOnlyNumbers(record) && !pattern.IsMarked(record));

    private int Width => head[_end].Width;

    /// <summary>Drops a first cell that is only the mark, as in "# x y", if the record then has the width of a row.</summary>
    public static Record WithoutLoneMark(Record record, int width) =>
        record.HasLoneMark && record.Width == width + 1 ? record with { Cells = record.Cells[1..] } : record;

    /// <summary>Returns the records without the leading comments. The result is never empty.</summary>
    public List<Record> Remove()
    {
        if (_end <= 0)
            return head;

        // Everything marked above an ordinary header is metadata, even if it has a number for each column.
        if (FindPlainHeader() is { } plain)
            return head.FindAll(record => record.Line < plain.Line ? !record.IsMarked : !IsWordsOnly(record));

        // Marked lines directly above the first unmarked row may be rows too.
        int firstRow = 1 + head[.._end].FindLastIndex(record => !MayBeRow(record));
        var header = FindHeaderAmongComments(head[..firstRow]);
        var kept = head[..firstRow].Where(record => record.Line == header?.Line || !pattern.IsMarked(record));
        return [.. kept.Select(record => record.Line == header?.Line ? header : record), .. head[firstRow..]];
    }

    private static bool IsProse(string cell) => cell.Count(letter => letter == ' ') >= MinSpacesInProse;

    private static bool LooksMeasured(string cell) => cell.Trim() is [(>= '0' and <= '9') or '<' or '>', ..];

    /// <summary>Returns a header without a mark that stands above the first line of numbers, or is that line, or null.</summary>
    private Record? FindPlainHeader()
    {
        bool followsHeader = IsHeader(head[_end - 1]) && pattern.CountNumbers(head[_end - 1]) == 0;
        if (!followsHeader && new NumericHeader(head[_end], head, pattern) is { IsConvincing: true, HasNames: true })
            return head[_end];

        // Below a first line that looks like a header itself, a line with cells such as <0.1 is a faulty row.
        var plain = head[.._end].FindLast(record => !record.IsMarked && IsHeader(record));
        return plain is not null && head[0].Line == plain.Line - 1 && IsHeader(head[0]) && plain.Cells.Any(LooksMeasured) ? null : plain;
    }

    /// <summary>Returns the last line with words other than units, if it has a cell for each column and reads as names.</summary>
    private Record? FindHeaderAmongComments(List<Record> lines)
    {
        var last = lines.Select(record => WithoutLoneMark(record, Width))
            .LastOrDefault(record => record.Cells.Any(cell => cell.Any(char.IsLetterOrDigit)) && !IsCommentedUnits(record));
        if (last is null || last.Width < Width || last.Width > head[_end].Cells.Length)
            return null;
        if (pattern.CountNumbers(last) > 0 && !new NumericHeader(last, head, pattern).IsPlausible)
            return null;

        // The last of several comments may well fit by chance, so it needs more evidence than a file's first line.
        bool readsAsNames = pattern.NumericColumns is not [] && pattern.NamesEachColumn(last) && !last.Cells.Any(IsProse);
        return lines is [_] || readsAsNames ? last : null;
    }

    private bool IsHeader(Record record) => pattern.IsMostlyFilled(record) && pattern.NamesEachColumn(record)
        && pattern.CountTexts(record) > 0 && !Units.IsLineOfUnits(record, pattern);

    private bool MayBeRow(Record record) => record.Width == Width && !record.HasLoneMark && pattern.CountNumbers(record) > 0
        && pattern.CountNumbers(record) >= pattern.CountTexts(record);

    /// <summary>Whether the record is a comment between the header and the rows, with no number that could belong to a row.</summary>
    private bool IsWordsOnly(Record record) =>
        record.Line < head[_end].Line && pattern.IsMarked(record) && (record.HasLoneMark || pattern.CountNumbers(record) == 0);

    private bool IsCommentedUnits(Record record) =>
        Units.IsLineOfUnits(record.IsMarked ? record with { Cells = [record[0][1..], .. record.Cells[1..]] } : record, pattern);
}
