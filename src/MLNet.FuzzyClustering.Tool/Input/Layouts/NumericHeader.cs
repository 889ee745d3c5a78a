using System.Text.RegularExpressions;

namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>
/// Judges whether the numbers of a line above the rows describe the columns, as years, times, wavelengths, doses, or the 0, 1, 2 of pandas
/// do. They have to follow a pattern that the rows do not.
/// </summary>
internal sealed partial class NumericHeader
{
    // From this length on, any strictly monotonic line counts as a sequence. A shorter one must be evenly spaced integers.
    private const int LongSequence = 8;

    // With fewer rows, it means little that none of them is a sequence, or has such a large value.
    private const int MinRowsToCompare = 10;

    private readonly Record _line;
    private readonly List<Record> _rows;
    private readonly RowPattern _pattern;

    // The numeric columns in which the line has a number, its numbers, and those of the rows, which may be NaN.
    private readonly int[] _columns;
    private readonly double[] _values;
    private readonly double[][] _rowValues;

    public NumericHeader(Record line, List<Record> head, RowPattern pattern)
    {
        (_line, _rows, _pattern) = (line, head.FindAll(record => record.Line > line.Line), pattern);
        _columns = Array.FindAll(pattern.NumericColumns, column => pattern.IsNumber(line, column));
        double[] Values(Record record) => Array.ConvertAll(_columns, column => pattern.ValueOf(record[column]));
        (_values, _rowValues) = (Values(line), [.. _rows.Select(Values)]);
    }

    /// <summary>Whether the numbers have a pattern typical of names that fewer than a quarter of the rows have.</summary>
    public bool IsPlausible => _values.Length > 0 && _rows.Count > 1 && (IsRare(AreAllYears) || IsRare(IsSequence) || IsRare(RisesFromZero)
        || (IsRare(row => row.All(double.IsInteger)) && (_values is [0, 1] || (_values.Length >= 3 && IsMonotonic(_values)))));

    /// <summary>Whether the numbers are several years, and no row is like that.</summary>
    public bool AreYears => _values.Distinct().Count() > 1 && _rows.Count > 1 && IsUnique(AreAllYears);

    /// <summary>
    /// Whether the numbers are years, a long sequence that no row is, or a short one that leaves the rows' range far behind.
    /// </summary>
    public bool IsConvincing => AreYears || (_rows.Count >= MinRowsToCompare
        && ((_values.Length >= LongSequence && IsUnique(IsMonotonic)) || ((IsRare(IsSequence) || IsRare(RisesFromZero)) && IsFarOut)));

    /// <summary>
    /// Whether the rest of the line looks like a header too. It has text over numbers, or over text it has a word or a blank that no row
    /// has.
    /// </summary>
    public bool HasNames => _pattern.CountTexts(_line) > 0
        || _pattern.UsedColumns.Except(_pattern.NumericColumns).Any(column => !_rows.Exists(row => row[column] == _line[column]));

    /// <summary>Matches the labels of a line of times or doses, and that of the column weights in files of gene expression.</summary>
    [GeneratedRegex(
        @"^((time|timepoint|hour|minute|day|week|dose|wavelength)s?( ?points?)?( ?[(\[].*)?|eweight)$", RegexOptions.IgnoreCase)]
    private static partial Regex AxisLabel { get; }

    [GeneratedRegex(@"\d+(\.\d+)?")]
    private static partial Regex Digits { get; }

    /// <summary>Whether some number is further from its column's values than those are from each other.</summary>
    private bool IsFarOut => Enumerable.Range(0, _columns.Length).Any(index =>
        _rowValues.Select(row => row[index]).Where(double.IsFinite).ToList() is [_, ..] values
        && Math.Abs(_values[index] - ((values.Min() + values.Max()) / 2)) > 1.5 * (values.Max() - values.Min()));

    /// <summary>
    /// Whether the line, standing below a header, says more about the columns. It has years, a label such as "Time", or numbers that are
    /// out of place and that the header's names repeat, as 10 under "t10".
    /// </summary>
    public bool Annotates(Record header) => AreYears
        || (_values.Length > 1 && Steps(_values).All(step => step >= 0) && AxisLabel.IsMatch(_line[0]) && HasNames)
        || (_values.Distinct().Count() > 2 && _rows.Count >= MinRowsToCompare && IsFarOut && _columns.Zip(_values).All(
            cell => Digits.Matches(header[cell.First]).Any(digits => _pattern.ValueOf(digits.Value) == cell.Second)));

    public static bool IsYear(double value) => value is >= 1800 and <= 2100 && double.IsInteger(value);

    private static bool AreAllYears(double[] row) => row.All(IsYear);

    private static bool IsMonotonic(double[] row) => Steps(row).All(step => step > 0) || Steps(row).All(step => step < 0);

    private static bool RisesFromZero(double[] row) => row is [0, _, _, ..] && IsMonotonic(row) && row[1] > 0;

    private static bool IsSequence(double[] row) => IsMonotonic(row)
        && (row.Length >= LongSequence || (row.Length >= 3 && row.All(double.IsInteger) && Steps(row).Distinct().Count() == 1));

    private static IEnumerable<double> Steps(double[] row) => row.Zip(row.Skip(1), (left, right) => right - left);

    private bool IsRare(Func<double[], bool> trait) => trait(_values) && 4 * CountRows(trait) < _rows.Count;

    private bool IsUnique(Func<double[], bool> trait) => trait(_values) && CountRows(trait) == 0;

    /// <summary>Counts the rows whose numbers have a trait. A row that lacks half of them cannot show it.</summary>
    private int CountRows(Func<double[], bool> trait) =>
        _rowValues.Select(row => Array.FindAll(row, double.IsFinite)).Count(row => 2 * row.Length > _values.Length && trait(row));
}
