using System.Text.RegularExpressions;

namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>Recognizes the lines of units, times or weights, and the ruled line, that often stand below a header.</summary>
internal static partial class Units
{
    [GeneratedRegex("""
        ^( \(.*\) | \[.*\] | [%‰°$€£] | [-=_][-=_+:]* | degrees?_\w+ | (°|deg\s?)[CFKT]? | units?
        | [kMGhcmµμund]?(m|g|s|[lL]|Pa|Hz|W|Wh|V|A|J|N|S|M|mol|bar|cal)\^?[²³23]?(/[\wµμ]{1,4}\^?[²³23]?)*
        | h | hr | hours | min | sec | days? | years? | yr | in | ft | lbs? | pp[mb] | mmHg | [br]pm | dB | K | t | USD | EUR )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Unit { get; }

    [GeneratedRegex(
        @"^(time|timepoint|hour|minute|day|week|month|dose|wavelength)s?([ _]?points?|_[a-z]+| ?[(\[].*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Axis { get; }

    /// <summary>Whether the first cell is a word such as "Time (min)", which says what the columns run over.</summary>
    public static bool HasLabelOfAxis(Record record) => Axis.IsMatch(record[0]);

    /// <summary>Whether the line has the weights or the order of the columns in a file for Cluster 3.0.</summary>
    public static bool HasLabelOfWeights(Record record) => record[0] is "EWEIGHT" or "EORDER";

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
