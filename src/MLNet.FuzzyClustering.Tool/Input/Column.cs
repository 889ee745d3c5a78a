using System.Runtime.InteropServices;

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
    private readonly List<double> _values = [];
    private char _unit;

    public int Index => index;

    public string Name => name;

    /// <summary>Whether the name is the file's own.</summary>
    public bool IsNamed => isNamed;

    public int Numbers => Count(CellKind.Whole) + Count(CellKind.Marked) + Count(CellKind.Ambiguous) + Count(CellKind.Infinite);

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
    public double this[int row] => row < _values.Count ? CollectionsMarshal.AsSpan(_values)[row] : double.NaN;

    public int Count(CellKind kind) => _counts[(int)kind];

    public Example? First(CellKind kind) => _firsts[(int)kind];

    public void Add(int row, int line, ReadOnlySpan<char> text, Cell cell)
    {
        if (_counts[(int)cell.Kind]++ == 0)
            _firsts[(int)cell.Kind] = Keep(line, text);
        HasContent = HasContent || !RecordReader.Trim(text).IsEmpty;
        IsDecorated |= cell.IsDecorated;
        if (double.IsNaN(cell.Value))
            return;

        if (_values.Count == 0)
            (_unit, Units) = (cell.Unit, (Keep(line, text), null));
        else if (cell.Unit != _unit && Units.Differing is null)
            Units = (Units.First, Keep(line, text));
        while (_values.Count < row)
            _values.Add(double.NaN);
        _values.Add(cell.Value);
    }

    private static Example Keep(int line, ReadOnlySpan<char> text) => new(line, RecordReader.Trim(text).ToString());
}
