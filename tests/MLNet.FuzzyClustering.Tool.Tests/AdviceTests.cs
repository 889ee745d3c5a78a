namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>A suspect column is named with a flag, and that flag ends the warning.</summary>
public sealed class AdviceTests : ToolTest
{
    [Theory]
    [InlineData("auto", "sentinel.csv", "-200", "--na=-200")]
    [InlineData("fit", "sentinel.csv", "-200", "--na=-200")]
    [InlineData("auto", "year-column.csv", "like years or dates, and is left out", "--numeric \"year\"")]
    [InlineData("fit", "year-column.csv", "like years", "--ignore \"year\"")]
    [InlineData("auto", "code-columns.csv", "may be codes", "--categorical \"Gender\"")]
    [InlineData("fit", "code-columns.csv", "may be codes", "--ignore \"Gender\"")]
    [InlineData("auto", "gene-levels.csv", "overall level", "--scale-rows")]
    [InlineData("fit", "skewed-money.csv", "so skewed", "--prepare")]
    [InlineData("fit", "categories.csv", "\"plan\", \"device\" and \"region\" are not used", "--prepare")]
    public void InACase(string command, string file, string finding, string flag) =>
        AssertSettled([command, Case(file), "--label", "kind"], finding, flag);

    [Theory]
    [InlineData("auto")]
    [InlineData("fit")]
    public void AClassInTheLastColumn(string command)
    {
        AssertSettled([command, Case("class-last-no-header.txt")], "\"column_3\"", "--label \"column_3\"");
        AssertSettled(
            [command, Write(["x,y,grade", .. Csv.Blobs(60).Select((row, i) => Csv.Line(row.X, row.Y, i % 2))])], "The last column",
            "--label \"grade\"");
    }

    [Theory]
    [InlineData("auto", "visit", "--numeric \"visit\"")]
    [InlineData("fit", "visit", "--ignore \"visit\"")]
    [InlineData("auto", "Churn", "--categorical \"Churn\"")]
    [InlineData("fit", "Churn", "--label \"Churn\"")]
    [InlineData("auto", "defect", "--ignore \"defect\"")]
    [InlineData("fit", "defect", "--ignore \"defect\"")]
    public void ARunningNumberAnOutcomeOrARareFlag(string command, string column, string flag) => AssertSettled(
        [command, Write(
            ["visit,Churn,defect,x,y", .. Csv.Blobs(90).Select((row, i) => Csv.Line(1 + (i % 15), i % 2, i == 5 ? 1 : 0, row.X, row.Y))])],
        $"The column \"{column}\"", flag);

    [Fact]
    public void StandardizedEmbeddings() => AssertSettled(
        ["fit", Write(["e1,e2", .. Csv.Blobs(60).Select(row => Csv.Line(Math.Cos(row.X / 5), Math.Sin(row.X / 5)))])], "length 1",
        "--no-scale");

    [Fact]
    public void AFileOfTextAloneIsSentToAuto() => Fit(Case("true-false.csv"), "--label kind").AssertRefused("run fuzzyclust auto");

    [Fact]
    public void AdviceThatNeedsAFlagOfFitSaysSo() => Assert.Contains(
        Auto(Write(["x,y", .. Csv.Blobs(90).Select(row => Csv.Line(row.X, row.Y)), "90,-7000"]), "--clusters 4 --unscaled x y --json")
            .Warnings,
        warning => warning.EndsWith("For --algorithm, run fit --prepare in place of auto.", StringComparison.Ordinal));

    [Theory]
    [InlineData("auto")]
    [InlineData("fit")]
    public void CleanTablesDrawNone(string command)
    {
        Assert.Empty(Run(command, Wine, "--label", "cultivar", "--json").Warnings);
        Assert.Empty(Run(command, Iris, "--label", "species", "--json").Warnings);
    }

    [Fact]
    public void AmountsThatAreMostlyAPlaceholder() => Assert.Contains(
        Auto(Write(["x,income", .. Csv.Blobs(90).Select((row, i) => Csv.Line(row.X, i % 5 < 3 ? "unknown" : $"{1000 + i}"))]), "--json")
            .Warnings,
        warning => warning.StartsWith("The column \"income\" is taken as categories, though it has 36 numbers", StringComparison.Ordinal));

    [Fact]
    public void CategoriesThatDifferOnlyInCase()
    {
        string[] spellings = ["TRUE", "false", "True", "FALSE", "TRUE", "false"];
        string path = Write(["active,x", .. Csv.Blobs(90).Select((row, i) => Csv.Line(spellings[i % 6], row.X))]);

        Assert.Equal(["active=false", "x"], Auto(path, "--json").Features);
        AssertSettled(["auto", path], "differ only in case", "--categorical \"active\"");
    }

    [Fact]
    public void AColumnThatDwarfsAProfile() => AssertSettled(
        ["auto", Write(["a,b,c,size", .. Enumerable.Range(0, 60).Select(i =>
            Csv.Line(i * 3 % 13, i * 5 % 17, i * 7 % 11, 900 * (i % 7)))]), "--scale-rows"],
        "so much larger", "--numeric \"size\"");

    [Fact]
    public void ATickBoxIsUsedAndItsBlanksAreNotMissing()
    {
        var result = Auto(
            Write(["vip,news,x", .. Csv.Blobs(90).Select((row, i) => Csv.Line(i % 3 == 0 ? "1" : "", i % 3 == 1 ? "Yes" : "", row.X))]),
            "--json");

        Assert.Equal(["vip=1", "news=Yes", "x"], result.Features);
        Assert.Empty(result.Warnings);
    }

    private static void AssertSettled(string[] arguments, string finding, string flag)
    {
        bool HasFinding(string warning) => warning.Contains(finding, StringComparison.Ordinal);

        Assert.Contains(flag, Assert.Single(Run([.. arguments, "--json"]).Warnings, HasFinding), StringComparison.Ordinal);
        Assert.DoesNotContain(Run([.. arguments, "--json", .. flag.Replace("\"", "").Split(' ')]).Warnings, HasFinding);
    }
}
