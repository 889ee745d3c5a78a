using System.Globalization;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>The known classes of the rows, numbered from 1 as they first appear. A missing one is 0.</summary>
internal sealed class Labels(Column column)
{
    private readonly Dictionary<string, uint> _spellings = new(StringComparer.Ordinal), _meanings = new(StringComparer.Ordinal);
    private readonly List<string> _names = [];
    private readonly List<uint> _codes = [];

    public Column Column => column;

    public IReadOnlyList<string> Names => _names;

    public uint this[int row] => _codes[row];

    public void Add(ReadOnlySpan<char> cell, NumberParser parser)
    {
        cell = RecordReader.Trim(cell);
        if (!_spellings.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out uint code))
        {
            string text = cell.ToString();
            _spellings[text] = code = parser.IsMissingLabel(cell) ? 0 : Find(text, parser.Parse(cell).Value);
        }

        _codes.Add(code);
    }

    /// <summary>1 and 1.0 are one class, and so are two Unicode forms of one word.</summary>
    private uint Find(string text, double value)
    {
        string meaning = double.IsNaN(value) ? Words.Visible(text).Normalize() : value.ToString(CultureInfo.InvariantCulture);
        if (!_meanings.TryGetValue(meaning, out uint code))
        {
            _names.Add(text);
            _meanings[meaning] = code = (uint)_names.Count;
        }

        return code;
    }
}
