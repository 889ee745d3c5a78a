using MLNet.FuzzyClustering.Tool.Input.Delimited;

namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>Finds the header among the titles, export details and units at the top of a file, for <see cref="LayoutDetector"/>.</summary>
/// <param name="source">The file.</param>
/// <param name="head">Its first records, without comments.</param>
/// <param name="pattern">What its rows look like.</param>
/// <param name="settings">The user's flags.</param>
internal sealed class HeaderFinder(TableSource source, List<Record> head, RowPattern pattern, InputSettings settings)
{
    private const int MaxAdvisedHeaders = 4;

    private readonly bool _hasNumbers = pattern.NumericColumns.Length > 0;

    /// <summary>Returns the header, or null if there is none. It throws if a line could be either the header or a row of data.</summary>
    public Header? Find()
    {
        // The lines above the first that has only numbers, and that line, which is the first row unless its numbers are names.
        var above = FindLinesAboveRows();
        var top = settings.FirstLine is null ? head.ElementAtOrDefault(above.Count) : null;
        var filled = above.FindAll(pattern.IsMostlyFilled);
        var wordLines = filled.FindAll(record => !_hasNumbers || pattern.CountTexts(record) > pattern.CountNumbers(record));
        if (wordLines is not [])
        {
            var words = Choose(wordLines, top);
            var numbersBelow = pattern.NamesEachColumn(words) ? null : FindNumericNames(top);
            return AddLinesAbove(numbersBelow ?? new(FindLineBelow(words, above) ?? words));
        }

        // A line with words over some of the numbers, and numbers over the others.
        var mixed = filled.Find(record => pattern.CountTexts(record) > 0);
        if (FindNumericNames(mixed ?? top) is { } numeric)
            return AddLinesAbove(numeric);

        // A line of text just above rows of another width is returned as the header, so that the mismatch is reported as an error. It is
        // not skipped as a title.
        if (source is DelimitedSource && above is [.., var last] && pattern.CountNumbers(last) == 0 && last.FilledCount > 1
            && At(last.Line + 1) is { } next && next.Cells.Length != last.Cells.Length)
        {
            return new(last);
        }

        if (mixed is not null)
        {
            return top is not null && !IsAsWide(mixed, top)
                ? throw new ToolException($"{source.File.Name}, line {mixed.Line}: the line has numbers, but is not as wide as the rows "
                    + $"below it. If it is no row, give --no-header --data-lines {top.Line}..")
                : throw DoubtError(mixed, $"has numbers, but also {pattern.QuoteFirstText(mixed)}", "correct the cell");
        }

        if (top is null)
            return null;

        // pandas writes an array with its index under the header ",0,1,2".
        if (top.Width > 1 && Enumerable.Range(0, top.Width).All(column => top[column] == (column == 0 ? "" : $"{column - 1}")))
            return new(top);
        return new NumericHeader(top, head, pattern).IsPlausible
            ? throw DoubtError(top, "has numbers that could be names, such as years or a sequence", "--no-header")
            : null;
    }

    private List<Record> FindLinesAboveRows()
    {
        if (settings.FirstLine is not null)
            return head.FindAll(record => record.Line < settings.FirstLine);
        if (!_hasNumbers)
            return [.. head.Where(pattern.IsMostlyFilled).Take(1)];

        // Metadata such as "Rows,150", or a title with years, can look like a row. It does not count as one if it is above a line that has
        // text in every numeric column.
        bool IsTitleWithYears(Record record) => IsAboveBlank(record) && new NumericHeader(record, head, pattern).HasYears;
        var lineOfNames = head.TakeWhile(record => pattern.CountNumbers(record) < pattern.NumericColumns.Length || IsTitleWithYears(record))
            .FirstOrDefault(record => pattern.CountTexts(record) == pattern.NumericColumns.Length);
        return [.. head.TakeWhile(record => !pattern.HasOnlyNumbers(record) || record.Line < lineOfNames?.Line)];
    }

    /// <summary>
    /// Returns the line as a header if it has the names that a model needs, or if its numbers are convincing as names and it or the line
    /// above has words too.
    /// </summary>
    private Header? FindNumericNames(Record? line)
    {
        if (line is null)
            return null;
        if (settings.KnownNames.Length > 1
            && line.Cells.Select(Words.Normalize).ToHashSet().IsSupersetOf(settings.KnownNames.Select(Words.Normalize)))
        {
            return new(line);
        }

        var numbers = new NumericHeader(line, head, pattern);
        if (!numbers.IsConvincing || !(numbers.HasNames || At(line.Line - 1) is { } upper && pattern.CountTexts(upper) > 0))
            return null;
        return new(line, line, numbers.HasYears || pattern.CountTexts(line) > 0 ? null
            : $"Line {line.Line} is taken for the header, as its numbers form a sequence unlike the rows. "
                + "If it is a row, give --no-header.");
    }

    /// <summary>
    /// Chooses the header among the lines of text above the data, which may also hold group names, export details and units.
    /// </summary>
    private Record Choose(List<Record> textLines, Record? firstRow)
    {
        var candidates =
            textLines.FindAll(record => record == textLines[0] || !(Units.IsLineOfUnits(record, pattern) || IsLineOfTimes(record)));

        // Export details are set apart by a blank line. A blank line can also separate the header from a faulty first row, so the line
        // above it must look like such details too.
        candidates = candidates[(candidates.FindLastIndex(record => IsAboveBlank(record) && IsDetail(record, candidates[^1])) + 1)..];
        var complete = candidates.FindAll(pattern.NamesEachColumn);
        if (firstRow is not null && complete.FindAll(record => IsAsWide(record, firstRow)) is [_, ..] fitting)
            complete = fitting;
        if (complete is not [var one, var other, ..])
            return complete.FirstOrDefault() ?? candidates[0];

        int dataLine = firstRow?.Line ?? settings.FirstLine ?? candidates[^1].Line + 1;
        var cures = complete.Take(MaxAdvisedHeaders).Select(record => $"--header-line {record.Line} --data-lines {dataLine}..");
        throw new ToolException($"{source.File.Name}: lines {one.Line} and {other.Line} could both be the header, as line {other.Line} has "
            + $"{pattern.QuoteFirstText(other)}. If that line is a row, correct the cell. If not, give "
            + Words.List(cures, "or"));
    }

    /// <summary>Returns the lowest of the lines of words that continue a header which does not name each column, or null.</summary>
    private Record? FindLineBelow(Record header, List<Record> above) => pattern.NamesEachColumn(header) ? null
        : above.Where(record => record.Line > header.Line).TakeWhile((record, index) => record.Line == header.Line + index + 1
            && pattern.CountTexts(record) > 0 && pattern.CountNumbers(record) == 0
            && !Units.IsLineOfUnits(record, pattern)).LastOrDefault();

    /// <summary>
    /// Joins the lines directly above to the header for as long as names are missing or repeated, and those are no title.
    /// </summary>
    private Header AddLinesAbove(Header header)
    {
        int[] used = pattern.UsedColumns;
        while (At(header.Names.Line - 1) is { } upper && upper.Width > used[0] + 1 && upper.Width <= used[^1] + 1
            && !pattern.IsMarked(upper) && !upper[used[0]].EndsWith(':')
            && (header.Repeats(used) || Array.Exists(used, column => header.Names[column] == "" && upper[column] != "")))
        {
            header = header.Under(upper, used);
        }

        return header;
    }

    private bool IsLineOfTimes(Record record) => Units.HasLabelOfAxis(record)
        && pattern.NumericColumns.All(column => record[column] is [>= '0' and <= '9', ..]);

    /// <summary>Whether a line has a cell for each of a row's, or for all but the row's name, and no more.</summary>
    private static bool IsAsWide(Record line, Record row) => line.Width <= row.Cells.Length && line.Cells.Length >= row.Width - 1;

    private Record? At(int line) => head.Find(record => record.Line == line);

    private ToolException DoubtError(Record record, string reason, string cureForRow) => new(
        $"{source.File.Name}, line {record.Line}: this is a header or a row of data: it {reason}. Give --header-line {record.Line} or "
        + $"{cureForRow}.");

    private static bool IsDetail(Record record, Record last) =>
        record != last && (record.FilledCount < last.FilledCount || record[0] is ['#', ..] or [.., ':'] || record.Width == 1);

    /// <summary>Whether a blank line follows the record, in a file whose rows are not all separated by blank lines.</summary>
    private bool IsAboveBlank(Record record) =>
        !record.Cells.Any(cell => cell.AsSpan().ContainsAny('\r', '\n')) && At(record.Line + 1) is null && pattern.HasAdjacentRows;
}
