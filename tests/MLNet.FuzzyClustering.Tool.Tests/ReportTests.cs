using System.Text.RegularExpressions;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;
using MLNet.FuzzyClustering.Tool.Report;

namespace MLNet.FuzzyClustering.Tool.Tests;

public sealed class ReportTests : ToolTest
{
    [Fact]
    public void ItHasEveryPartAndNeedsNothingElse()
    {
        var page = Report(Wine, "--label cultivar");

        Assert.Equal(
            ["points", "profiles", "overlap", "count-0", "count-1", "count-2", "count-3", "convergence"],
            page.QuerySelectorAll("svg").Select(chart => chart.Id));
        Assert.Equal(["sizes", "centers", "classes", "ambiguous"], page.QuerySelectorAll("table").Select(table => table.Id));
        Assert.Empty(page.QuerySelectorAll("script, link, img, iframe, [src], [href]"));
        Assert.DoesNotMatch(@"https?:|url\((?!#)|@import", File.ReadAllText(At("report.html")));

        // Charts that shared an id would clip each other.
        Assert.Distinct(page.QuerySelectorAll("[id]").Select(element => element.Id));
    }

    [Fact]
    public void ThePointsAreColoredByClusterAndFadedByAmbiguity()
    {
        var page = Report(Write(["x,y", .. Csv.Blobs(60).Select(row => Csv.Line(row.X, row.Y)), "5,200"]), "--clusters 3");

        var fills = page.QuerySelectorAll("#points ellipse").Select(point => point.GetAttribute("style")!)
            .Select(style => Regex.Match(style, @"fill:(rgb\([\d,]+\));fill-opacity:([\d.]+)")).Where(fill => fill.Success).ToList();
        Assert.Equal([20, 20, 21], fills.CountBy(fill => fill.Groups[1].Value).Select(color => color.Value).Order());
        Assert.Single(fills, fill => Csv.Number(fill.Groups[2].Value) < 0.5);
        Assert.Equal("62", page.QuerySelector("#ambiguous td")!.TextContent);
    }

    [Fact]
    public void TheOverlapIsTheFuzzyJaccardIndex()
    {
        var page = Report(Iris, "--clusters 2 --output", At("rows.csv"));

        double[][] memberships = [.. Csv.Read(At("rows.csv")).Skip(1).Select(row => row[6..].Select(Csv.Number).ToArray())];
        double expected = memberships.Sum(row => row.Min()) / memberships.Sum(row => row.Max());
        Assert.Contains($"{100 * expected:F0}%", page.QuerySelectorAll("#overlap text").Select(text => text.TextContent));
    }

    [Fact]
    public void TheChoiceIsMarkedOnEachCurve()
    {
        var page = Report(Wine, "");

        Assert.All(page.QuerySelectorAll("figure svg"), chart =>
        {
            var mark = Assert.Single(chart.QuerySelectorAll("ellipse"), point => point.GetAttribute("style")!.Contains("rgb(217,72,15)"));
            double Tick(string label) => Csv.Number(Regex.Match(
                chart.QuerySelectorAll("text").First(text => text.TextContent == label).GetAttribute("transform")!, @"[\d.]+").Value);
            Assert.Equal((Tick("2") + Tick("4")) / 2, Csv.Number(mark.GetAttribute("cx")!), 1.0);
        });
    }

    [Fact]
    public void TheComponentsOfStandardizedIrisHaveTheirKnownShares()
    {
        // The eigenvalues of its correlation matrix are 2.918, 0.914, 0.147 and 0.021.
        string titles = Report(Iris, "--clusters 3").QuerySelector("#points")!.TextContent;
        Assert.Matches(@"(?s)component 1 \(73%\).*component 2 \(23%\)", titles);
    }

    [Fact]
    public void TheProjectionKeepsThePlaneOfWidePoints()
    {
        double[][] points = [.. Csv.Blobs(30).Select(row => Enumerable.Range(0, 50).Select(j => j % 2 == 0 ? row.X : row.Y).ToArray())];
        var projection = new Projection(points);

        var (first, second) = (projection.Project(points[0]), projection.Project(points[1]));
        double distance = Math.Sqrt(points[0].Zip(points[1], (a, b) => (a - b) * (a - b)).Sum());
        Assert.Equal(distance, double.Hypot(first.X - second.X, first.Y - second.Y), 1e-6);
    }

    [Fact]
    public void ManyRowsAreSampledWithoutLosingASmallCluster()
    {
        var page =
            Report(Write(["x,y", .. Csv.Blobs(120_000).Select(row => Csv.Line(row.X, row.Y)), "900,9000", "901,9001"]), "--clusters 4");

        Assert.InRange(new FileInfo(At("report.html")).Length, 1, 700_000);
        Assert.Equal(
            2, page.QuerySelectorAll("#points ellipse").Count(point => point.GetAttribute("style")!.Contains("fill:rgb(204,121,167)")));
    }

    [Theory]
    [InlineData("x\n1\n2\n8\n9\n", "--clusters 2")]
    [InlineData("x,y,z\n1,2,4\n5,1,0\n", "--clusters 1")]
    [InlineData("x,y,z\n1,2,4\n5,1,0\n", "")]
    [InlineData("x,y,z\n1,1,1\n2,2,2\n4,4,4\n9,,9\n,,NA\n", "--no-header --data-lines 2.. --clusters 2 --algorithm hcm")]
    [InlineData("x,y,z\n1,0,0\n2,0.1,0\n0,0,0\n0,3,1\n0,9,4\n", "--clusters 2 --distance cosine")]
    [InlineData("lo,hi,y\n-inf,1,2\n1,2,1\n-inf,inf,3\n7,9,8\n8,inf,9\n", "--clusters 2 --interval lo hi")]
    public void UnusualShapesAreDrawn(string text, string flags)
    {
        var page = Report(Write(text), flags);

        Assert.NotEmpty(page.QuerySelectorAll("#points ellipse"));
        Assert.DoesNotMatch("NaN|Infinity|cannot be drawn",
            string.Concat(page.QuerySelectorAll("section:not(:last-child)").Select(part => part.InnerHtml)));
    }

    [Theory]
    [InlineData("--algorithm ibfc", "Posterior score")]
    [InlineData("--algorithm ca", "Clusters left")]
    [InlineData("--algorithm gmm --clusters 2..4", "BIC")]
    [InlineData("--criterion kwon", "Kwon")]
    [InlineData("--clusters 8 --max-iterations 2", "did not converge")]
    public void EachWayToACountShowsItsEvidence(string flags, string text) =>
        Assert.Contains(Report(Iris, flags).QuerySelectorAll("figcaption, #count-0, #warnings"), part => part.TextContent.Contains(text));

    [Fact]
    public void TheFilesTextStaysText()
    {
        const string Hostile = "</text></svg><script>x_{1}&amp;'";
        string path = Write(
            [$"{Hostile},y\u0001,<img src=x>", .. Csv.Blobs(30).Select((row, i) => Csv.Line(row.X, row.Y, $"<iframe {i % 3}>")),
                ",200,<b>"],
            OperatingSystem.IsWindows() ? "&lt;.csv" : "<script>.csv");

        var page = Report(path, "--clusters 3 --label 3");

        Assert.Empty(page.QuerySelectorAll("script, img, iframe, td b, th b"));
        Assert.All(["#points", "#profiles", "#centers", "#warnings"], part =>
            Assert.Contains(Hostile, page.QuerySelector(part)!.TextContent.Replace("\u2060", ""), StringComparison.Ordinal));
        Assert.Contains("<iframe 1>", page.QuerySelector("#classes")!.TextContent, StringComparison.Ordinal);
    }

    private IDocument Report(string path, string flags, params string[] more)
    {
        Fit(path, flags, [.. more, "--report", At("report.html")]).Succeeded();
        return new HtmlParser().ParseDocument(File.ReadAllText(At("report.html")));
    }
}
