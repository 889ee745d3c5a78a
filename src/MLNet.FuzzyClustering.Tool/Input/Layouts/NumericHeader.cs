using System.Text.RegularExpressions;
using static MLNet.FuzzyClustering.Tool.Input.Layouts.NumberPatterns;

namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>
/// Judges whether the numbers of a line above the rows describe the columns, as years, times, wavelengths, doses, or the 0, 1, 2 of pandas
/// do. They have to follow a pattern, and to be unlike the rows.
/// </summary>
internal sealed partial class NumericHeader
{
    // With fewer rows, it means little that none of them is like the line.
    private const int MinRowsToCompare = 10;

    // Fewer numbers than this can look like years by chance, if their columns have such values at all.
    private const int ManyYears = 4;

    // A line of whole numbers stands out if this share of its numbers are whole in columns where this share of the rows' are not.
    private const double LargeShare = 0.75;

    private readonly Record _line;
    private readonly List<Record> _rows;
    private readonly RowPattern _pattern;

    // The numeric columns in which the line has a number, its numbers, and the rows' numbers in those columns, by row and by column.
    private readonly int[] _columns;
    private readonly double[] _values;
    private readonly double[][] _rowValues, _columnValues;

    public NumericHeader(Record line, List<Record> head, RowPattern pattern)
    {
        (_line, _rows, _pattern) = (line, head.FindAll(record => record.Line > line.Line), pattern);
        _columns = Array.FindAll(pattern.NumericColumns, column => pattern.IsNumber(line, column));
        double[] Values(Record record) => Array.ConvertAll(_columns, column => pattern.ValueOf(record[column]));
        (_values, _rowValues) = (Values(line), [.. _rows.Select(Values)]);
        _columnValues = [.. _columns.Select((_, index) => _rowValues.Select(row => row[index]).Where(double.IsFinite).ToArray())];
    }

    /// <summary>Whether the numbers could be names, so that the user has to be asked.</summary>
    public bool IsPlausible => _values.Length > 0 && _rows.Count > 1
        && (IsConvincing || IsRare(AreYears) || IsRare(IsSequence) || IsRare(RisesFromZero)
            || (IsRare(AreWhole) && (_values is [0, 1] || (_values.Length >= 3 && IsMonotonic(_values)))));

    /// <summary>Whether the numbers are several years, over columns that hold something else.</summary>
    public bool HasYears => _values.Distinct().Count() > 1 && _rows.Count > 1 && IsUnique(AreYears) && _columnValues.All(column =>
        _values.Length < ManyYears ? !column.Any(IsYear) : 2 * column.Count(IsYear) <= column.Length);

    /// <summary>Whether the numbers are years, or are in order and stand out from the rows in some further way.</summary>
    public bool IsConvincing => HasYears || (_rows.Count >= MinRowsToCompare && IsOrdered(_values)
        && (IsLongAndUnique || IsWholeAmongDecimals || (IsRare(IsOrdered) && (IsFarOut || LacksLabel))));

    /// <summary>Whether the rest of the line looks like a header too: it has text over numbers, or a label that no row has.</summary>
    public bool HasNames => _pattern.CountTexts(_line) > 0
        || _pattern.TextColumns.Any(column => !_rows.Exists(row => row[column] == _line[column]));

    [GeneratedRegex(@"\d+(\.\d+)?")]
    private static partial Regex Digits { get; }

    private bool IsLongAndUnique => _values.Length >= LongSequence && IsUnique(IsOrdered);

    private bool IsWholeAmongDecimals => CountRows(row => IsOrdered(row) && row.Count(double.IsInteger) >= LargeShare * row.Length) == 0
        && LargeShare * _values.Length <= _values.Zip(_columnValues).Count(cell =>
            double.IsInteger(cell.First) && cell.Second.Count(value => !double.IsInteger(value)) > LargeShare * cell.Second.Length);

    /// <summary>Whether some number is further from its column's values than those are from each other.</summary>
    private bool IsFarOut => _values.Zip(_columnValues).Any(cell => cell.Second is [_, ..] others
        && Math.Abs(cell.First - ((others.Min() + others.Max()) / 2)) > 1.5 * (others.Max() - others.Min()));

    /// <summary>Whether the line is blank where every row has a name.</summary>
    private bool LacksLabel => _pattern.TextColumns is [var first, ..] && _line[first] == "" && _rows.TrueForAll(row => row[first] != "");

    /// <summary>
    /// Whether the line, standing below a header, says more about the columns. It has years or a label such as "Time". Or it is convincing
    /// and has no label, or numbers the columns, or has the numbers of the header's names, as 10 under "t10".
    /// </summary>
    public bool Annotates(Record header)
    {
        bool IsInName(int column, double value) => Digits.Matches(header[column]).Any(digits => _pattern.ValueOf(digits.Value) == value);
        bool repeatsHeader = _columns.Zip(_values).All(cell => cell.Second == cell.First + 1 || IsInName(cell.First, cell.Second));
        return HasYears || Units.HasLabelOfWeights(_line) || (Units.HasLabelOfAxis(_line) && HasNames && IsOrdered(_values))
            || (IsConvincing && (LacksLabel || repeatsHeader));
    }

    /// <summary>Whether the line has a trait that fewer than a quarter of the rows have.</summary>
    private bool IsRare(Func<double[], bool> trait) => trait(_values) && 4 * CountRows(trait) < _rows.Count;

    private bool IsUnique(Func<double[], bool> trait) => trait(_values) && CountRows(trait) == 0;

    /// <summary>Counts the rows whose numbers have a trait. A row that lacks half of them cannot show it.</summary>
    private int CountRows(Func<double[], bool> trait) =>
        _rowValues.Select(row => Array.FindAll(row, double.IsFinite)).Count(row => 2 * row.Length > _values.Length && trait(row));
}
