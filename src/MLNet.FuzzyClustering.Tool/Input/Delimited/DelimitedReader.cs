using nietras.SeparatedValues;

namespace MLNet.FuzzyClustering.Tool.Input.Delimited;

/// <summary>Reads the records of a delimited text file, using the Sep library to split them into cells.</summary>
/// <remarks>
/// Sep treats every quote mark as the start or the end of a quoted cell, so a stray one, as in <c>5" pipe</c>, swallows the following
/// lines. This class therefore removes the quotes itself, so that it can detect that case.
/// </remarks>
internal sealed class DelimitedReader : RecordReader
{
    private readonly DelimitedSource _source;
    private readonly SepReader _reader;

    // The cells of the current record if it has quotes or is separated by spaces. Most records are read in place from Sep's buffer
    // instead.
    private readonly List<string> _rewritten = [];
    private bool _isRewritten;
    private int _nextLine = 1;

    /// <summary>Opens a reader at the start of the file. It rewinds the file's shared stream, so no other reader may be in use.</summary>
    public DelimitedReader(DelimitedSource source)
    {
        _source = source;
        try
        {
            _reader = new SepReaderOptions(new Sep(source.IsAligned ? ' ' : source.Separator))
            {
                HasHeader = false,
                DisableColCountCheck = true,
                DisableQuotesParsing = !source.HasQuotes,
            }.From(source.Encoding.Open(source.File));
        }
        catch (NotSupportedException)
        {
            throw TooLong(mayBeQuoted: true);
        }
    }

    public override ReadOnlySpan<char> this[int column] => _isRewritten ? _rewritten[column] : _reader.Current[column].Span;

    public override void Dispose() => _reader.Dispose();

    protected override bool Advance()
    {
        try
        {
            if (!_reader.MoveNext())
                return false;
        }
        catch (NotSupportedException)
        {
            // Sep has a limit of its own, of 16 million characters.
            throw TooLong(mayBeQuoted: true);
        }

        var row = _reader.Current;
        bool hasQuote = row.Span.Contains('"');
        if (row.Span.Length > Limits.LineLength)
            throw TooLong(mayBeQuoted: hasQuote && row.Span.ContainsAny('\r', '\n'));

        // Lines are counted here, because Sep's line number is one too high for the first line of a file with no header.
        int lineBreaks = hasQuote ? row.Span.Count('\n') + row.Span.Count('\r') - row.Span.Count("\r\n") : 0;
        (Line, Count, _nextLine) = (_nextLine, row.ColCount, _nextLine + 1 + lineBreaks);
        _isRewritten = hasQuote || _source.IsAligned;
        if (_isRewritten)
        {
            _rewritten.Clear();
            if (_source.IsAligned)
            {
                AddAlignedCells(row.Span);
            }
            else
            {
                for (int column = 0; column < row.ColCount; column++)
                    _rewritten.Add(Unquote(row[column].Span));
            }

            Count = _rewritten.Count;
        }

        return true;
    }

    /// <summary>Splits a line at the white space outside quotes, and adds the cells that are not empty.</summary>
    private void AddAlignedCells(ReadOnlySpan<char> text)
    {
        text = text.Trim(' ');
        bool isQuoted = false;
        for (int start = 0, end = 0; end <= text.Length; end++)
        {
            isQuoted ^= end < text.Length && text[end] == '"' && _source.HasQuotes;
            if (end < text.Length && (isQuoted || !IsAlignment(text, end)))
                continue;
            if (end > start)
                _rewritten.Add(Unquote(text[start..end]));
            start = end + 1;
        }
    }

    private bool IsAlignment(ReadOnlySpan<char> line, int at) => line[at] == '\t'
        || (line[at] == ' ' && (_source.Separator == ' ' || line[at - 1] is ' ' or '\t' || line[at + 1] is ' ' or '\t'));

    /// <summary>
    /// Removes the quotes around a cell, and turns each doubled quote mark within them into one. A stray quote mark is kept as text, unless
    /// it opens the cell or has swallowed a separator or a line break. That throws a <see cref="StrayQuoteException"/>.
    /// </summary>
    private string Unquote(ReadOnlySpan<char> cell)
    {
        if (!cell.Contains('"'))
            return cell.ToString();

        var trimmed = Trim(cell);
        bool hasBreak = cell.ContainsAny('\r', '\n');
        if (trimmed is ['"', .. var inner, '"'] && !(hasBreak && inner.Count('"') != 2 * inner.Count("\"\"")))
            return inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal);

        bool isUnclosed = trimmed[0] == '"' && trimmed.Count('"') % 2 == 1;

        // A comment may quote words as it likes, as long as it stays on its line.
        bool isComment = _reader.Current.Span is ['#' or '!' or '%' or '^' or '@', ..];
        return hasBreak || (!isComment && (isUnclosed || cell.Contains(_source.Separator)))
            ? throw new StrayQuoteException($"{_source.File.Name}, line {Line}: a quote mark in {Words.Quote(trimmed.ToString())} is "
                + "not closed. Remove it, or put the cell in quotes and write the mark twice.")
            : cell.ToString();
    }

    private ToolException TooLong(bool mayBeQuoted)
    {
        string message = $"{_source.File.Name}, line {_nextLine}: the line is longer than the limit of {Limits.LineLength:N0} characters, "
            + "or has a quote mark that is never closed.";
        return mayBeQuoted ? new StrayQuoteException(message) : new ToolException(message);
    }
}

/// <summary>
/// Thrown when a file cannot be read with quoted cells. <see cref="TableReader"/> then reads it again as a file without quoting.
/// </summary>
internal sealed class StrayQuoteException(string message) : ToolException(message);
