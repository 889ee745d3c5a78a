using System.Text.RegularExpressions;
using MLNet.FuzzyClustering.Tool.Input.Delimited;

namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>Recognizes a first column of row names, for which R's <c>write.table</c> and others write no cell in the header.</summary>
internal static partial class RowNames
{
    [GeneratedRegex(@"^\W{0,2}\d{1,3},\d{3}(\.\d+)?$")]
    private static partial Regex NumberWithThousandsComma { get; }

    /// <summary>Whether row names can explain that the rows have one more cell than the header.</summary>
    public static bool Explain(List<Record> rows, TableSource source, RowPattern pattern)
    {
        bool areNumbers = pattern.NumericColumns.Contains(0);
        if ((areNumbers && !rows.TrueForAll(row => row[0].All(char.IsAsciiDigit)))
            || HasSplitColumn(rows, source, NumberWithThousandsComma.IsMatch))
        {
            return false;
        }

        // Repeated whole numbers may as well be a measurement, with the name missing over a last column of classes.
        return !areNumbers || AreDistinct(rows) || pattern.NumericColumns.Contains(rows[0].Width - 1);
    }

    public static bool AreDistinct(List<Record> rows) => rows.DistinctBy(row => row[0]).Count() == rows.Count;

    /// <summary>Whether a decimal comma could explain the extra cell as well, which it cannot where some number has a point.</summary>
    public static bool MayBeDecimalCommas(List<Record> rows, TableSource source) =>
        !rows.Exists(row => row.Cells.Any(cell => cell.Contains('.', StringComparison.Ordinal) && NumberParser.IsNumber(cell)))
        && HasSplitColumn(rows, source, joined => NumberParser.IsNumber(joined));

    /// <summary>Whether the same two adjacent cells of every row are one number when the comma between them is put back.</summary>
    private static bool HasSplitColumn(List<Record> rows, TableSource source, Func<string, bool> isNumber) =>
        source is DelimitedSource { Separator: ',' }
        && Enumerable.Range(1, rows[0].Width - 1).Any(column => rows.TrueForAll(row => isNumber($"{row[column - 1]},{row[column]}")));
}
