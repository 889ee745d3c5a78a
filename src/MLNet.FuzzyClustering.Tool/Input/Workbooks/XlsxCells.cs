using System.Globalization;
using System.Text.RegularExpressions;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;
using SheetCell = DocumentFormat.OpenXml.Spreadsheet.Cell;

namespace MLNet.FuzzyClustering.Tool.Input.Workbooks;

/// <summary>Turns the stored cells of an <see cref="XlsxWorkbook"/> into text, by their types and number formats.</summary>
internal sealed partial class XlsxCells
{
    // A date is stored as a number of days since 1900, or since 1904 in old Mac files. These are the days from 1900 to 1904 and to the
    // year 10000.
    private const int DaysTo1904 = 1462, DaysTo10000 = 2_958_466;

    // Excel takes 1900 for a leap year, so this day does not exist, and the days before it are numbered one too low.
    private const int February29Of1900 = 60;

    private readonly char _mark;
    private readonly string[] _sharedStrings;
    private readonly (Shown Kind, string? Format)[] _styles;
    private readonly int _epoch;

    /// <summary>
    /// Loads the workbook's shared strings and cell styles. <paramref name="mark"/> is the decimal mark with which numbers are written.
    /// </summary>
    public XlsxCells(WorkbookPart workbook, char mark)
    {
        _mark = mark;
        _epoch = workbook.Workbook!.WorkbookProperties?.Date1904?.Value == true ? DaysTo1904 : 0;
        _sharedStrings =
            workbook.SharedStringTablePart is { } strings ? [.. XlsxWorkbook.Stream<SharedStringItem>(strings).Select(TextOf)] : [];

        var styles = workbook.WorkbookStylesPart?.Stylesheet;
        var codes = (styles?.NumberingFormats?.Elements<NumberingFormat>() ?? [])
            .ToLookup(format => format.NumberFormatId?.Value, format => format.FormatCode?.Value ?? "");
        _styles = [.. (styles?.CellFormats?.Elements<CellFormat>() ?? [])
            .Select(style => Classify(style.NumberFormatId?.Value, codes[style.NumberFormatId?.Value].FirstOrDefault()))];
    }

    private enum Shown
    {
        Number,
        Date,
        Duration,
    }

    /// <summary>Matches the bracketed hours, minutes or seconds of a format for elapsed time.</summary>
    [GeneratedRegex(@"\[[hms]+\]")]
    private static partial Regex ElapsedPart { get; }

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
            "s" => _sharedStrings.ElementAtOrDefault(int.Parse(value, CultureInfo.InvariantCulture))
                ?? throw new InvalidDataException($"The text of the cell {cell.CellReference} is missing."),
            "b" => CellText.Boolean(value is "1" or "true"),
            null or "n" when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) =>
                Format(number, _styles.ElementAtOrDefault((int)(cell.StyleIndex?.Value ?? 0))),
            _ => value,
        };
    }

    /// <summary>Returns the plain text of a string item, without the phonetic guides of Japanese text.</summary>
    private static string TextOf(RstType text) => Escape.Replace(
        text.Text?.Text + string.Concat(text.Elements<Run>().Select(run => run.Text?.Text)),
        escape => $"{(char)Convert.ToInt32(escape.Groups[1].Value, 16)}");

    /// <summary>Says what a number format shows. One with no code in the file is built in, and is known by its id.</summary>
    private static (Shown Kind, string? Format) Classify(uint? id, string? code)
    {
        string bare = Literals.Replace(code ?? "", "");
        bool isDuration = code is null ? id == 46 : ElapsedPart.IsMatch(bare);
        bool isDate = code is null
            ? id is (>= 14 and <= 22) or (>= 27 and <= 36) or 45 or 47 or (>= 50 and <= 58)
            : DatePart.IsMatch(bare);
        return isDuration ? (Shown.Duration, null) : isDate ? (Shown.Date, null) : (Shown.Number, code);
    }

    private string Format(double number, (Shown Kind, string? Format) style)
    {
        if (style.Kind == Shown.Number || !(Math.Abs(number) + _epoch < DaysTo10000) || (number < 0 && style.Kind == Shown.Date))
            return CellText.Number(number, style.Format, _mark);
        if (style.Kind == Shown.Duration || number < 1)
            return CellText.Time(TimeSpan.FromDays(number));

        double day = number + _epoch;
        string date = CellText.Date(DateTime.FromOADate(day < February29Of1900 ? day + 1 : day));
        return (int)day == February29Of1900 ? date.Replace("-02-28", "-02-29", StringComparison.Ordinal) : date;
    }
}
