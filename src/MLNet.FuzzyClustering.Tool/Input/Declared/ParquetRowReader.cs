namespace MLNet.FuzzyClustering.Tool.Input.Declared;

/// <summary>Reads the rows of a Parquet file, with one row group in memory at a time.</summary>
internal sealed class ParquetRowReader(ParquetSource source) : RecordReader
{
    private readonly ParquetFile _parquet = new(source.File);
    private readonly List<string> _cells = [];
    private ParquetChunk[] _chunks = [];
    private int _nextGroup;
    private long _rowsLeftInGroup, _textLength;

    protected override bool HasOnlyRows => true;

    public override ReadOnlySpan<char> this[int column] => _cells[column];

    public override void Dispose() => _parquet.Dispose();

    protected override bool Advance() => source.File.Guard(ParquetFile.Fault, () =>
    {
        for (; _rowsLeftInGroup == 0; _nextGroup++)
        {
            if (_nextGroup == _parquet.GroupCount)
                return false;
            _rowsLeftInGroup = _parquet.CountRows(_nextGroup);
            _chunks = _rowsLeftInGroup == 0 ? [] : Array.ConvertAll(_parquet.Fields, field => _parquet.Read(_nextGroup, field));
        }

        _cells.Clear();
        for (int field = 0; field < _chunks.Length; field++)
            AddCells(field);
        (Line, Count, _rowsLeftInGroup) = (Line + 1, _cells.Count, _rowsLeftInGroup - 1);
        return true;
    });

    /// <summary>Adds a field's value, its list spread over columns, or its list as one text such as [a, b].</summary>
    private void AddCells(int index)
    {
        var (field, start, length) = (_parquet.Fields[index], _cells.Count, source.ListLengths[index]);
        _chunks[index].TakeRow(_cells);
        if (length > 0)
        {
            _cells.AddRange(Enumerable.Repeat("", start + length - _cells.Count));
        }
        else if (!field.IsNumber)
        {
            // A dictionary can give every row the same long text, which the sizes in the footer count only once.
            for (int cell = start; cell < _cells.Count; cell++)
                _textLength += _cells[cell].Length;
            if (_textLength > Limits.UnpackedBytes)
                throw ParquetFile.TooLargeError(source.File);
            if (field.IsList)
            {
                string list = _cells.Count == start ? "" : $"[{string.Join(", ", _cells[start..])}]";
                _cells.RemoveRange(start, _cells.Count - start);
                _cells.Add(list);
            }
        }
    }
}
