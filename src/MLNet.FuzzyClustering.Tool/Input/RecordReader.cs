namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>Gives the lines of a text file or the rows of a sheet as cells of text, without the blank ones.</summary>
internal abstract class RecordReader : IDisposable
{
    /// <summary>The line on which the current record starts, counted from 1.</summary>
    public int Line { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>Whether a blank line so far had separators or spaces, so that other readers would take it for a row.</summary>
    public bool HasSkippedCells { get; private set; }

    /// <summary>The records just before the current one that had cells, but nothing in them.</summary>
    public int EmptyRowsAbove { get; private set; }

    /// <summary>A cell without its quotes. It is valid until the next record.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <summary>Drops spaces, and the NULs, stray byte-order marks and end-of-file marks that exports leave.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell)
    {
        static bool IsPadding(char c) => c is <= ' ' or > '~' && (char.IsWhiteSpace(c) || c is '\0' or '\u001A' or '\u200B' or '\uFEFF');
        while (!cell.IsEmpty && IsPadding(cell[0]))
            cell = cell[1..];
        while (!cell.IsEmpty && IsPadding(cell[^1]))
            cell = cell[..^1];
        return cell;
    }

    public bool Read()
    {
        EmptyRowsAbove = 0;
        while (Advance())
        {
            if (!IsBlankFrom(0) && !(Count == 1 && this[0].StartsWith("```")))
                return true;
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

    protected abstract bool Advance();
}

/// <summary>A record that outlives its reader.</summary>
internal sealed record Record(int Line, string[] Cells)
{
    /// <summary>A trimmed cell, which is empty past the end.</summary>
    public string this[int column] => column < Cells.Length ? RecordReader.Trim(Cells[column]).ToString() : "";

    /// <summary>The number of cells, without the empty ones at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => !RecordReader.Trim(cell).IsEmpty) + 1;
}
