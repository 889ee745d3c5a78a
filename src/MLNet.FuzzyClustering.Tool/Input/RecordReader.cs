namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>
/// Reads the lines of a text file or the rows of a sheet as records of text cells. It skips blank records and Markdown code fences.
/// </summary>
internal abstract class RecordReader : IDisposable
{
    /// <summary>The line on which the current record starts, counted from 1.</summary>
    public int Line { get; protected set; }

    /// <summary>The number of cells in the current record.</summary>
    public int Count { get; protected set; }

    /// <summary>
    /// Whether any record skipped so far held characters, such as separators or spaces, so that other readers would treat it as a row.
    /// </summary>
    public bool HasSkippedCells { get; private set; }

    /// <summary>The number of records skipped just before the current one that had several cells, all of them empty.</summary>
    public int EmptyRowsAbove { get; private set; }

    /// <summary>Whether a blank line or row stands just above the current record.</summary>
    public bool FollowsBlank { get; private set; }

    /// <summary>Whether the current record is a row that its sheet hides.</summary>
    public bool IsHidden { get; protected set; }

    /// <summary>The columns in which formulas with no saved value have been read so far, each with the first such line.</summary>
    public virtual IReadOnlyDictionary<int, int> UncalculatedColumns => new Dictionary<int, int>();

    /// <summary>Whether every record is a row, even one with nothing in it, as in a format that declares its columns.</summary>
    protected virtual bool HasOnlyRows => false;

    /// <summary>The text of a cell, without its quotes. The span is valid until the next record is read.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <summary>Trims white space, and the NULs, stray byte-order marks and end-of-file marks that exports leave.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell)
    {
        // U+001A is the end-of-file mark of DOS, U+200B is a zero-width space, and U+FEFF is a byte-order mark.
        static bool IsPadding(char c) => c is <= ' ' or > '~' && (char.IsWhiteSpace(c) || c is '\0' or '\u001A' or '\u200B' or '\uFEFF');
        while (!cell.IsEmpty && IsPadding(cell[0]))
            cell = cell[1..];
        while (!cell.IsEmpty && IsPadding(cell[^1]))
            cell = cell[..^1];
        return cell;
    }

    /// <summary>
    /// Moves to the next record that is neither blank nor a Markdown code fence, and returns false at the end of the file.
    /// </summary>
    public bool Read()
    {
        (EmptyRowsAbove, FollowsBlank) = (0, false);
        while (Advance())
        {
            if (HasOnlyRows || (!IsBlankFrom(0) && !(Count == 1 && this[0].StartsWith("```"))))
                return true;
            FollowsBlank = true;
            EmptyRowsAbove += Count > 1 ? 1 : 0;
            HasSkippedCells |= Count > 1 || (Count == 1 && !this[0].IsEmpty);
        }

        return false;
    }

    public bool IsBlankFrom(int column)
    {
        while (column < Count && Trim(this[column]).IsEmpty)
            column++;
        return column >= Count;
    }

    public Record Copy() => new(Line, [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())]);

    public abstract void Dispose();

    /// <summary>Moves to the next record, even a blank one, and returns false at the end of the file.</summary>
    protected abstract bool Advance();
}
