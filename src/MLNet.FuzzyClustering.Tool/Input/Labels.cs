using System.Globalization;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>
/// The known class of each row, from the <c>--label</c> or <c>--known</c> column. Classes are numbered from 1 in order of first appearance,
/// and a missing label is 0.
/// </summary>
internal sealed class Labels(Column column)
{
    private readonly Dictionary<string, uint> _codeByText = new(StringComparer.Ordinal), _codeByNormalForm = new(StringComparer.Ordinal);
    private readonly List<string> _names = [];
    private readonly List<uint> _codes = [];

    public Column Column => column;

    public IReadOnlyList<string> Names => _names;

    /// <summary>Whether a cell differs from its class's name, as one with spaces or with NA does.</summary>
    public bool HasFormatting { get; private set; }

    public uint this[int row] => _codes[row];

    /// <summary>Returns the name of a row's class, or an empty text if it has none.</summary>
    public string NameOf(int row) => _codes[row] > 0 ? _names[(int)_codes[row] - 1] : "";

    public void Add(ReadOnlySpan<char> cell, NumberParser parser)
    {
        int length = cell.Length;
        cell = RecordReader.Trim(cell);
        if (!_codeByText.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out uint code))
        {
            string text = cell.ToString();
            _codeByText[text] = code = parser.IsMissingLabel(cell) ? 0 : GetOrAddCode(text, parser.Parse(cell));
        }

        _codes.Add(code);
        HasFormatting |= length != cell.Length || !cell.SequenceEqual(NameOf(_codes.Count - 1));
    }

    /// <summary>
    /// Returns the number of a class, and adds the class if it is new. 1 and 1.0 are the same class, and so are two Unicode forms of one
    /// word.
    /// </summary>
    private uint GetOrAddCode(string text, Cell cell)
    {
        string normalForm = double.IsNaN(cell.Value) || cell.IsFlagged
            ? Words.EscapeControls(text).Normalize()
            : cell.Value.ToString(CultureInfo.InvariantCulture);
        if (!_codeByNormalForm.TryGetValue(normalForm, out uint code))
        {
            _names.Add(text);
            _codeByNormalForm[normalForm] = code = (uint)_names.Count;
        }

        return code;
    }
}
