using System.Globalization;
using System.Text.RegularExpressions;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;
using SheetCell = DocumentFormat.OpenXml.Spreadsheet.Cell;

namespace MLNet.FuzzyClustering.Tool.Input.Workbooks;

/// <summary>
/// Formats a workbook's cells as the text that a CSV file would have, for <see cref="WorkbookReader"/>. Numbers keep all their digits.
/// </summary>
internal sealed partial class WorkbookCells
{
    // A date is stored as a number of days since 1900, or since 1904 in old Mac files. These are the days from 1900 to 1904 and to the
    // year 10000.
    private const int DaysTo1904 = 1462, DaysTo10000 = 2_958_466;

    private readonly char _mark;
    private readonly string[] _sharedStrings;
    private readonly bool[] _isDateStyle;
    private readonly int _epoch;

    /// <summary>
    /// Loads the workbook's shared strings, and finds the cell styles that show a date. <paramref name="mark"/> is the decimal mark with
    /// which numbers are formatted.
    /// </summary>
    public WorkbookCells(WorkbookPart workbook, char mark)
    {
        _mark = mark;
        _epoch = workbook.Workbook!.WorkbookProperties?.Date1904?.Value == true ? DaysTo1904 : 0;
        _sharedStrings =
            workbook.SharedStringTablePart is { } strings ? [.. Workbook.Stream<SharedStringItem>(strings).Select(TextOf)] : [];

        var styles = workbook.WorkbookStylesPart?.Stylesheet;
        var codes = (styles?.NumberingFormats?.Elements<NumberingFormat>() ?? [])
            .ToLookup(format => format.NumberFormatId?.Value, format => format.FormatCode?.Value ?? "");

        // A format that has no code in the file is built in, and these ranges are the built-in formats of dates and times.
        bool IsDate(uint? format) => codes[format].FirstOrDefault() is { } code
            ? DatePart.IsMatch(Literals.Replace(code, ""))
            : format is (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 45 and <= 47) or (>= 50 and <= 58);
        _isDateStyle = [.. (styles?.CellFormats?.Elements<CellFormat>() ?? []).Select(style => IsDate(style.NumberFormatId?.Value))];
    }

    /// <summary>Matches the quoted, escaped and bracketed parts of a number format, whose letters do not make it a date format.</summary>
    [GeneratedRegex("""("[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\])""")]
    private static partial Regex Literals { get; }

    [GeneratedRegex("[ymdhsYMDHS]")]
    private static partial Regex DatePart { get; }

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape { get; }

    /// <summary>
    /// Returns a cell's text. The data type "s" is an index into the shared strings, "b" is a Boolean, and "n" or none is a number or a
    /// date. Any other value, such as an error, is returned as it is stored.
    /// </summary>
    public string Read(SheetCell cell)
    {
        string value = cell.CellValue?.Text ?? "";
        return cell.DataType?.InnerText switch
        {
            "inlineStr" when cell.InlineString is { } inline => TextOf(inline),
            _ when value == "" => "",
            "s" => _sharedStrings[int.Parse(value, CultureInfo.InvariantCulture)],
            "b" => value is "1" or "true" ? "TRUE" : "FALSE",
            null or "n" when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) =>
                Format(number, _isDateStyle.ElementAtOrDefault((int)(cell.StyleIndex?.Value ?? 0))),
            _ => value,
        };
    }

    /// <summary>Returns the plain text of a string item, without the phonetic guides of Japanese text.</summary>
    private static string TextOf(RstType text) => Escape.Replace(
        text.Text?.Text + string.Concat(text.Elements<Run>().Select(run => run.Text?.Text)),
        escape => $"{(char)Convert.ToInt32(escape.Groups[1].Value, 16)}");

    private string Format(double number, bool isDate)
    {
        if (!isDate || number < 0 || number + _epoch >= DaysTo10000)
            return number.ToString(CultureInfo.InvariantCulture).Replace('.', _mark);
        string format = number < 1 ? "HH:mm:ss.FFF" : double.IsInteger(number) ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF";
        return DateTime.FromOADate(number + _epoch).ToString(format, CultureInfo.InvariantCulture);
    }
}
