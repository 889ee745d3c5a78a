using System.Text;

namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>A file that is wrong or ambiguous gets one line that says where, why and what to do.</summary>
public sealed class FaultyFileTests : ToolTest
{
    [Theory]
    [InlineData(2, "abc")]
    [InlineData(3, "#oops")]
    [InlineData(90, "1.2.3")]
    [InlineData(90, "12 kg")]
    [InlineData(90, "1e")]
    [InlineData(90, "0x10")]
    [InlineData(90, "inf")]
    [InlineData(90, "1e999")]
    [InlineData(90, "3%")]
    [InlineData(90, "\"3,5\"")]
    [InlineData(90, "\"3,500\"")]
    [InlineData(151, "<0.1")]
    public void OneBadCellIsReportedWithItsLineAndColumn(int line, string cell)
    {
        string[] lines = File.ReadAllLines(Iris);
        lines[line - 1] = $"5.1,{cell},1.4,0.2,setosa";

        Fit(Write(lines), "").AssertRefused($"line {line}, column 2 (sepal_width)", cell.Trim('"'));
        Assert.Equal(3, Fit(At("data.csv"), "--clusters 2 --json --ignore sepal_width").Features.Length);
    }

    [Fact]
    public void LinesAreCountedAsAnEditorDoes() =>
        Fit(Write("title\r\n\r\nname,x\r\n\"a\r\nb\",1\r\n\r\nc,2\r\nd,oops\r\ne,4\r\n"), "").AssertRefused("line 8, column 2 (x)");

    [Theory]
    [InlineData("x;y\n1.234;5\n987;6\n2.500;9\n", "1.234", "--decimal comma", 3, 4721.0 / 3)]
    [InlineData("x;y\n1.234;5\n987;6\n2.500;9\n", "1.234", "--decimal point", 3, 990.734 / 3)]
    [InlineData("x,y\n\"1,234\",5\n987,6\n", "1,234", "--decimal point", 2, 1110.5)]
    [InlineData("x\n1,5\n2,7\n", "1,5", "--decimal comma", 2, 2.1)]
    [InlineData("x\n1,5\n2,7\n", "1,5", "--separator comma", 2, 1.5)]
    [InlineData("1,2,3\n5,9,1\n7,3,4\n9,2,2\n", "sequence", "--no-header", 4, 5.5)]
    [InlineData("gene,0,6,24\na,5.5,9,1\nb,7,3.5,4\nc,8.5,2,2\n", "sequence", "--header-line 1", 3, 7)]
    [InlineData("Weight, kg\n61,5\n82,3\n", "61,5", "--decimal comma", 2, 71.9)]
    [InlineData("Irises, by Anderson\n5,9,1\n7,3,4\n9,2,2\n", "line 2", "--no-header --data-lines 2..", 3, 7)]
    [InlineData("x,2020\n5,9\n7,3\n9,2\n", "\"x\" in column 1", "--header-line 1", 3, 7)]
    [InlineData("a,b\nlength,width\n5,9\n7,3\n9,2\n", "lines 1 and 2", "--header-line 2", 3, 7)]
    [InlineData("x,y\n5,9\nn.d.,3\n9,2\n", "line 3", "--na n.d.", 3, 7)]
    public void TheFlagThatADoubtNamesSettlesIt(string text, string doubt, string cure, int rows, double mean)
    {
        Fit(Write(text), "").AssertRefused(doubt, cure.Split(' ')[0]);

        var result = Fit(At("data.csv"), $"--clusters 1 --json {cure}");
        Assert.Equal(rows, result.Get<int>("rows"));
        Assert.Equal(mean, result.Centers[0][0], 1e-3);
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("\n ,\n", "is empty")]
    [InlineData("x,y\n", "no rows")]
    [InlineData("x,y\n1,2\n", "only one row")]
    [InlineData("a,b\nc,d\ne,f\n", "no column to cluster on")]
    [InlineData("x,y,z\n1,2,4\n3,4\n5,6,1\n", "line 3: the row has 2 cells, but the header on line 1 has 3")]
    [InlineData("x,y\n1,2\n3,4,5\n5,6\n", "line 3: the row has 3 cells")]
    [InlineData("x,y\n1,5,2,5\n3,5,4,1\n5,2,6,0\n", "decimal comma")]
    [InlineData("1,9\n3,4,5\n5,6,1\n7,2,2\n", "line 1: the row has 2 cells")]
    [InlineData("name,x\na,1\n\"b,2\nc,3\n", "line 3: a quote mark")]
    [InlineData("name,x\na,1\n\"b,2\n\"c\",3\n\"d,4\n", "line 3: a quote mark")]
    [InlineData("x;y\n1,5;2.5\n2,5;3.5\n3,5;4\n", "line 2, column 2 (y)")]
    [InlineData("x,y\n1,2\n3,4\nx,y\n5,6\n7,1\n", "line 4, column 1 (x)")]
    [InlineData("name,weight\nAnn,61,5\nBob,82,3\nCy,59,1\n", "decimal comma")]
    [InlineData("t,x,y\n\nA,<0.1,<0.2\nB,1.5,2.5\nC,1.7,2.1\nD,8.2,9.1\n", "line 3 has \"<0.1\" in column 2")]
    [InlineData("name,x\n5\" pipe,1\n\"b, c\",2\nc,8\n", "line 2: a quote mark")]
    [InlineData("%PDF-1.7\n", "neither text nor")]
    [InlineData("PK\u0003\u0004 cut short", "damaged workbook")]
    public void AFaultIsNamed(string text, string message) => Fit(Write(text), "").AssertRefused("data.csv", message);

    [Fact]
    public void BinaryFilesAreNamedForWhatTheyAre()
    {
        byte[] noise = new byte[5000];
        new Random(1).NextBytes(noise);

        Fit(Write(noise), "").AssertRefused("neither text nor");
        Fit(Write([.. new byte[257], .. "ustar"u8, .. File.ReadAllBytes(Iris)]), "").AssertRefused("neither text nor");
        Fit(Write(new byte[5000]), "").AssertRefused("neither text nor");
        Fit(Write([0x1F, 0x8B, .. noise]), "").AssertRefused("gzip");
        Fit(Write([0xD0, 0xCF, 0x11, 0xE0, .. noise]), "").AssertRefused(".xls");
        Fit(Write([0xFF, 0xFE, .. Encoding.Unicode.GetBytes("x\n1\n2\n"), 0x33]), "").AssertRefused("UTF-16");
    }

    [Fact]
    public void AMissingFileAndAFolderAreRefused()
    {
        Fit(At("absent.csv"), "").AssertRefused("no file", "absent.csv");
        Fit(Folder, "").AssertRefused("is a folder");
    }

    [Fact]
    public void TheLimitsAreExact()
    {
        string Wide(int columns) => Write(Enumerable.Range(0, 3).Select(row => Csv.Line(Enumerable.Repeat<object>(row * row, columns))));
        string Long(int length) => Write($"name,x\na,1\n{new string('b', length - 2)},2\n");

        Assert.Equal(10_000, Fit(Wide(10_000), "--clusters 1 --json").Features.Length);
        Fit(Wide(10_001), "").AssertRefused("10,001 columns", "limit is 10,000");
        Assert.Equal(2, Fit(Long(1_000_000), "--clusters 1 --json").Get<int>("rows"));
        Fit(Long(1_000_001), "").AssertRefused("line 3", "limit of 1,000,000 characters");
    }

    [Fact]
    public void AnEndlessLineIsRefusedAfterABoundedPart()
    {
        using var endless = new EndlessStream();

        RunWith(terminal => terminal with { OpenInput = () => endless }, default, "fit", "-").AssertRefused("line 1", "limit of 1,000,000");

        // The CSV library gives up when its buffer is full, at 2^24 characters.
        Assert.InRange(endless.Given, 1_000_000, 1 << 25);
    }

    [Fact]
    public void DamageNeverGivesMoreThanOneLine()
    {
        byte[] clean = Encoding.UTF8.GetBytes(string.Join('\n', File.ReadLines(Iris).Where((_, line) => line % 15 == 0)));
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] damaged = clean[..Math.Min(clean.Length, random.Next(1, 2 * clean.Length))];
            for (int change = random.Next(1, 6); change > 0; change--)
                damaged[random.Next(damaged.Length)] = "\",;\t\n\r .-e0\0é"u8[random.Next(14)];

            var result = Fit(Write(damaged), "--clusters 1 --json --output", At("rows.csv"));
            if (result.ExitCode == 0)
                Assert.All(result.Centers[0], center => Assert.True(double.IsFinite(center)));
            else
                result.AssertRefused();
        }
    }

    private sealed class EndlessStream : MemoryStream
    {
        public long Given { get; private set; }

        public override bool CanSeek => false;

        public override int Read(Span<byte> buffer)
        {
            buffer.Fill((byte)'1');
            Given += buffer.Length;
            return buffer.Length;
        }
    }
}
