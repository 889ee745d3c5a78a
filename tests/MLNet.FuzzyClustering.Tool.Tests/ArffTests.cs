namespace MLNet.FuzzyClustering.Tool.Tests;

public sealed class ArffTests : ToolTest
{
    private const string Top = "@relation r\n@attribute x numeric\n@attribute y real\n@attribute kind {b, a}\n@data\n";

    [Fact]
    public void DeclaredTypesDecideWhatIsNumeric()
    {
        string path = Write([
            "@RELATION r", "@ATTRIBUTE 'the x'\tINTEGER [0, 30]", "@attribute grade{1,2,3}", "@attribute when date 'yyyy'", "@inputs x",
            "@DATA", .. Csv.Blobs(30).Select((row, i) => Csv.Line(row.X, 1 + (i % 3), 2000 + (i % 2))),
        ]);

        Assert.Equal(["the x"], Fit(path, "--clusters 3 --json").Features);
        Assert.Equal(["the x", "grade"], Fit(path, "--clusters 3 --json --features 1 grade").Features);
        Assert.Contains("grade (as categories)", Auto(path, "--ignore when").Succeeded().Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1.5,2,a % a remark", "1.5|2|a")]
    [InlineData("1.5 ,\t2, 'it\\'s, 5%'", "1.5|2|it's, 5%")]
    [InlineData("1.5\t2 \"a\"", "1.5|2|a")]
    [InlineData("1.5,2,two words", "1.5|2|two words")]
    [InlineData("?,?,?", "?|?|?")]
    [InlineData("{1 2.5}", "0|2.5|b")]
    [InlineData("{0 ?, 2 'a'}", "?|0|a")]
    [InlineData("{}", "0|0|b")]
    public void ARowIsReadAsWekaDefinesIt(string row, string cells)
    {
        string output = Fit(Write($"{Top}{row}\n\n% between\n4,5,a\n9,1,b\n"), "--clusters 1 --output -").Succeeded().Out;
        Assert.Equal(cells.Split('|'), Csv.Parse(output)[1][..3]);
    }

    [Theory]
    [InlineData(Top + "1,2,a\n3,b\n5,1,a\n", "line 7: the row has 2 cells, but the file declares 3")]
    [InlineData(Top + "one,2,a\ntwo,3,b\n5,1,a\n", "line 6, column 1 (x)")]
    [InlineData(Top + "1,2,'a\n", "line 6: a quote mark")]
    [InlineData(Top + "1,2,a,{5}\n", "weight in braces")]
    [InlineData(Top + "{3 1}\n", "from 0 to 2")]
    [InlineData(Top + "{0 1\n", "not closed")]
    [InlineData(Top, "no rows")]
    [InlineData("@relation r\n@attribute x numeric\n1\n2\n", "line 3")]
    [InlineData("@relation r\n@attribute x numeric\n", "no line @data")]
    [InlineData("@relation r\n@attribute x float\n@data\n1\n", "needs the type")]
    [InlineData("@relation r\n@attribute bag relational\n", "relational")]
    public void AFaultIsNamed(string text, string message) => Fit(Write(text), "").AssertRefused(message);

    [Fact]
    public void FlagsForPlainTextStillReadTheRows() =>
        Assert.Equal(
            Fit(Case("weka.arff"), "--clusters 3 --json").Centers,
            Fit(Case("weka.arff"), "--clusters 3 --json --no-header --data-lines 10..").Centers);

    [Fact]
    public void TheLimitsApply()
    {
        Fit(Write(Enumerable.Range(0, 10_001).Select(i => $"@attribute a{i} real")), "").AssertRefused("limit is 10,000");
        Fit(Write(Top + new string('1', 1_000_001)), "").AssertRefused("line 6", "limit of 1,000,000");
    }
}
