using MLNet.FuzzyClustering.Tool.Input.Delimited;

namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>
/// Finds the header and the first row of data among the titles, notes and units at the top of a file, for <see cref="TableReader"/>. A
/// line that could be a row of data is never skipped as one of those.
/// </summary>
internal sealed class LayoutDetector
{
    private readonly TableSource _source;
    private readonly string _fileName;
    private readonly InputSettings _settings;
    private readonly List<Record> _head;
    private readonly NumberParser _parser;

    // The next three fields describe typical rows. They come from the second half of the head (the file's first records), which is below
    // any title.
    private readonly List<Record> _body;
    private readonly int[] _numericColumns;
    private readonly int _usedColumnCount;

    private LayoutDetector(TableSource source, List<Record> head, InputSettings settings)
    {
        (_source, _fileName, _head, _settings, _parser) = (source, source.File.Name, head, settings, new('.', settings.MissingTexts));
        _body = head.Count == 2 ? head[1..] : head[(head.Count / 2)..];
        int[] columns = [.. Enumerable.Range(0, _body.Max(record => record.Width))];
        _usedColumnCount = columns.Count(column => _body.Exists(record => record[column] != ""));

        // Lines with few cells are ignored, so that a note below the data does not make a column look like text.
        var rows = _body.FindAll(IsMostlyFilled);
        _numericColumns = Array.FindAll(columns, column => rows.Count(record => IsNumber(record, column)) is > 0 and var numbers
            && numbers >= rows.Count(record => IsText(record, column)));
    }

    /// <summary>
    /// Detects the layout from the first records of the source. It throws if there are none, if one has too many columns, or if the header
    /// is ambiguous.
    /// </summary>
    public static Layout Detect(TableSource source, InputSettings settings)
    {
        List<Record> head = [];
        foreach (var record in source.Head(settings))
        {
            head.Add(record);
            if (record.Width > Limits.Columns)
                throw Limits.TooManyColumns(source.File.Name, record.Line, record.Width);
        }

        return head.Count > 0 ? new LayoutDetector(source, head, settings).Detect() : throw new ToolException(
            $"{source.File.Name} is empty{((settings.HeaderLine ?? settings.FirstLine) is { } line ? $" from line {line} on" : "")}.");
    }

    /// <summary>
    /// Finds the header, then the first line of data, and then the width. The user's flags take precedence. A header gets an empty first
    /// name if the rows start with R's row names, and loses a first cell that is only "#".
    /// </summary>
    private Layout Detect()
    {
        var header = _settings.HasNoHeader ? null
            : _settings.HeaderLine is not { } line ? FindHeader()
            : _head[0].Line == line ? _head[0]
            : throw new ToolException($"{_fileName}: line {line}, which --header-line names, is blank or inside a quoted cell.");
        int firstLine = _settings.FirstLine ?? (header is null
            ? _head.Find(record => IsMostlyFilled(record) || CountTexts(record) == 0 && CountNumbers(record) > 0)?.Line ?? _head[0].Line
            : _head.Find(record => record.Line > header.Line && !IsUnits(record))?.Line ?? _head[^1].Line + 1);

        var rows = _head.FindAll(record => record.Line >= firstLine);
        int usualWidth = rows.CountBy(record => record.Cells.Length).OrderByDescending(width => width.Value).FirstOrDefault().Key;
        int filled = rows.Where(record => record.Cells.Length == usualWidth).Select(record => record.Width).DefaultIfEmpty().Max();
        if (header is not null && header.Cells.Length == filled - 1 && HasRowNames(rows))
            header = header with { Cells = ["", .. header.Cells] };
        else if (header is { Cells: ["#", .. var names] } && names.Length == usualWidth)
            header = header with { Cells = names };

        int required = header?.Width ?? filled;
        int width = Math.Min(header?.Cells.Length ?? usualWidth, Limits.Columns);
        int[] skipped = [.. _head.Select(record => record.Line).Where(at => at < firstLine && at != header?.Line)];
        return new(header, firstLine, _settings.LastLine, width, required, skipped);
    }

    /// <summary>Returns the header, or null if there is none. It throws if a line could be either the header or a row of data.</summary>
    private Record? FindHeader()
    {
        // Metadata such as "Rows,150" can look like a row with missing values. It does not count as a row if it is above a line that has
        // text in every numeric column.
        var lineOfNames = _head.TakeWhile(record => CountNumbers(record) < _numericColumns.Length)
            .FirstOrDefault(record => CountTexts(record) == _numericColumns.Length);
        bool IsRow(Record record) =>
            IsMostlyFilled(record) && CountTexts(record) == 0 && CountNumbers(record) > 0 && !(record.Line < lineOfNames?.Line);
        var above = _settings.FirstLine is { } first ? _head.FindAll(record => record.Line < first)
            : _numericColumns.Length == 0 ? [.. _head.Where(IsMostlyFilled).Take(1)]
            : [.. _head.TakeWhile(record => !IsRow(record))];
        var textLines = above.FindAll(record =>
            IsMostlyFilled(record) && (_numericColumns.Length == 0 || CountTexts(record) > CountNumbers(record)));
        if (textLines.Count > 0)
            return ChooseHeader(textLines);

        // A line of text just above rows of another width is returned as the header, so that the mismatch is reported as an error. It is
        // not skipped as a title.
        if (_source is DelimitedSource && above is [.., var last] && CountNumbers(last) == 0 && last.FilledCount > 1
            && _head.Exists(record => record.Line == last.Line + 1 && record.Cells.Length != last.Cells.Length))
        {
            return last;
        }

        if (above.Find(record => IsMostlyFilled(record) && CountTexts(record) > 0) is { } mixed)
            throw AmbiguousLineError(mixed, $"has numbers, but also {QuoteFirstText(mixed)}");
        if (_settings.FirstLine is not null || _head.ElementAtOrDefault(above.Count) is not { } top)
            return null;

        // pandas writes an array with its index under the header ",0,1,2".
        if (top.Width > 1 && Enumerable.Range(0, top.Width).All(column => top[column] == (column == 0 ? "" : $"{column - 1}")))
            return top;
        int[] filled = Array.FindAll(_numericColumns, column => IsNumber(top, column));
        double[] Values(Record record) => Array.ConvertAll(filled, column => ValueOf(record[column]));
        return NumericHeader.IsPlausible(Values(top), [.. _head.Skip(above.Count + 1).Select(Values)])
            ? throw AmbiguousLineError(top, "has numbers that could be names, such as years or a sequence")
            : null;
    }

    /// <summary>
    /// Chooses the header among the lines of text above the data, which may also hold group names, export metadata and units.
    /// </summary>
    private Record ChooseHeader(List<Record> textLines)
    {
        var candidates = textLines.FindAll(record => record == textLines[0] || !IsUnits(record));

        // Export metadata is set apart by a blank line. A blank line can also separate the header from a faulty first row, so the line
        // above it must look like metadata too.
        candidates = candidates[(candidates.FindLastIndex(record => IsAboveBlank(record) && IsMetadata(record, candidates[^1])) + 1)..];
        var distinct = candidates.FindAll(record =>
            _numericColumns.Select(column => record[column]).Where(name => name != "").Distinct().Count() == _numericColumns.Length);
        return distinct is [var one, var other, ..]
            ? throw new ToolException($"{_fileName}: lines {one.Line} and {other.Line} could both be the header, as line {other.Line} has "
                + $"{QuoteFirstText(other)}. Correct that cell, or give --header-line, and --data-lines to skip lines below the header.")
            : distinct.FirstOrDefault() ?? candidates[0];
    }

    private ToolException AmbiguousLineError(Record record, string reason) =>
        new($"{_fileName}, line {record.Line}: this is a header or a row of data: it {reason}. Give --header-line {record.Line} or "
            + "--no-header.");

    /// <summary>Quotes the record's first text in a numeric column, for an error message.</summary>
    private string QuoteFirstText(Record record) => _numericColumns.Where(column => IsText(record, column))
        .Select(column => $"{Words.Quote(record[column])} in column {column + 1}").First();

    /// <summary>Whether the first column holds row names, for which R's <c>write.table</c> writes no cell in the header.</summary>
    /// <remarks>Comma-separated files are excluded, because there the extra cell is as likely to come from a decimal comma.</remarks>
    private bool HasRowNames(List<Record> rows) => _source is not DelimitedSource { Separator: ',' }
        && rows.DistinctBy(record => record[0]).Count() == rows.Count
        && (!_numericColumns.Contains(0) || rows.TrueForAll(record => record[0].All(char.IsAsciiDigit)));

    private static bool IsMetadata(Record record, Record last) =>
        record != last && (record.FilledCount < last.FilledCount || record[0] is ['#', ..] or [.., ':'] || record.Width == 1);

    /// <summary>Whether a blank line follows the record, in a file whose rows are not all separated by blank lines.</summary>
    private bool IsAboveBlank(Record record) => !record.Cells.Any(cell => cell.AsSpan().ContainsAny('\r', '\n'))
        && !_head.Exists(next => next.Line == record.Line + 1)
        && _body.Zip(_body.Skip(1)).Any(pair => pair.Second.Line == pair.First.Line + 1);

    private bool IsUnits(Record record) => CountNumbers(record) == 0 && Units.IsLineOfUnits(record);

    /// <summary>Parses a cell under whichever decimal mark makes it a number.</summary>
    private double ValueOf(string cell) => _parser.Parse(cell) is { Kind: not CellKind.OtherDecimalMark } parsed
        ? parsed.Value
        : _parser.Parse(cell.Replace(".", "", StringComparison.Ordinal).Replace(',', '.')).Value;

    /// <summary>
    /// Whether the record fills more than half of the columns, which a title does not. With two columns the second cell is enough,
    /// because the first name of a header may be blank.
    /// </summary>
    private bool IsMostlyFilled(Record record) =>
        2 * record.FilledCount > _usedColumnCount || (_usedColumnCount == 2 && record.Width == 2);

    /// <summary>Counts the numeric columns in which the record has a number.</summary>
    private int CountNumbers(Record record) => _numericColumns.Count(column => IsNumber(record, column));

    /// <summary>Counts the numeric columns in which the record has text.</summary>
    private int CountTexts(Record record) => _numericColumns.Count(column => IsText(record, column));

    private bool IsNumber(Record record, int column) => _parser.Parse(record[column]).Kind is not (CellKind.Missing or CellKind.Text);

    private bool IsText(Record record, int column) => _parser.Parse(record[column]).Kind == CellKind.Text;
}
