using System.Text.RegularExpressions;

namespace MLNet.FuzzyClustering.Tool.Input.Layouts;

/// <summary>
/// Recognizes the line of measurement units that often stands below a header, so that <see cref="LayoutDetector"/> can skip it.
/// </summary>
internal static partial class Units
{
    [GeneratedRegex("""
        ^( \(.*\) | \[.*\] | [-%‰°$€£] | (°|deg\s?)[CFK]? | units?
        | [kMGcmµμnd]?(m|g|s|[lL]|Pa|Hz|W|V|A|J|N|mol|bar|cal)[²³23]?(/\w{1,4}[²³]?)?
        | h | min | days? | years? | in | ft | lbs? | pp[mb] | mmHg | [br]pm | dB | K | t | USD | EUR )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Unit { get; }

    /// <summary>Whether every cell of the record is empty or looks like a unit.</summary>
    public static bool IsLineOfUnits(Record record) =>
        Enumerable.Range(0, record.Width).All(column => record[column] == "" || Unit.IsMatch(record[column]));
}
