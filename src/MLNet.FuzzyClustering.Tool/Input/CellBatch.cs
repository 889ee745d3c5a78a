namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>
/// A copy of the text of some rows. <see cref="Table"/> has other threads parse one batch while it reads the next. <paramref name="width"/>
/// is the number of columns.
/// </summary>
internal sealed class CellBatch(int width)
{
    // These sizes keep a batch small enough to stay in a processor's cache.
    private const int MaxCells = 1 << 15, TargetCharacters = 1 << 19;

    private readonly int[] _lines = new int[Math.Max(1, MaxCells / width)];

    // The offset of each cell in _text, row by row, followed by the end of the last cell.
    private readonly int[] _starts = new int[(Math.Max(1, MaxCells / width) * width) + 1];
    private char[] _text = new char[TargetCharacters];

    public int Count { get; private set; }

    public bool IsFull => Count == _lines.Length || _starts[Count * width] >= TargetCharacters;

    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            int cell = (row * width) + column;
            return _text.AsSpan(_starts[cell], _starts[cell + 1] - _starts[cell]);
        }
    }

    public int Line(int row) => _lines[row];

    public void Clear() => Count = 0;

    /// <summary>
    /// Copies the reader's current record as one row, cut or padded with empty cells to the batch's width. The batch must not be full.
    /// </summary>
    public void Add(RecordReader reader)
    {
        int cell = Count * width, end = _starts[cell], present = reader.Count;
        for (int column = 0; column < width; column++)
        {
            var text = column < present ? reader[column] : [];
            if (end + text.Length > _text.Length)
                Array.Resize(ref _text, 2 * (end + text.Length));
            text.CopyTo(_text.AsSpan(end));
            _starts[++cell] = end += text.Length;
        }

        _lines[Count++] = reader.Line;
    }
}
