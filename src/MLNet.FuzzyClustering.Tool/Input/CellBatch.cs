namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>The text of some rows, copied so that other threads can parse it while the next rows are read.</summary>
internal sealed class CellBatch(int width)
{
    // Small enough to stay in a processor's cache.
    private const int MostCells = 1 << 15, UsualCharacters = 1 << 19;

    private readonly int[] _lines = new int[Math.Max(1, MostCells / width)];
    private readonly int[] _starts = new int[(Math.Max(1, MostCells / width) * width) + 1];
    private char[] _text = new char[UsualCharacters];

    public int Count { get; private set; }

    public bool IsFull => Count == _lines.Length || _starts[Count * width] >= UsualCharacters;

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
