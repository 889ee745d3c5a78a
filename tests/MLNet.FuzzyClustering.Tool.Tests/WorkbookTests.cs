using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;
using Sheet = DocumentFormat.OpenXml.Spreadsheet.Sheet;

namespace MLNet.FuzzyClustering.Tool.Tests;

public sealed class WorkbookTests : ToolTest
{
    private const string Flags = "--clusters 3 --label species --json";

    [Theory]
    [InlineData(1, 1)]
    [InlineData(4, 3)]
    public void ASheetGivesWhatItsCsvGives(int top, int left)
    {
        string path = Save(book =>
        {
            book.AddWorksheet("Notes").Cell(1, 1).Value = "Measured in 1935";
            var sheet = AddIris(book, "Flowers", top, left);
            sheet.Column(left).Style.NumberFormat.Format = "0";
            if (top > 1)
                sheet.Cell(1, 1).Value = "Irises";
            AddIris(book, "Draft").Hide();
        });

        Assert.Equal(Fit(Iris, Flags).Out, Fit(path, Flags).Succeeded().Out);
    }

    [Fact]
    public void NumbersStoredAsTextMayHaveADecimalComma()
    {
        string path = Save(book => AddIris(book, "Flowers").Cell(2, 1).Value = "5,1");
        Assert.Equal(Fit(Iris, Flags).Out, Fit(path, Flags).Succeeded().Out);
    }

    [Fact]
    public void TwoSheetsOfNumbersNeedAChoice()
    {
        string path = Save(book =>
        {
            AddIris(book, "Old").Row(151).Delete();
            AddIris(book, "New");
        });

        Fit(path, Flags).AssertRefused("\"Old\" and \"New\"", "--sheet");
        Fit(path, "--sheet Newer").AssertRefused("no sheet \"Newer\"");
        Assert.Equal(150, Fit(path, $"{Flags} --sheet new").Get<int>("rows"));
        Assert.Equal(149, Fit(path, $"{Flags} --sheet 1").Get<int>("rows"));
    }

    [Fact]
    public void AnErrorValueIsAMissingOneInItsOwnRow() => Assert.Contains(
        "1 failed formula, such as \"#DIV/0!\" on line 40",
        string.Concat(Fit(Save(book => AddIris(book, "Flowers", top: 3).Cell(40, 2).Value = XLError.DivisionByZero), Flags).Warnings),
        StringComparison.Ordinal);

    [Fact]
    public void AWordFileIsNoWorkbook()
    {
        using (var document = WordprocessingDocument.Create(At("text.docx"), DocumentFormat.OpenXml.WordprocessingDocumentType.Document))
            document.AddMainDocumentPart().Document = new();

        Fit(At("text.docx"), "").AssertRefused("no .xlsx workbook");
    }

    [Fact]
    public void DatesAndBooleansAreTextAndAreWrittenOutAsSuch()
    {
        string path = Save(book => book.AddWorksheet().FirstCell().InsertData((object[][])
        [
            ["day", "open", "x"], [new DateTime(2024, 3, 1), true, 1.234], [new DateTime(2024, 3, 2, 9, 30, 0), false, 5.678],
        ]));

        Assert.Equal(["x"], Fit(path, "--clusters 1 --json --output", At("rows.csv")).Features);
        Assert.Equal(
            ["day,open,x,cluster,membership_1", "2024-03-01,TRUE,1.234,1,1", "2024-03-02 09:30:00,FALSE,5.678,1,1"],
            File.ReadAllLines(At("rows.csv")));
    }

    [Theory]
    [InlineData("0.0 \"days\"", true)]
    [InlineData("[Red]#,##0.00\\ \\m;[$USD] 0", true)]
    [InlineData("0.00E+00", true)]
    [InlineData("General", true)]
    [InlineData("dd/mm/yy", false)]
    [InlineData("[h]", false)]
    public void OnlyAFormatOfDatesOrTimesMakesANumberText(string format, bool isNumeric)
    {
        string path = Save(book => AddIris(book, "Flowers").Column(1).Style.NumberFormat.Format = format);
        Assert.Equal(isNumeric, Fit(path, Flags).Features.Contains("sepal_length"));
    }

    [Fact]
    public void ADamagedWorkbookIsOneLine()
    {
        byte[] whole = File.ReadAllBytes(Save(book => AddIris(book, "Flowers")));
        Fit(Write(whole[..(whole.Length / 2)], "cut.xlsx"), "").AssertRefused("cut.xlsx", "damaged");
    }

    [Fact]
    public void TooManyColumnsAreRefused() =>
        Fit(Save(book => AddIris(book, "Flowers").Cell(1, 10_001).Value = "far"), "").AssertRefused("limit is 10,000");

    [Fact]
    public void FormattingFarBeyondTheValuesAddsNoColumns()
    {
        string path = Save(book => AddIris(book, "Flowers").Cell(1, 16_384).Style.Font.Bold = true);
        Assert.Equal(Fit(Iris, Flags).Out, Fit(path, Flags).Succeeded().Out);
    }

    [Fact]
    public void TextWithAThousandsMarkOrADecimalOneNeedsAChoice() =>
        Fit(Save(book => AddIris(book, "Flowers").Cell(9, 1).Value = "5,100"), "").AssertRefused("line 9, column 1", "--decimal");

    [Fact]
    public void CellsWithoutAddressesFollowEachOther()
    {
        string path = Save(book => AddIris(book, "Flowers"));
        Rewrite(path, "xl/worksheets/sheet1.xml", xml => Regex.Replace(xml, " r=\"[A-Z]+\\d+\"", ""));

        Assert.Equal(Fit(Iris, Flags).Out, Fit(path, Flags).Succeeded().Out);
    }

    [Fact]
    public void ASheetThatIsOnlyAChartIsPassedOver()
    {
        string path = Save(book => AddIris(book, "Flowers"));
        using (var document = SpreadsheetDocument.Open(path, isEditable: true))
        {
            var book = document.WorkbookPart!;
            var chart = book.AddNewPart<ChartsheetPart>();
            chart.Chartsheet = new();
            book.Workbook!.Sheets!.PrependChild(new Sheet { Name = "Chart", SheetId = 9, Id = book.GetIdOfPart(chart) });
        }

        Assert.Equal(Fit(Iris, Flags).Out, Fit(path, Flags).Succeeded().Out);
    }

    [Theory]
    [InlineData("xl/theme/theme1.xml")]
    [InlineData("xl/styles.xml")]
    [InlineData("docProps/app.xml")]
    public void APartThatIsNotNeededMayBeMissing(string part) =>
        Assert.Equal(Fit(Iris, Flags).Out, Fit(Without(part), Flags).Succeeded().Out);

    [Theory]
    [InlineData("xl/sharedStrings.xml", "text of the cell A1 is missing")]
    [InlineData("xl/worksheets/sheet1.xml", "sheet \"Flowers\" is missing")]
    public void ANeededPartMayNot(string part, string message) => Fit(Without(part), Flags).AssertRefused("damaged", message);

    [Fact]
    public void AChangedDigitIsFoundByTheChecksum()
    {
        using (var source = ZipFile.OpenRead(Case("renamed-part.xlsx")))
        using (var stored = ZipFile.Open(At("stored.xlsx"), ZipArchiveMode.Create))
        {
            foreach (var part in source.Entries)
            {
                using Stream from = part.Open(), to = stored.CreateEntry(part.FullName, CompressionLevel.NoCompression).Open();
                from.CopyTo(to);
            }
        }

        byte[] bytes = File.ReadAllBytes(At("stored.xlsx"));
        bytes[bytes.AsSpan().IndexOf("<v>1."u8) + 3] = (byte)'7';

        Fit(At("stored.xlsx"), "").Succeeded();
        Fit(Write(bytes), "").AssertRefused("checksum");
    }

    [Fact]
    public void WhatIsHiddenCanBeLeftOut()
    {
        var shown = Fit(Case("hidden-cells.xlsx"), "--clusters 2 --json --skip-hidden");

        Assert.Contains("hides \"helper\"", string.Concat(Fit(Case("hidden-cells.xlsx"), "--json").Warnings), StringComparison.Ordinal);
        Assert.Equal(27, shown.Get<int>("rows"));
        Assert.Equal(["x", "y"], shown.Features);
        Assert.DoesNotContain(shown.Warnings, warning => warning.Contains("hid", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("<v>0</v>", "<calcPr fullCalcOnLoad=\"1\"/>", true)]
    [InlineData("<v>0</v>", "", false)]
    [InlineData("", "", true)]
    public void AFormulaHasNoValueIfItsWriterSavedAPlaceholder(string value, string calculation, bool isUncalculated)
    {
        string path = Write(File.ReadAllBytes(Case("formulas-not-calculated.xlsx")));
        Rewrite(path, "xl/worksheets/sheet1.xml", xml => xml.Replace("<v></v>", value));
        Rewrite(path, "xl/workbook.xml", xml => xml.Replace("</sheets>", "</sheets>" + calculation));

        Assert.Equal(isUncalculated, Fit(path, "--clusters 2").Succeeded().Error.Contains("no saved values", StringComparison.Ordinal));
        Fit(path, "--ignore x y").AssertRefused(isUncalculated ? "Open the file in Excel" : "constant");
    }

    [Theory]
    [InlineData("[h]:mm:ss", 25.0 / 24, "25:00:00")]
    [InlineData("[mm]:ss.0", 90.5 / 86_400, "00:01:30.5")]
    [InlineData("h:mm", 0.375, "09:00:00")]
    [InlineData("00000", 2102, "02102")]
    [InlineData("000\\-00\\-0000", 12_345_678, "012-34-5678")]
    [InlineData("00000", 21.5, "21.5")]
    [InlineData("d/m/yyyy", 1, "1900-01-01")]
    [InlineData("d/m/yyyy", 59, "1900-02-28")]
    [InlineData("d/m/yyyy", 60, "1900-02-29")]
    [InlineData("d/m/yyyy", 61, "1900-03-01")]
    public void AValueIsWrittenOutAsExcelShowsIt(string format, double value, string shown)
    {
        string path = Write(File.ReadAllBytes(Case("durations.xlsx")));
        Rewrite(path, "xl/styles.xml", xml => xml.Replace("\"00000\"", $"\"{format}\""));
        Rewrite(path, "xl/worksheets/sheet1.xml", xml => xml.Replace("<v>2102</v>", $"<v>{Csv.Line(value)}</v>"));

        string[] row = Csv.Parse(Fit(path, "--clusters 1 --features x --output -").Succeeded().Out)[1];

        Assert.Equal(["22:00:00", shown, "1900-01-02"], row[2..5]);
    }

    private string Without(string part)
    {
        string path = Save(book => AddIris(book, "Flowers"));
        using var archive = ZipFile.Open(path, ZipArchiveMode.Update);
        archive.GetEntry(part)!.Delete();
        return path;
    }

    private static void Rewrite(string path, string part, Func<string, string> change)
    {
        using var archive = ZipFile.Open(path, ZipArchiveMode.Update);
        using var stream = archive.GetEntry(part)!.Open();
        string text = change(new StreamReader(stream).ReadToEnd());
        stream.SetLength(0);
        stream.Write(Encoding.UTF8.GetBytes(text));
    }

    private static IXLWorksheet AddIris(XLWorkbook book, string name, int top = 1, int left = 1)
    {
        var sheet = book.AddWorksheet(name);
        sheet.Cell(top, left).InsertData(Csv.Read(Iris).Select(
            (row, i) => row.Select(object (cell, j) => i > 0 && j < 4 ? Csv.Number(cell) : cell).ToArray()));
        return sheet;
    }

    private string Save(Action<XLWorkbook> fill)
    {
        using var book = new XLWorkbook();
        fill(book);
        book.SaveAs(At("book.xlsx"));
        return At("book.xlsx");
    }
}
