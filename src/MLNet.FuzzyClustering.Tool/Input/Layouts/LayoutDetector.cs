namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>
/// Finds the header, the first row and the width of a table whose format does not declare them. A line that could be a row of data is never
/// skipped without a warning. The user's flags take precedence.
/// </summary>
internal sealed class LayoutDetector
{
    private readonly TableSource _source;
    private readonly InputSettings _settings;
    private readonly RowPattern _pattern;
    private readonly List<string> _warnings = [];

    // The first records of the file, and those of them that are not comments above the table.
    private readonly List<Record> _head, _lines;

    private LayoutDetector(TableSource source, List<Record> head, InputSettings settings)
    {
        (_source, _head, _settings, _pattern) = (source, head, settings, new(head, settings));
        _lines = new LeadingComments(head, _pattern).Remove();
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

    private Layout Detect()
    {
        var header = FindHeader();
        _warnings.AddRange(header?.Warning is { } warning ? [warning] : []);
        int firstLine = _settings.FirstLine ?? (header is null ? FindFirstRow() : FindFirstRowBelow(header));

        var rows = Record.WithoutMetadata(_head.FindAll(record => record.Line >= firstLine));
        int usualWidth = rows.CountBy(record => record.Cells.Length).OrderByDescending(width => width.Value).FirstOrDefault().Key;
        bool hasRowsAsWideAsHeader = rows.Exists(record => record.Cells.Length == usualWidth - 1 && record.NumberCount > 1);
        rows = rows.FindAll(record => record.Cells.Length == usualWidth);
        int filled = rows.Select(record => record.Width).DefaultIfEmpty().Max();

        var names = header is null ? null : LeadingComments.WithoutLoneMark(header.Names, usualWidth);
        bool mayHaveRowNames = names?.Cells.Length == filled - 1 && !hasRowsAsWideAsHeader && RowNames.Explain(rows, _source, _pattern);
        bool hasRowNames = mayHaveRowNames && (_settings.DecimalMark == '.' || !RowNames.MayBeDecimalCommas(rows, _source));
        if (hasRowNames)
        {
            names = names! with { Cells = ["", .. names.Cells] };
            if (!RowNames.AreDistinct(rows))
            {
                _warnings.Add("The header is one name short, so the first column is taken for the names of the rows, though they repeat. "
                    + "If another column lacks its name, add that to the header.");
            }
        }

        bool IsHeader(int line) => line >= header?.Names.Line && line <= header.Lowest.Line;
        return new(names, firstLine, Math.Min(names?.Cells.Length ?? usualWidth, Limits.Columns), names?.Width ?? filled)
        {
            SkippedLines = [.. _head.Select(record => record.Line).Where(line => line < firstLine && !IsHeader(line))],
            Pattern = _pattern,
            LowestHeader = header?.Lowest.Line > names?.Line ? header.Lowest : null,
            HasRowNames = hasRowNames,
            MayHaveRowNames = mayHaveRowNames && !hasRowNames,
            Warnings = [.. _warnings],
        };
    }

    private Header? FindHeader() => _settings.HasNoHeader ? null
        : _settings.HeaderLine is not { } line ? new HeaderFinder(_source, _lines, _pattern, _settings).Find()
        : _head[0].Line == line ? new(_head[0])
        : throw new ToolException($"{_source.File.Name}: line {line}, which --header-line names, is blank or inside a quoted cell.");

    private int FindFirstRow() => (_lines.Find(record => _pattern.IsMostlyFilled(record)
        || (_pattern.CountTexts(record) == 0 && _pattern.CountNumbers(record) > 0)) ?? _lines[0]).Line;

    /// <summary>Returns the first line below the header that does not describe the columns, as units and times do.</summary>
    private int FindFirstRowBelow(Header header)
    {
        foreach (var record in _lines.Where(record => record.Line > header.Lowest.Line && !Units.IsLineOfUnits(record, _pattern)))
        {
            // pandas writes the name of the index on a line of its own below a header of several lines.
            if (header.Lowest.Line > header.Names.Line && record.Line == header.Lowest.Line + 1 && record.Width == 1
                && header.Names[0] == "")
            {
                continue;
            }

            bool hasOnlyNumbers = _pattern.CountNumbers(record) > 0 && _pattern.CountTexts(record) == 0;
            var numbers = hasOnlyNumbers ? new NumericHeader(record, _lines, _pattern) : null;
            if (!(numbers?.Annotates(header.Names) ?? HasWordsOfItsOwn(record)))
            {
                if (numbers is { IsConvincing: true })
                {
                    _warnings.Add($"Line {record.Line} has a sequence of numbers unlike the other rows. If those are times or the like, "
                        + $"and not data, give --skip-lines {record.Line}.");
                }

                return record.Line;
            }

            _warnings.Add($"Line {record.Line} is skipped, as it seems to describe the columns. If it is a row, give "
                + $"--header-line {header.Lowest.Line} --data-lines {record.Line}..");
        }

        return _head[^1].Line + 1;
    }

    /// <summary>
    /// Whether the record has text and no number in the numeric columns, and no row has the same text. It also has to lack the label that
    /// rows have, or have one such as "Time", or have words in most of those columns.
    /// </summary>
    private bool HasWordsOfItsOwn(Record record)
    {
        int[] columns = Array.FindAll(_pattern.NumericColumns, column => _pattern.IsText(record, column));
        bool IsInRow(int column) => _lines.Exists(row => row[column] == record[column] && _pattern.CountNumbers(row) > 0);
        if (columns is [] || _pattern.CountNumbers(record) > 0 || record.Width > _pattern.UsedColumns[^1] + 1 || columns.Any(IsInRow))
            return false;
        bool areWords = columns.All(column => char.IsLetter(record[column][0]));
        return Units.HasLabelOfAxis(record) || (areWords && _pattern.TextColumns is [var label, ..] && record[label] == "")
            || (areWords && columns.Length > Math.Max(1, _pattern.NumericColumns.Length / 2));
    }
}
