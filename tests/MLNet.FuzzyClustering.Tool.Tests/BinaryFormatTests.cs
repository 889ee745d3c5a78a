using Parquet;
using Parquet.Schema;

namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>The .xls and Parquet files that Cases/write_binary_cases.py writes give the table that it describes.</summary>
public sealed class BinaryFormatTests : ToolTest
{
    private static readonly double[][] Expected =
        [.. Enumerable.Range(0, 30).Select(i => (double[])[(10 * (i % 3)) + (i / 8.0), i == 4 ? double.NaN : 7 * i % 11 / 4.0])];

    [Theory]
    [InlineData("old-excel.xls")]
    [InlineData("arrow.parquet")]
    public void TheNumbersAreExactAlsoWhenPackedOrPiped(string name)
    {
        byte[] bytes = File.ReadAllBytes(Case(name));
        using var pipe = new BufferedStream(new System.IO.Compression.GZipStream(
            new MemoryStream(RandomFile.Gzip(bytes)), System.IO.Compression.CompressionMode.Decompress));

        Assert.Equal(Expected, Reading.Of(Case(name)).Rows.Select(row => row[..2]));
        Assert.Equal(Expected, Reading.Of(Write(RandomFile.Gzip(bytes))).Rows.Select(row => row[..2]));
        Assert.Equal(
            Fit(Case(name), "--clusters 3 --output -").Succeeded().Out,
            RunWith(terminal => terminal with { OpenInput = () => pipe }, default, "fit", "-", "--clusters", "3", "--output", "-").Out);
    }

    [Fact]
    public void AnOldWorkbookIsWrittenOutAsExcelShowsIt()
    {
        string[][] rows = Csv.Parse(Fit(Case("old-excel.xls"), "--clusters 1 --output -").Succeeded().Out);

        Assert.Equal(["x", "y", "worked", "zip code", "old", "at", "helper"], rows[0][..7]);
        Assert.Equal(["10.125", "1.75", "25:00:00", "02102", "1900-01-02", "09:00:00", "1.5"], rows[2][..7]);
    }

    [Fact]
    public void AnOldWorkbookHidesCellsToo()
    {
        var shown = Fit(Case("old-excel.xls"), "--clusters 3 --json --skip-hidden --sheet größen");

        Assert.Equal(29, shown.Get<int>("rows"));
        Assert.Equal(["x", "y"], shown.Features);
    }

    [Fact]
    public void ParquetListsOfOneLengthAreColumnsAndStringsAreText()
    {
        var result = Fit(Case("arrow.parquet"), "--clusters 3 --json --output", At("rows.csv"));
        string[][] rows = Csv.Read(At("rows.csv"));

        Assert.Equal(["x", "y", "price", "vector_1", "vector_2", "place.height"], result.Features);
        Assert.Equal(["10.125", "1.75", "0.01", "01", "2024-03-02", "FALSE", "", "", "[a]", "Ulm", "479.5", "3"], rows[2][..12]);
        Assert.Equal(["20.25", "0.75", "0.04", "02", "2024-03-03", "TRUE", "20.25", "", "[a, b]", "Ulm", "480.5", "6"], rows[3][..12]);
        Assert.Equal(["23.625", "-1.25"], rows[30][6..8]);
    }

    [Fact]
    public void ParquetHasNoLayoutToGive()
    {
        Fit(Case("arrow.parquet"), "--no-header").AssertRefused("declares its columns");
        Assert.Equal(10, Fit(Case("arrow.parquet"), "--clusters 1 --json --data-lines 11..20").Get<int>("rows"));
    }

    [Fact]
    public async Task ParquetThatWouldUnpackBeyondTheLimitIsRefusedByItsFooter()
    {
        var field = new DataField<double>("x");
        using (var file = File.Create(At("big.parquet")))
        {
            await using var writer = await ParquetWriter.CreateAsync(new(field), file);
            using var group = writer.CreateRowGroup();
            await group.WriteAsync<double>(field, new double[1 << 20]);
        }

        // The footer writes a count of 2^20 as the bytes 16 80 80 80 01. They are changed to say 2^30, which is 8 GB of numbers.
        byte[] bytes = File.ReadAllBytes(At("big.parquet"));
        int footerLength = BitConverter.ToInt32(bytes, bytes.Length - 8), start = bytes.Length - 8 - footerLength;
        string footer = Convert.ToHexString(bytes, start, footerLength).Replace("1680808001", "168080808008");
        byte[] forged = [.. bytes[..start], .. Convert.FromHexString(footer), .. BitConverter.GetBytes(footer.Length / 2), .. "PAR1"u8];

        Fit(Write(forged), "").AssertRefused("unpacks to more than 2 GB");
    }

    [Theory]
    [InlineData("<html><body><table><tr><td>1</td></tr></table>")]
    [InlineData("\uFEFF<?xml version=\"1.0\"?>\n<Workbook/>")]
    public void MarkupWithTheNameOfAWorkbookIsNamedForWhatItIs(string text) =>
        Fit(Write(text, "data.xls"), "").AssertRefused("HTML or XML");
}
