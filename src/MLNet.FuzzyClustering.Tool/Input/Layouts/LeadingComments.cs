namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>Removes the comments and metadata above a table, but keeps a header that is written as a comment.</summary>
internal static class LeadingComments
{
    // A comment that splits into as many parts as there are columns is a sentence, and no header, if a part has this many spaces.
    private const int MinSpacesInProse = 4;

    /// <summary>Returns the first records of a file without its leading comments. The result is never empty.</summary>
    public static List<Record> Remove(List<Record> head, RowPattern pattern)
    {
        int end = head.FindIndex(record => pattern.HasOnlyNumbers(record) && !pattern.IsMarked(record));
        if (end <= 0)
            return head;

        // Everything marked above an ordinary header is metadata, even if it has a number for each column.
        var top = head[..end];
        if (FindPlainHeader(head, end, pattern) is { } plain)
        {
            return head.FindAll(record => record.Line < plain.Line ? !record.IsMarked
                : record.Line >= head[end].Line || !pattern.IsMarked(record) || pattern.HasOnlyNumbers(record));
        }

        // Marked lines directly above the rows may be rows too, and the last comment above those may be the header.
        int width = head[end].Width;
        int firstRow = 1 + top.FindLastIndex(record =>
            record.Width != width || IsLoneMark(record) || pattern.CountNumbers(record) <= pattern.CountTexts(record));
        var header = top[..firstRow].Select(record => WithoutLoneMark(record, width))
            .LastOrDefault(record => record.Cells.Any(cell => cell.Any(char.IsLetterOrDigit)) && !IsCommentedUnits(record, pattern));
        bool isHeader = header is not null && header.Width >= width && header.Width <= head[end].Cells.Length
            && (top.Count == 1 || (pattern.NumericColumns is not [] && pattern.NamesEachColumn(header) && !header.Cells.Any(IsProse)))
            && (pattern.CountNumbers(header) == 0 || new NumericHeader(header, head, pattern).IsPlausible);
        return
        [
            .. top[..firstRow].Where(record => !pattern.IsMarked(record) || (isHeader && record.Line == header!.Line))
                .Select(record => isHeader && record.Line == header!.Line ? header : record),
            .. head[firstRow..],
        ];
    }

    /// <summary>Drops a first cell that is only the mark, as in "# x y", if the record then has the width of a row.</summary>
    public static Record WithoutLoneMark(Record record, int width) =>
        IsLoneMark(record) && record.Width == width + 1 ? record with { Cells = record.Cells[1..] } : record;

    /// <summary>Returns a header without a mark that stands above the first line of numbers, or is that line, or null.</summary>
    private static Record? FindPlainHeader(List<Record> head, int end, RowPattern pattern)
    {
        bool IsHeader(Record record) => pattern.IsMostlyFilled(record) && pattern.NamesEachColumn(record)
            && pattern.CountTexts(record) > 0 && !Units.IsLineOfUnits(record, pattern);
        if (new NumericHeader(head[end], head, pattern) is { IsConvincing: true, HasNames: true }
            && !(IsHeader(head[end - 1]) && pattern.CountNumbers(head[end - 1]) == 0))
        {
            return head[end];
        }

        // Below a first line that looks like a header itself, a line with cells such as <0.1 is a faulty row.
        var plain = head[..end].FindLast(record => !record.IsMarked && IsHeader(record));
        return plain is not null && head[0].Line == plain.Line - 1 && IsHeader(head[0]) && plain.Cells.Any(LooksMeasured) ? null : plain;
    }

    private static bool IsProse(string cell) => cell.Count(letter => letter == ' ') >= MinSpacesInProse;

    private static bool IsLoneMark(Record record) => record.IsMarked && record[0].Length == 1;

    private static bool IsCommentedUnits(Record record, RowPattern pattern) =>
        Units.IsLineOfUnits(record.IsMarked ? record with { Cells = [record[0][1..], .. record.Cells[1..]] } : record, pattern);

    private static bool LooksMeasured(string cell) => cell.Trim() is [(>= '0' and <= '9') or '<' or '>', ..];
}
