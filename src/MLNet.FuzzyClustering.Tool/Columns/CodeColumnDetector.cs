using System.Text.RegularExpressions;
using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Columns;

/// <summary>
/// Recognizes a column of codes of which most are digits alone, such as 22941 and 35004C, for <see cref="ColumnChoice"/>. It has to be told
/// from a column of amounts with a few typing errors.
/// </summary>
internal static partial class CodeColumnDetector
{
    // Without a telling name, it takes this many different codes with letters, and numbers that nearly all have one length of at least
    // this many digits.
    private const int MinLetteredCodes = 2, MinDigits = 4;
    private const double MinShareOfOneLength = 0.9;

    [GeneratedRegex(@"(code|sku|isbn|ticket|invoice|\b(no|nr|num|number|ref|reference|key|serial|zip|phone))$")]
    private static partial Regex CodeName { get; }

    /// <summary>Matches capitals and digits together, but not an amount in thousands or millions, such as 120K.</summary>
    [GeneratedRegex(@"^(?!\d+ ?[KM]$)(?=.*\d)(?=.*[A-Z])[A-Z\d][A-Za-z\d ./_-]*$")]
    private static partial Regex LetteredCode { get; }

    [GeneratedRegex(@"\d")]
    private static partial Regex Digit { get; }

    public static bool IsCode(Column column, Table table)
    {
        if (!column.IsNumeric || column.IsDeclaredNumeric is not null || column.DistinctTexts.Count == 0
            || column.Count(CellKind.NoMark) < column.NumberCount || column.Count(CellKind.OtherDecimalMark) > 0)
        {
            return false;
        }

        if (CodeName.IsMatch(NameParts.ToLowerWords(column.Name)))
            return column.DistinctTexts.Any(Digit.IsMatch) || column.DistinctTexts.Count > MinLetteredCodes;
        if (column.DistinctTexts.Count(LetteredCode.IsMatch) < MinLetteredCodes)
            return false;
        var (digits, count) = Enumerable.Range(0, table.RowCount).Select(row => column[row]).Where(value => value >= 1)
            .CountBy(value => (int)Math.Log10(value) + 1).DefaultIfEmpty().MaxBy(same => same.Value);
        return digits >= MinDigits && count >= MinShareOfOneLength * column.NumberCount;
    }
}
