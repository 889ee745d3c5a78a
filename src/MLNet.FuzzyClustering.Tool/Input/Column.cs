using System.Runtime.CompilerServices;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>A cell to show to the user.</summary>
internal sealed record Example(int Line, string Text);

/// <summary>A column's numbers, and a tally of what its cells were. Its text is not kept.</summary>
internal sealed class Column(int index, string name, bool isNamed)
{
    private const int Kinds = (int)CellKind.Infinite + 1;

    private readonly int[] _counts = new int[Kinds];
    private readonly Example?[] _firsts = new Example?[Kinds];

    // It ends at the last number so far, so a column of text takes no room.
    private double[] _values = [];
    private int _length;
    private char _unit;

    public int Index => index;

    public string Name => name;

    /// <summary>Whether the name is the file's own.</summary>
    public bool IsNamed => isNamed;

    public int Numbers => _counts.Sum() - Count(CellKind.Missing) - Faults;

    public int Faults => Count(CellKind.Text) + Count(CellKind.OtherMark);

    public bool IsEmpty => Numbers + Faults == 0;

    /// <summary>Whether any cell has anything in it, if only a word for a missing value.</summary>
    public bool HasContent { get; private set; }

    /// <summary>Whether at least half of the cells that are not missing are numbers, under either mark.</summary>
    public bool IsNumeric => !IsEmpty && Numbers + Count(CellKind.OtherMark) >= Count(CellKind.Text);

    /// <summary>Whether a plain parser would misread some of its cells.</summary>
    public bool IsDecorated { get; private set; }

    /// <summary>The first number, and the first whose percent or currency sign differs from it.</summary>
    public (Example? First, Example? Differing) Units { get; private set; }

    /// <summary>NaN for a cell that is no number.</summary>
    public double this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => row < _length ? _values[row] : double.NaN;
    }

    public int Count(CellKind kind) => _counts[(int)kind];

    public Example? First(CellKind kind) => _firsts[(int)kind];

    /// <summary>Parses its cells of a batch. Columns share nothing, so they can do this at once.</summary>
    public void Add(CellBatch batch, int firstRow, NumberParser parser)
    {
        for (int i = 0; i < batch.Count; i++)
        {
            var text = batch[i, index];
            var cell = parser.Parse(text);
            if (_counts[(int)cell.Kind]++ == 0)
                _firsts[(int)cell.Kind] = Keep(batch.Line(i), text);
            HasContent = HasContent || !RecordReader.Trim(text).IsEmpty;
            IsDecorated |= cell.IsDecorated;
            if (double.IsNaN(cell.Value))
                continue;

            if (_length == 0)
                (_unit, Units) = (cell.Unit, (Keep(batch.Line(i), text), null));
            else if (cell.Unit != _unit && Units.Differing is null)
                Units = (Units.First, Keep(batch.Line(i), text));
            Store(firstRow + i, cell.Value);
        }
    }

    private static Example Keep(int line, ReadOnlySpan<char> text) => new(line, RecordReader.Trim(text).ToString());

    private void Store(int row, double value)
    {
        if (row >= _values.Length)
        {
            double[] larger = GC.AllocateUninitializedArray<double>((int)Math.Min(Array.MaxLength, (2L * row) + 16));
            _values.AsSpan(0, _length).CopyTo(larger);
            _values = larger;
        }

        while (_length < row)
            _values[_length++] = double.NaN;
        _values[_length++] = value;
    }
}
