namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>
/// Finds the header and the first row among titles, notes and units. It never takes a doubtful row of data for one of those.
/// </summary>
internal sealed class LayoutDetector
{
    private readonly TableSource _source;
    private readonly string _file;
    private readonly InputSettings _settings;
    private readonly List<Record> _head;
    private readonly NumberParser _parser;

    // These come from the second half of the head, which is past any title.
    private readonly List<Record> _body;
    private readonly int[] _numeric;
    private readonly int _usedColumns;

    private LayoutDetector(TableSource source, List<Record> head, InputSettings settings)
    {
        (_source, _file, _head, _settings, _parser) = (source, source.File.Name, head, settings, new('.', settings.MissingTexts));
        _body = head.Count == 2 ? head[1..] : head[(head.Count / 2)..];
        int[] columns = [.. Enumerable.Range(0, _body.Max(record => record.Width))];
        _usedColumns = columns.Count(column => _body.Exists(record => record[column] != ""));

        // A note below the data is no evidence against a column.
        var rows = _body.FindAll(IsFull);
        _numeric = Array.FindAll(columns, column => rows.Count(record => IsNumber(record, column)) is > 0 and var numbers
            && numbers >= rows.Count(record => IsText(record, column)));
    }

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
        var header = _settings.HasNoHeader ? null
            : _settings.HeaderLine is not { } line ? FindHeader()
            : _head[0].Line == line ? _head[0]
            : throw new ToolException($"{_file}: line {line}, which --header-line names, is blank or inside a quoted cell.");
        int firstLine = _settings.FirstLine ?? (header is null
            ? _head.Find(record => IsFull(record) || Texts(record) == 0 && Numbers(record) > 0)?.Line ?? _head[0].Line
            : _head.Find(record => record.Line > header.Line && !IsUnits(record))?.Line ?? _head[^1].Line + 1);

        var rows = _head.FindAll(record => record.Line >= firstLine);
        int usual = rows.CountBy(record => record.Cells.Length).OrderByDescending(width => width.Value).FirstOrDefault().Key;
        int filled = rows.Where(record => record.Cells.Length == usual).Select(record => record.Width).DefaultIfEmpty().Max();
        if (header is not null && header.Cells.Length == filled - 1 && HasRowNames(rows))
            header = header with { Cells = ["", .. header.Cells] };
        else if (header is { Cells: ["#", .. var names] } && names.Length == usual)
            header = header with { Cells = names };

        int required = header?.Width ?? filled;
        int width = Math.Min(header?.Cells.Length ?? usual, Limits.Columns);
        int[] skipped = [.. _head.Select(record => record.Line).Where(at => at < firstLine && at != header?.Line)];
        return new(header, firstLine, _settings.LastLine, width, required, skipped);
    }

    private Record? FindHeader()
    {
        // Details such as "Rows,150" can pass for a row with gaps, but not above a line that names every numeric column.
        var naming = _head.TakeWhile(record => Numbers(record) < _numeric.Length)
            .FirstOrDefault(record => Texts(record) == _numeric.Length);
        bool IsRow(Record record) => IsFull(record) && Texts(record) == 0 && Numbers(record) > 0 && !(record.Line < naming?.Line);
        var above = _settings.FirstLine is { } first ? _head.FindAll(record => record.Line < first)
            : _numeric.Length == 0 ? [.. _head.Where(IsFull).Take(1)]
            : [.. _head.TakeWhile(record => !IsRow(record))];
        var named = above.FindAll(record => IsFull(record) && (_numeric.Length == 0 || Texts(record) > Numbers(record)));
        if (named.Count > 0)
            return Choose(named);

        // A header that does not fit the rows is an error to report, and no title.
        if (_source is DelimitedSource && above is [.., var last] && Numbers(last) == 0 && Filled(last) > 1
            && _head.Exists(record => record.Line == last.Line + 1 && record.Cells.Length != last.Cells.Length))
        {
            return last;
        }

        if (above.Find(record => IsFull(record) && Texts(record) > 0) is { } mixed)
            throw Doubt(mixed, $"has numbers, but also {Sample(mixed)}");
        if (_settings.FirstLine is not null || _head.ElementAtOrDefault(above.Count) is not { } top)
            return null;

        // This is how pandas writes an array, with its index.
        if (top.Width > 1 && Enumerable.Range(0, top.Width).All(column => top[column] == (column == 0 ? "" : $"{column - 1}")))
            return top;
        int[] filled = Array.FindAll(_numeric, column => IsNumber(top, column));
        double[] Values(Record record) => Array.ConvertAll(filled, column => ValueOf(record[column]));
        return NumericHeader.IsPlausible(Values(top), [.. _head.Skip(above.Count + 1).Select(Values)])
            ? throw Doubt(top, "has numbers that could be names, such as years or a sequence")
            : null;
    }

    /// <summary>Chooses among lines of text above the data: group names, export details, the header and units.</summary>
    private Record Choose(List<Record> named)
    {
        var block = named.FindAll(record => record == named[0] || !IsUnits(record));

        // Details of the export are set apart by a blank line, but so may a header be from a faulty first row.
        block = block[(block.FindLastIndex(record => IsAboveBlank(record) && IsDetail(record, block[^1])) + 1)..];
        var distinct = block.FindAll(record =>
            _numeric.Select(column => record[column]).Where(name => name != "").Distinct().Count() == _numeric.Length);
        return distinct is [var one, var other, ..]
            ? throw new ToolException($"{_file}: lines {one.Line} and {other.Line} could both be the header, as line {other.Line} has "
                + $"{Sample(other)}. Correct that cell, or give --header-line, and --data-lines to skip lines below the header.")
            : distinct.FirstOrDefault() ?? block[0];
    }

    private ToolException Doubt(Record record, string reason) =>
        new($"{_file}, line {record.Line}: this is a header or a row of data: it {reason}. Give --header-line {record.Line} or "
            + "--no-header.");

    private string Sample(Record record) => _numeric.Where(column => IsText(record, column))
        .Select(column => $"{Words.Quote(record[column])} in column {column + 1}").First();

    /// <summary>R's <c>write.table</c> gives the column of row names no cell in the header.</summary>
    /// <remarks>Between commas, the spare cell is as likely to come from a decimal comma.</remarks>
    private bool HasRowNames(List<Record> rows) => _source is not DelimitedSource { Separator: ',' }
        && rows.DistinctBy(record => record[0]).Count() == rows.Count
        && (!_numeric.Contains(0) || rows.TrueForAll(record => record[0].All(char.IsAsciiDigit)));

    private static bool IsDetail(Record record, Record last) =>
        record != last && (Filled(record) < Filled(last) || record[0] is ['#', ..] or [.., ':'] || record.Width == 1);

    private static int Filled(Record record) => record.Cells.Count(cell => !RecordReader.Trim(cell).IsEmpty);

    private bool IsAboveBlank(Record record) => !record.Cells.Any(cell => cell.AsSpan().ContainsAny('\r', '\n'))
        && !_head.Exists(next => next.Line == record.Line + 1)
        && _body.Zip(_body.Skip(1)).Any(pair => pair.Second.Line == pair.First.Line + 1);

    private bool IsUnits(Record record) => Numbers(record) == 0 && Units.Fill(record);

    private double ValueOf(string cell) => _parser.Parse(cell) is { Kind: not CellKind.OtherMark } parsed
        ? parsed.Value
        : _parser.Parse(cell.Replace(".", "", StringComparison.Ordinal).Replace(',', '.')).Value;

    /// <summary>Whether it fills more than half of the columns, as a title does not. The first name of a header may be blank.</summary>
    private bool IsFull(Record record) => 2 * Filled(record) > _usedColumns || (_usedColumns == 2 && record.Width == 2);

    private int Numbers(Record record) => _numeric.Count(column => IsNumber(record, column));

    private int Texts(Record record) => _numeric.Count(column => IsText(record, column));

    private bool IsNumber(Record record, int column) => _parser.Parse(record[column]).Kind is not (CellKind.Missing or CellKind.Text);

    private bool IsText(Record record, int column) => _parser.Parse(record[column]).Kind == CellKind.Text;
}
