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
