using System.IO.Compression;
using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>Files in the forms in which data is published give what the same table gives as a plain CSV file.</summary>
public sealed class PublishedFileTests : ToolTest
{
    private const string Flags = "--clusters 3 --json";

    private static string[][] IrisCells => [.. File.ReadLines(Iris).Select(line => line.Split(','))];

    [Theory]
    [InlineData("doubled-tabs.txt", 30)]
    [InlineData("renamed-part.xlsx", 40)]
    [InlineData("macro-sheet.xlsx", 40)]
    public void EveryRowOfACaseIsRead(string name, int rows) =>
        Assert.Equal(rows + 1, Fit(Case(name), "--clusters 3 --output -").Succeeded().Out.Count(letter => letter == '\n'));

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
    public void TheAdviceForADoubledTabFarDownGivesTheWholeTable()
    {
        string path = Write(Csv.Blobs(900).Select((row, i) => $"{row.X}\t{(i == 800 ? "\t" : "")}{row.Y}"));

        Fit(path, Flags).AssertRefused("line 801", "--separator space");
        Assert.Equal(901, Fit(path, "--clusters 3 --separator space --output -").Succeeded().Out.Count(letter => letter == '\n'));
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
        string path = Write([.. Pack(plain[..1000]), .. Pack(plain[1000..])], "iris.csv.gz");

        Assert.Equal(Fit(Iris, "--clusters 3 --output -").Out, Fit(path, "--clusters 3 --output -").Succeeded().Out);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(300)]
    public void AGzipFileThatIsCutShortIsRefused(int lostBytes) =>
        Fit(Write(Pack(File.ReadAllBytes(Iris))[..^lostBytes]), Flags).AssertRefused("gzip", "cut short");

    [Fact]
    public void AGzipFileMayNotUnpackBeyondTheLimit()
    {
        byte[] packed = Pack(new byte[5000]);

        using var unpacked = Gzip.Unpack(new MemoryStream(packed), "data.gz", limit: 5000);

        Assert.Equal(5000, unpacked.Length);
        var error = Assert.Throws<ToolException>(() => Gzip.Unpack(new MemoryStream(packed), "data.gz", limit: 4999));
        Assert.StartsWith("data.gz unpacks to more than", error.Message, StringComparison.Ordinal);
    }

    private static byte[] Pack(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }
}
