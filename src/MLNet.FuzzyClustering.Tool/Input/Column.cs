using System.Runtime.CompilerServices;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>The line number and the text of a cell that a message quotes as an example.</summary>
internal sealed record ExampleCell(int Line, string Text);

/// <summary>
/// One column of a <see cref="Table"/>: its numbers, and a count and a first example of each kind of cell. Its text is kept only
/// if <see cref="TextCells"/> has been asked to read it.
/// </summary>
internal sealed class Column(int index, string name, bool isNamed)
{
    private const int KindCount = (int)CellKind.Infinite + 1;

    // One more example is kept than advice would list, which shows when there are too many.
    private const int MaxExamples = Advice.MaxListedLines + 1;

    private readonly int[] _counts = new int[KindCount];
    private readonly ExampleCell?[] _firstExamples = new ExampleCell?[KindCount];

    // The values are stored only up to the last number read so far, so a column of text takes no memory.
    private double[] _values = [];
    private int _length;
    private char _unit;

    public int Index => index;

    public string Name => name;

    /// <summary>Whether the name comes from the file's header. Otherwise it was generated, as in column_3.</summary>
    public bool IsNamed => isNamed;

    /// <summary>The number of cells that hold a number, including infinite ones.</summary>
    public int NumberCount => _counts.Sum() - Count(CellKind.Missing) - InvalidCount;

    /// <summary>The number of cells that are not missing, but are not numbers under the table's decimal mark.</summary>
    public int InvalidCount => Count(CellKind.Text) + Count(CellKind.OtherDecimalMark);

    public bool IsEmpty => NumberCount + InvalidCount == 0;

    /// <summary>Whether any cell is not blank. A word for a missing value, such as NA, counts as content.</summary>
    public bool HasContent { get; private set; }

    /// <summary>Whether the file's format or its other columns say that this one is numeric, or null if its own cells decide.</summary>
    public bool? IsDeclaredNumeric { get; set; }

    /// <summary>
    /// Whether the column is declared to be numeric, or else at least half of the cells that are not missing are numbers, under either
    /// decimal mark.
    /// </summary>
    public bool IsNumeric => !IsEmpty && (IsDeclaredNumeric ?? NumberCount + Count(CellKind.OtherDecimalMark) >= Count(CellKind.Text));

    /// <summary>Whether some cells are text, which digits are too in a column that is declared not to be numeric.</summary>
    public bool HasText => InvalidCount > 0 || (IsDeclaredNumeric == false && !IsEmpty);

    /// <summary>Whether the column's sheet hides it.</summary>
    public bool IsHidden { get; set; }

    /// <summary>The first line on which the column has a formula with no saved value, or null.</summary>
    public int? FirstUncalculatedLine { get; set; }

    /// <summary>The first few cells that hold text.</summary>
    public List<ExampleCell> FirstTexts { get; } = [];

    /// <summary>The first few different texts.</summary>
    public HashSet<string> DistinctTexts { get; } = [];

    /// <summary>The first few spellings of infinity.</summary>
    public HashSet<string> InfiniteTexts { get; } = [];

    /// <summary>The number of numbers that have a flag or a footnote's sign after them, and the first of them.</summary>
    public (int Count, ExampleCell? First) Flagged { get; private set; }

    /// <summary>Whether a plain number parser would reject or misread some of the cells.</summary>
    public bool HasFormatting { get; private set; }

    /// <summary>The first number, and the first number whose percent or currency sign differs from that one's.</summary>
    public (ExampleCell? First, ExampleCell? Differing) UnitExamples { get; private set; }

    /// <summary>The number of missing cells that hold a spreadsheet's error, such as #DIV/0!, and the first of them.</summary>
    public (int Count, ExampleCell? First) Errors { get; private set; }

    /// <summary>The text of every cell if the column is used as text, and otherwise null.</summary>
    public TextCells? Texts { get; set; }

    /// <summary>
    /// The number of missing cells and the line of the first. Fewer words mean a missing value among text than among numbers.
    /// </summary>
    public (int Count, int? FirstLine) Missing => Texts?.Missing ?? (Count(CellKind.Missing), First(CellKind.Missing)?.Line);

    /// <summary>The row's number, or NaN if its cell does not hold one.</summary>
    public double this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => row < _length ? _values[row] : double.NaN;
    }

    public int Count(CellKind kind) => _counts[(int)kind];

    public ExampleCell? First(CellKind kind) => _firstExamples[(int)kind];

    /// <summary>Parses this column's cells of a batch. Columns share no mutable state, so they can do this in parallel.</summary>
    public void Add(CellBatch batch, int firstRow, NumberParser parser)
    {
        for (int i = 0; i < batch.Count; i++)
        {
            var text = batch[i, index];
            var cell = parser.Parse(text);
            if (_counts[(int)cell.Kind]++ == 0)
                _firstExamples[(int)cell.Kind] = CreateExample(batch.Line(i), text);
            HasContent = HasContent || !RecordReader.Trim(text).IsEmpty;
            HasFormatting |= cell.HasFormatting;
            if (cell.Kind == CellKind.Missing && NumberParser.IsSpreadsheetError(RecordReader.Trim(text)))
                Errors = (Errors.Count + 1, Errors.First ?? CreateExample(batch.Line(i), text));
            if (cell.Kind == CellKind.Text && DistinctTexts.Count < MaxExamples)
                AddText(batch.Line(i), text);
            if (double.IsNaN(cell.Value))
                continue;

            if (cell.Kind == CellKind.Infinite && InfiniteTexts.Count < MaxExamples)
                InfiniteTexts.Add(RecordReader.Trim(text).ToString());
            if (cell.IsFlagged)
                Flagged = (Flagged.Count + 1, Flagged.First ?? CreateExample(batch.Line(i), text));
            if (_length == 0)
                (_unit, UnitExamples) = (cell.Unit, (CreateExample(batch.Line(i), text), null));
            else if (cell.Unit != _unit && UnitExamples.Differing is null)
                UnitExamples = (UnitExamples.First, CreateExample(batch.Line(i), text));
            Store(firstRow + i, cell.Value);
        }
    }

    private static ExampleCell CreateExample(int line, ReadOnlySpan<char> text) => new(line, RecordReader.Trim(text).ToString());

    private void AddText(int line, ReadOnlySpan<char> text)
    {
        DistinctTexts.GetAlternateLookup<ReadOnlySpan<char>>().Add(RecordReader.Trim(text));
        if (FirstTexts.Count < MaxExamples)
            FirstTexts.Add(CreateExample(line, text));
    }

    /// <summary>Stores a row's number, and NaN for the rows since the last number. Rows must come in ascending order.</summary>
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
