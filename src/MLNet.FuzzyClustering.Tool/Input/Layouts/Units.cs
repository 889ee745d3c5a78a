using System.Text.RegularExpressions;

namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>Recognizes the line of measurement units, or the ruled line, that often stands below a header.</summary>
internal static partial class Units
{
    [GeneratedRegex("""
        ^( \(.*\) | \[.*\] | [%‰°$€£] | [-=_]+ | (°|deg\s?)[CFKT]? | units?
        | [kMGhcmµμund]?(m|g|s|[lL]|Pa|Hz|W|Wh|V|A|J|N|S|M|mol|bar|cal)\^?[²³23]?(/[\wµμ]{1,4}\^?[²³23]?)*
        | h | hr | min | sec | days? | years? | yr | in | ft | lbs? | pp[mb] | mmHg | [br]pm | dB | K | t | USD | EUR )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Unit { get; }

    /// <summary>
    /// Whether the record has no numbers, and either all of its cells look like units, or at least three and two thirds do.
    /// </summary>
    public static bool IsLineOfUnits(Record record, RowPattern pattern)
    {
        int units = Enumerable.Range(0, record.Width).Count(column => Unit.IsMatch(record[column]));
        return pattern.CountNumbers(record) == 0
            && (units == record.FilledCount || (pattern.CountTexts(record) > 0 && units >= 3 && 3 * units >= 2 * record.FilledCount));
    }
}
