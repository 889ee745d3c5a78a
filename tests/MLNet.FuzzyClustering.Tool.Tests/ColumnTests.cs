namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>Which columns are used, and what is said of the others.</summary>
public sealed class ColumnTests : ToolTest
{
    [Fact]
    public void TextIdsAndConstantsAreLeftOutWithTheirReasons()
    {
        var result = Fit(Mixed(), "--clusters 3").Succeeded();

        Assert.Contains("Used 3 features, standardized: x, y and price index.", result.Out, StringComparison.Ordinal);
        Assert.Contains(
            "Left out: n (an id: it numbers the rows); customerId (an id, by its name); invoice no (an id: each row has its own); "
            + "town (text); version (constant); remark (empty).", result.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--ignore X Price_Index", "y")]
    [InlineData("--ignore x,y", "price index")]
    [InlineData("--ignore x --ignore 8", "price index")]
    [InlineData("--features y n version", "n,version,y")]
    [InlineData("--label x --weight y", "price index")]
    public void FlagsChooseColumns(string flags, string features) =>
        Assert.Equal(features.Split(','), Fit(Mixed(), $"--clusters 2 --json {flags}").Features);

    [Theory]
    [InlineData("--label colour", "no column \"colour\", which --label names. It has \"n\", \"customerId\"")]
    [InlineData("--label remark", "is empty")]
    [InlineData("--features town", "line 2, column 4 (town)")]
    [InlineData("--features x --ignore x", "cannot be a feature")]
    [InlineData("--ignore x y price-index", "no column to cluster on")]
    [InlineData("--weight x", "the weight is negative")]
    [InlineData("--weight remark", "line 2, column 6 (remark): the weight is missing")]
    public void AColumnThatCannotServeIsRefused(string flags, string message) => Fit(Mixed(), flags).AssertRefused(message);

    [Theory]
    [InlineData("sample", 7, 31, false)]
    [InlineData("sample", 70, 310, true)]
    [InlineData("CUSTOMERID", 70, 110, false)]
    [InlineData("Patient ID (anon)", 70, 110, false)]
    [InlineData("Zip Code", 70, 110, false)]
    [InlineData("paid", 70, 310, true)]
    [InlineData("Hours on phone", 70, 310, true)]
    public void AnIdIsKnownByItsNameOrByNumberingTheRowsInAnyOrder(string name, int step, int period, bool isUsed)
    {
        string path = Write([$"{name},x", .. Csv.Blobs(30).Select((row, i) => Csv.Line(step * i % period, row.X))]);
        Assert.Equal(isUsed, Fit(path, "--clusters 2 --json").Features.Contains(name));
    }

    [Fact]
    public void LongNamesThatDifferAtTheirEndsCanBeToldApart()
    {
        const string Question = "How satisfied are you with the following aspects of our service? - ";
        string path = Write([$"{Question}Price,{Question}Speed", .. Csv.Blobs(30).Select(row => Csv.Line(row.X, row.Y))]);

        Assert.Matches(@"(?m)^How sat.* Price +\d.*\nHow sat.* Speed +\d", Fit(path, "--clusters 2").Succeeded().Out);
    }

    [Fact]
    public void NamesThatRepeatOrDifferOnlyInCaseStayApart()
    {
        string path = Write("x,X,x,\n1,5,2,8\n7,2,9,1\n3,3,1,4\n");

        Assert.Equal(["x", "X", "x_3", "column_4"], Fit(path, "--clusters 2 --json").Features);
        Assert.Equal(["x", "x_3", "column_4"], Fit(path, "--clusters 2 --json --ignore X").Features);
    }

    [Theory]
    [InlineData("x,code\n1,7\n2,a\n9,b\n4,c\n", "left out as text, though it has 1 number")]
    [InlineData("x,class\n1,1\n2,1\n9,2\n8,2\n", "looks like codes for classes")]
    [InlineData("name,x\na,1\nb,2\nc,6\nTotal,9\n", "--data-lines 2..4")]
    [InlineData("name,x\na,1\nb,2\nc,6\nMean,3\nSD,2.6\n", "--data-lines 2..4")]
    [InlineData("x,y\n1,5\n2,7\n6,1\n3,3\n12,16\n", "Line 6 is the sum")]
    public void WhatMayBeAMistakeIsWarnedOf(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(Fit(Write(text), "--clusters 1 --json").Warnings), StringComparison.Ordinal);

    [Fact]
    public void AnEarlierResultIsNeitherClusteredOnNorOverwritten()
    {
        var first = Fit(Iris, "--clusters 2 --json --output", At("first.csv"));
        var second = Fit(At("first.csv"), "--clusters 2 --json --output", At("second.csv"));

        Assert.Equal(first.Centers, second.Centers);
        Assert.EndsWith(
            "species,cluster,membership_1,membership_2,cluster_new,membership_1_new,membership_2_new",
            File.ReadLines(At("second.csv")).First(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a_low,a_high,b,Min c,Max c", "", "a,b,c")]
    [InlineData("q_a,q_b,q_c,q_d,e", "", "q,e")]
    [InlineData("q_d,q_c,q_b,q_a,e", "", "q_d,q_c,q_b,q_a,e")]
    [InlineData("p,q,r,s,t", "--interval p q s t", "p..q,r,s..t")]
    [InlineData("p,q,r,s,t", "--triangle p q r", "p..r,s,t")]
    [InlineData("p,q,r,s,t", "--trapezoid q r s t", "p,q..t")]
    public void FuzzyEMTakesGroupsOfColumns(string header, string flags, string features)
    {
        string path = Write([header, .. Csv.Blobs(30).Select(row => Csv.Line(row.X, row.X + 1, row.X + 2, row.X + 3, row.X + 4))]);
        Assert.Equal(features.Split(','), Fit(path, $"--algorithm fuzzy-em --clusters 3 --json {flags}").Features);
    }

    [Theory]
    [InlineData("5,4", "line 3: the columns \"lo\" and \"hi\" are not in rising order")]
    [InlineData(",4", "line 3: the columns \"lo\" and \"hi\" are only partly filled in")]
    [InlineData("inf,inf", "infinity out of place")]
    public void BoundsThatMakeNoIntervalAreRefused(string row, string message) =>
        Fit(Write($"lo,hi\n1,2\n{row}\n7,9\n"), "--interval lo hi").AssertRefused(message);

    private string Mixed() => Write(
    [
        "n,customerId,invoice no,town,version,remark,x,y,price index",
        .. Csv.Blobs(30).Select((row, i) => Csv.Line(i + 1, 7 * i % 11, 900 - (3 * i), "Ulm", 2, "", row.X, row.Y, 100 + (i % 4))),
    ]);
}
