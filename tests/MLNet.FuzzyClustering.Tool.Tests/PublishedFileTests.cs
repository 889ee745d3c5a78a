using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>Files in the forms in which data is published give what the same table gives as a plain CSV file.</summary>
public sealed class PublishedFileTests : ToolTest
{
    private const string Flags = "--clusters 3 --json";

    private static string[][] IrisCells => [.. File.ReadLines(Iris).Select(line => line.Split(','))];

    [Theory]
    [InlineData("doubled-tabs.txt", 30, "column_1,column_2,column_3,column_4", "")]
    [InlineData("weka.arff", 30, "length,width,depth", "")]
    [InlineData("years-header.csv", 30, "2001,2002,2003", "")]
    [InlineData("statistics-office.tsv", 30, "2001,2002,2003", "The flag after 2 numbers is dropped")]
    [InlineData("header-one-short.csv", 30, "length,width,depth", "one name short")]
    [InlineData("mixed-codes.csv", 30, "length,width,depth", "left out as codes")]
    [InlineData("time-row.tsv", 45, "t0,t10,t20,t30", "Line 2 is skipped")]
    [InlineData("income-as-id.csv", 20, "Age,Annual Income (k$),Score", "")]
    [InlineData("renamed-part.xlsx", 40, "x,y", "")]
    [InlineData("macro-sheet.xlsx", 40, "x,y", "")]
    [InlineData("merged-header.xlsx", 40, "length,width,Age", "")]
    [InlineData("formulas-not-calculated.xlsx", 40, "x,y", "Formulas in \"ratio\" have no saved values")]
    [InlineData("hidden-cells.xlsx", 40, "x,y,helper", "The sheet hides 13 rows")]
    public void ACaseGivesItsRowsAndFeatures(string name, int rows, string features, string warning)
    {
        var result = Fit(Case(name), Flags);

        Assert.Equal(rows, result.Get<int>("rows"));
        Assert.Equal(features.Split(','), result.Features);
        Assert.Contains(warning, string.Concat(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void SentencesAreNotSplitAtSpaces() =>
        Fit(Case("sentences.csv"), "").AssertRefused("no column to cluster on", "\"category\" is text and \"text\" is text");

    [Fact]
    public void AutoUsesASortedMeasurementToo() =>
        Assert.Contains("Annual Income (k$)", Auto(Case("income-as-id.csv"), "--clusters 2 --json").Features);

    [Theory]
    [InlineData("4.8 p", 4.8)]
    [InlineData("-4.8 bdep", -4.8)]
    [InlineData("1 234.5 (e)", 1234.5)]
    [InlineData("12% [u]", 0.12)]
    [InlineData("4.8**", 4.8)]
    [InlineData(":", double.NaN)]
    [InlineData(": c", double.NaN)]
    [InlineData(": @C", double.NaN)]
    [InlineData("..", double.NaN)]
    [InlineData("[x]", double.NaN)]
    public void AStatisticsOfficeWritesFlagsAndMissingMarks(string cell, double value)
    {
        Assert.False(NumberParser.IsText(cell));
        Assert.Equal(value, new NumberParser('.', []).Parse(cell).Value, 12);
    }

    [Theory]
    [InlineData("12 kg")]
    [InlineData("12 m")]
    [InlineData("12 sec")]
    [InlineData("12b")]
    [InlineData("12 B")]
    [InlineData("3 x 4 b")]
    public void AUnitIsNoFlag(string cell) => Assert.True(NumberParser.IsText(cell));

    [Fact]
    public void LettersAfterEveryNumberAreNamesUnlessTheTableUsesFlags()
    {
        var lines = Csv.Blobs(30).Select((row, i) => Csv.Line(row.X, $"5 {"bcd"[i % 3]}", $"{i % 4} e")).ToList();

        var named = Fit(Write(["x,class,y", .. lines]), Flags + " --label class");
        var flagged = Fit(Write(["x,class,y", .. lines, "1 p,5 b,2 e"]), Flags + " --label class");

        Assert.Equal(["x"], named.Features);
        Assert.Equal(1, named.AdjustedRand, 9);
        Assert.Equal(["x", "y"], flagged.Features);
    }

    [Theory]
    [InlineData("article", "35004C", "85099B", true)]
    [InlineData("InvoiceNo", "C536379", "C536379", true)]
    [InlineData("salary", "35004C", "35004C", false)]
    [InlineData("salary", "120K", "95K", false)]
    [InlineData("part number", "unknown", "unknown", false)]
    public void CodesAreToldFromAmountsWithTypingErrors(string name, string one, string other, bool isCode)
    {
        var lines = Csv.Blobs(30).Select((row, i) => Csv.Line(i == 7 ? one : i == 9 ? other : 20_000 + (i % 20 * 977 % 3000), row.X));

        var result = Fit(Write([$"{name},x", .. lines]), Flags);

        if (isCode)
            Assert.Equal(["x"], result.Features);
        else
            result.AssertRefused("line 9, column 1");
    }

    [Theory]
    [InlineData(0, "\t", "\t\t", "\t")]
    [InlineData(1, "\t", "\t\t", "\t")]
    [InlineData(0, "  ", "\t", " \t ")]
    [InlineData(1, "   ", " ", "\t")]
    public void AnyRunOfTabsAndSpacesAlignsColumns(int skippedLines, params string[] gaps)
    {
        var random = new Random(1);
        string Align(string[] cells) =>
            string.Concat(cells[..^1].Select(cell => cell + gaps[random.Next(gaps.Length)])) + $"\"the\t{cells[^1]} flower\"";

        var result = Fit(Write(IrisCells.Skip(skippedLines).Select(Align)), Flags);

        Assert.Equal(Fit(Iris, Flags).Centers, result.Centers);
    }

    [Fact]
    public void EvenTabsStaySeparatorsBesideSpacesAndEmptyCells()
    {
        var rows = Csv.Blobs(60).Select((row, i) => $"Room {i % 7}\t{(i == 5 ? "" : row.X)}\t{row.Y}");

        var result = Fit(Write(["room name\tx\ty", .. rows]), Flags);

        Assert.Equal(["x", "y"], result.Features);
        Assert.Contains(result.Warnings, warning => warning.StartsWith("1 value is missing", StringComparison.Ordinal));
    }

    [Fact]
    public void ADoubledTabFarDownIsAlignmentToo()
    {
        var rows = Csv.Blobs(900);
        string path = Write(rows.Select((row, i) => FormattableString.Invariant($"{row.X}\t{(i == 800 ? "\t" : "")}{row.Y}")));

        Assert.Equal(rows, Reading.Of(path).Rows.Select(row => (row[0], row[1])));
    }

    [Fact]
    public void FailedFormulasAreMissingValuesAndAreCounted()
    {
        var (failed, empty) = (IrisCells, IrisCells);
        (failed[7][1], failed[20][0], failed[30][0]) = ("#DIV/0!", "#REF!", "");
        (empty[7][1], empty[20][0], empty[30][0]) = ("", "", "");

        var result = Fit(Write(failed.Select(cells => string.Join(',', cells))), Flags);

        Assert.Equal(Fit(Write(empty.Select(cells => string.Join(',', cells))), Flags).Centers, result.Centers);
        Assert.Contains("2 failed formulas, such as \"#DIV/0!\" on line 8", string.Concat(result.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("１２．５", 12.5)]
    [InlineData("－３", -3)]
    [InlineData("１，２３４．５", 1234.5)]
    [InlineData("５０％", 0.5)]
    public void FullWidthDigitsAreNumbers(string cell, double value) => Assert.Equal(value, new NumberParser('.', []).Parse(cell).Value);

    [Fact]
    public void AGzipFileOfSeveralMembersGivesWhatItsContentsGive()
    {
        byte[] plain = File.ReadAllBytes(Iris);
        string path = Write([.. RandomFile.Gzip(plain[..1000]), .. RandomFile.Gzip(plain[1000..])], "iris.csv.gz");

        Assert.Equal(Fit(Iris, "--clusters 3 --output -").Out, Fit(path, "--clusters 3 --output -").Succeeded().Out);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(300)]
    public void AGzipFileThatIsCutShortIsRefused(int lostBytes) =>
        Fit(Write(RandomFile.Gzip(File.ReadAllBytes(Iris))[..^lostBytes]), Flags).AssertRefused("gzip", "cut short");

    [Fact]
    public void AGzipFileMayNotUnpackBeyondTheLimit()
    {
        byte[] packed = RandomFile.Gzip(new byte[5000]);

        using var unpacked = Gzip.Unpack(new MemoryStream(packed), "data.gz", limit: 5000);

        Assert.Equal(5000, unpacked.Length);
        var error = Assert.Throws<ToolException>(() => Gzip.Unpack(new MemoryStream(packed), "data.gz", limit: 4999));
        Assert.StartsWith("data.gz unpacks to more than", error.Message, StringComparison.Ordinal);
    }
}
