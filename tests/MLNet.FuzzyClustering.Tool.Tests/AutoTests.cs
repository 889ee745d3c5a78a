using AngleSharp.Html.Parser;

namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>What <c>auto</c> and <c>fit --prepare</c> make of mixed tables. In the cases, the column "kind" is the truth.</summary>
public sealed class AutoTests : ToolTest
{
    [Theory]
    [InlineData("categories.csv", "", 1)]
    [InlineData("true-false.csv", "", 1)]
    [InlineData("skewed-money.csv", "", 0.9)]
    [InlineData("gene-levels.csv", "--scale-rows", 1)]
    [InlineData("year-column.csv", "", 1)]
    public void TheKindsAreFound(string file, string flags, double least) =>
        Assert.InRange(Auto(Case(file), $"--label kind --json {flags}").AdjustedRand, least, 1);

    [Fact]
    public void CategoriesAreShownInTheSummaryTheReportAndTheJson()
    {
        string summary = Auto(Case("categories.csv"), "--label kind --report", At("report.html")).Succeeded().Out;
        var page = new HtmlParser().ParseDocument(File.ReadAllText(At("report.html")));
        var json = Auto(Case("categories.csv"), "--label kind --json");

        Assert.All([summary, page.QuerySelector("#sizes")!.TextContent, json.Out], text => Assert.All(
            ["plan is free (100% against 33% overall)", "device is tablet", "region is north"],
            trait => Assert.Contains(trait, text, StringComparison.Ordinal)));
        Assert.Contains("plan, device and region (as categories); age (standardized)", summary, StringComparison.Ordinal);
        Assert.Contains("plan: pro", page.QuerySelector("#values")!.TextContent, StringComparison.Ordinal);
        Assert.Equal(4, page.QuerySelectorAll("#treatments tbody tr").Length);
    }

    [Fact]
    public void AutoHasTheJsonMembersOfFitWithCentersInTheFilesUnits()
    {
        string[][] rows = Csv.Read(Penguins)[1..];
        var result = Auto(Penguins, "--clusters 1 --json");
        double Center(string feature) => result.Centers[0][Array.IndexOf(result.Features, feature)];

        Assert.Equal(
            Fit(Iris, "--clusters 1 --json").Json.EnumerateObject().Select(member => member.Name),
            result.Json.EnumerateObject().Select(member => member.Name));
        Assert.Equal(rows.Where(row => row[4] != "").Average(row => Csv.Number(row[4])), Center("body_mass_g"), 0.01);
        Assert.Equal(rows.Count(row => row[0] == "Dream") / 344.0, Center("island=Dream"), 1e-5);
        Assert.Equal(Fit(Penguins, "--prepare --clusters 1 --json").Centers, result.Centers);
    }

    [Fact]
    public void RingsGetAGraphModelThatIsExplainedAndPredictsWhatItFitted()
    {
        var random = new Random(1);
        double Radius(int row) => 1 + (2 * (row % 2)) + (0.3 * random.NextDouble());
        string path = Write(
            ["x,y,kind", .. Enumerable.Range(0, 500).Select(i => Csv.Line(Radius(i) * Math.Cos(i), Radius(i) * Math.Sin(i), i % 2))]);

        var result = Auto(path, "--label kind --json --model", At("m.zip"), "--output", At("rows.csv"), "--report", At("report.html"));

        Assert.Equal(("graph", 1.0), (result.Get<string>("algorithm"), result.AdjustedRand));
        Assert.StartsWith("Chose 2 clusters of any shape", result.Get<string>("reason"), StringComparison.Ordinal);
        Assert.Equal(["x", "y", "kind", "cluster", "membership_1", "membership_2"], Csv.Read(At("rows.csv"))[0]);
        Assert.Equal(File.ReadAllText(At("rows.csv")), Run("predict", path, "--model", At("m.zip")).Succeeded().Out);
        var page = new HtmlParser().ParseDocument(File.ReadAllText(At("report.html")));
        Assert.Matches(@"Graph\s+2\s+2\s*0.69\s+chosen", page.QuerySelector("#candidates")!.TextContent);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("fit")]
    public void TheRateOfAColumnThatWasNotClusteredOnIsShownWithTopWords(string command)
    {
        string path = Write(["x,y,Churn,note", .. Csv.Blobs(90).Select((row, i) =>
            Csv.Line(row.X, row.Y, i % 3 == 1 && i % 2 == 0 ? "Yes" : "No", $"{(i % 3 == 1 ? "costly" : "fine")} n{i}"))]);

        string summary = Run(command, path, "--clusters", "3").Succeeded().Out;

        Assert.Matches(@"(?m)^Churn: Yes( +0%)* +50%( +0%)* +17%$", summary);
        Assert.Matches(@"(?s)Top words of note\n.*\d  costly\n", summary);
    }

    [Fact]
    public void TraitsFollowTheDirectionsUnderTheCosineDistance()
    {
        // Each kind of row is half as high again in two of the four columns, at any level.
        var result = Fit(Case("cosine-traits.csv"), "--distance cosine --json");

        foreach (var (traits, center) in result.Json.GetProperty("traits").EnumerateArray().Zip(result.Centers))
        {
            Assert.NotEmpty(traits.EnumerateArray());
            Assert.All(traits.EnumerateArray(), trait => Assert.StartsWith(
                center[Array.IndexOf(result.Features, trait.GetProperty("column").GetString())] > 0.5 ? "high" : "low",
                trait.GetProperty("text").GetString(), StringComparison.Ordinal));
        }
    }

    [Theory]
    [InlineData("", "amount:logarithm,code:number-and-category,town:category")]
    [InlineData("--numeric amount code", "amount:number,code:number,town:category")]
    [InlineData("--categorical code --unscaled amount", "amount:unchanged,code:category,town:category")]
    [InlineData("--features town --log id", "id:logarithm,town:category")]
    [InlineData("--scale-rows --ignore town", "amount:profile,code:profile")]
    public void FlagsSetTheTreatments(string flags, string expected) => Assert.Equal(
        expected.Split(','),
        Auto(Mixed(), $"--clusters 2 --json {flags}").Json.GetProperty("treatments").EnumerateArray()
            .Select(column => $"{column.GetProperty("column")}:{column.GetProperty("treatment")}"));

    [Fact]
    public void AWeightMakesItsColumnDecide() => Assert.Equal(
        [20, 20, 20], Auto(Mixed(), "--clusters 3 --json --column-weight town=100 --seed 3").Get<int[]>("sizes"));

    [Theory]
    [InlineData("--numeric town", "line 2, column 4 (town): \"t0\" is not a number")]
    [InlineData("--categorical amount", "\"amount\" cannot be a category")]
    [InlineData("--numeric code --categorical code", "--categorical and --numeric both name \"code\"")]
    [InlineData("--log amount --ignore amount", "cannot be a feature")]
    [InlineData("--log price", "no column \"price\", which --log names")]
    [InlineData("--column-weight id=2", "which is left out")]
    [InlineData("--scale-rows --ignore code", "only \"amount\"")]
    [InlineData("--ignore amount code town", "\"name\" (text with too many values)")]
    public void WhatCannotBePreparedIsRefused(string flags, string message) => Auto(Mixed(), flags).AssertRefused(message);

    [Fact]
    public void NumbersWithSomeTextCanBeTakenAsCategories()
    {
        string path = Write(["x,children", .. Csv.Blobs(40).Select((row, i) => Csv.Line(row.X, i % 4 == 3 ? "3+" : i % 4))]);

        Auto(path, "").AssertRefused("\"3+\" is not a number", "--categorical \"children\"");
        Assert.Contains("children=3+", Auto(path, "--categorical children --json").Features);
    }

    [Theory]
    [InlineData("", 0, false)]
    [InlineData("--missing skip", 11, false)]
    [InlineData("--algorithm gmm", 0, true)]
    [InlineData("--distance cosine", 0, true)]
    [InlineData("--algorithm gmm --missing skip", 11, false)]
    public void BlanksStayMissingWhereTheAlgorithmCanUseThat(string flags, int unclustered, bool areFilled)
    {
        var result = Fit(Penguins, $"--prepare --clusters 2 --json {flags}");

        Assert.Equal(unclustered, result.Get<int>("unclusteredRows"));
        Assert.Equal(
            areFilled, result.Warnings.Single(warning => warning.StartsWith("19 values", StringComparison.Ordinal)).Contains("filled in"));
    }

    [Fact]
    public void NoneIsACategoryAndNAIsABlank()
    {
        string[] cards = ["None", " Gold ", "Silver", "NA"];
        string path = Write(["card,x", .. Csv.Blobs(40).Select((row, i) => Csv.Line(cards[i % 4], row.X))]);

        var result = Auto(path, "--clusters 2 --json");

        Assert.Equal(["card=Gold", "card=None", "card=Silver", "x"], result.Features);
        Assert.Contains("10 values are missing, in \"card\". The first is on line 5.", result.Warnings);
        Auto(path, "--missing fail").AssertRefused("line 5, column 1 (card)");
    }

    [Fact]
    public void CategoriesStayTextInTheReportAndTheTerminal()
    {
        string path = Write(["x,town", .. Csv.Blobs(60).Select((row, i) => Csv.Line(row.X, $"<script>\u001b[2J{i % 3}"))]);

        string summary = Auto(path, "--label x --report", At("report.html")).Succeeded().Out;

        Assert.DoesNotContain('\u001b', summary);
        Assert.Empty(new HtmlParser().ParseDocument(File.ReadAllText(At("report.html"))).QuerySelectorAll("script"));
    }

    private string Mixed() => Write(
        ["id,amount,code,town,name", .. Enumerable.Range(0, 60)
            .Select(i => Csv.Line(i, Math.Exp(i * 7 % 60 / 8.0), i / 15, $"t{i % 3}", $"n{i}"))]);
}
