using MLNet.FuzzyClustering.Tool.Input.Delimited;

namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>
/// Collects the lines with too few or too many cells. The error comes only when all lines have been seen, so that it names a flag only if
/// that gives the rest of the table.
/// </summary>
internal sealed class Misfits(TableSource source, Layout layout)
{
    // The first few lines, and a copy of the very first.
    private readonly List<int> _lines = [];
    private Record? _first;
    private int _count, _rowsAbove, _rowsBelow;
    private bool _startsSection, _areEquallyWide = true;

    public bool IsEmpty => _first is null;

    /// <summary>Takes note of a line that is to be a row. <paramref name="isNote"/> says that it has words and no measurements.</summary>
    public void Add(RecordReader reader, bool isNote)
    {
        if (layout.Fits(reader))
        {
            if (IsEmpty)
                _rowsAbove++;
            else
                _rowsBelow++;
            return;
        }

        if (_first is null)
            (_first, _startsSection) = (reader.Copy(), isNote || (reader.FollowsBlank && layout.Pattern?.HasAdjacentRows == true));
        _areEquallyWide &= reader.Count == _first.Cells.Length;
        if (_count++ < Advice.MaxListedLines)
            _lines.Add(reader.Line);
    }

    public void ThrowIfAny()
    {
        if (_first is null)
            return;
        bool isShort = _first.Cells.Length < layout.RequiredWidth;
        string cause = isShort ? "Complete it."
            : source is DelimitedSource { Separator: ',' } ? "A cell with a comma, also a decimal comma, has to be in quotes."
            : source is DelimitedSource ? "A cell that holds the separator has to be in quotes."
            : "Remove the extra cells.";
        string norm = layout.Header switch
        {
            null => "the others have",
            { Line: 0 } => "the file declares",
            var header => $"the header on line {header.Line} has",
        };
        throw new WrongWidthException(
            $"{source.File.Name}, line {_first.Line}: the row has {Words.Count(_first.Cells.Length, "cell")}, but {norm} "
            + $"{(isShort ? layout.RequiredWidth : layout.Width):N0}{(_count > 1 ? $" (the first of {_count:N0} such lines)" : "")}. "
            + $"{cause} {Cure(_first.Line)}".TrimEnd(), layout);
    }

    private string Cure(int line)
    {
        if (_rowsAbove > 0 && _rowsBelow == 0 && _startsSection)
        {
            // Of two tables in one file, the longer is the one to advise.
            return _count > _rowsAbove && _areEquallyWide && _first!.NumberCount == 0
                ? $"If it is the header of the table to read, give --header-line {line}."
                : $"If the table ends above it, give --data-lines {layout.FirstLine}..{line - 1}.";
        }

        if (_count == _lines.Count && _count < _rowsAbove + _rowsBelow)
            return $"To leave out {(_count == 1 ? "that line" : "those lines")}, give {Advice.SkipLines(_lines)}.";
        if (_rowsAbove + _rowsBelow > 0 || !_areEquallyWide || layout is not { Header: not null, Pattern: not null })
            return "";
        return (layout.MayHaveRowNames ? "If the first column names the rows, and no comma is a decimal mark, give --decimal point. " : "")
            + $"If the header is none, give --no-header --data-lines {line}..";
    }
}

/// <summary>Thrown for rows with too few or too many cells. <see cref="TableReader"/> then tries whether the columns are aligned.</summary>
internal sealed class WrongWidthException(string message, Layout layout) : ToolException(message)
{
    public Layout Layout => layout;
}
