using System.Globalization;
using System.Text.RegularExpressions;

namespace MLNet.FuzzyClustering.Tool.Input;

/// <summary>
/// Writes a workbook's or a Parquet file's values as the text that a CSV file would have. Numbers keep all their digits and any leading
/// zeros that the sheet shows, and dates are in ISO 8601.
/// </summary>
internal static partial class CellText
{
    /// <summary>Matches a number format that only pads with zeros, as those of postal codes and account numbers do.</summary>
    [GeneratedRegex(@"^0{2,}(\\?-0+)*$")]
    private static partial Regex Padding { get; }

    public static string Boolean(bool value) => value ? "TRUE" : "FALSE";

    /// <summary>Writes a number with a decimal mark. <paramref name="format"/> is the cell's number format.</summary>
    public static string Number(double value, string? format, char mark) =>
        format is ['0', '0', ..] && value is >= 0 and < 1e15 && double.IsInteger(value) && Padding.IsMatch(format)
            ? value.ToString(format, CultureInfo.InvariantCulture)
            : value.ToString(CultureInfo.InvariantCulture).Replace('.', mark);

    /// <summary>Writes a date, with its time unless that is midnight.</summary>
    public static string Date(DateTime date) =>
        date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);

    /// <summary>Writes a time of day or a duration as hours, which may exceed 24, minutes and seconds.</summary>
    public static string Time(TimeSpan time)
    {
        var length = TimeSpan.FromMilliseconds(Math.Round(Math.Abs(time.TotalMilliseconds)));
        string clock = string.Create(CultureInfo.InvariantCulture, $"{(long)length.TotalHours:00}:{length:mm\\:ss\\.FFF}");
        return (time < TimeSpan.Zero ? "-" : "") + clock.TrimEnd('.');
    }
}
