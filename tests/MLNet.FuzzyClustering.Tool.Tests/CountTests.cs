namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>Choosing the count on data that a plain sample would misrepresent.</summary>
public sealed class CountTests : ToolTest
{
    [Fact]
    public void AFewHeavyRowsAreNotMissedAmongManyLightOnes()
    {
        var light = Csv.Blobs(30_000).Where(row => row.X < 15).Select(row => Csv.Line(row.X, row.Y, 1));
        var heavy = Csv.Blobs(60).Where(row => row.X > 15).Select(row => Csv.Line(row.X, row.Y, 500));

        var result = Fit(Write(["x,y,w", .. light, .. heavy]), "--algorithm hcm --weight w --clusters 2..5 --json");

        Assert.Equal([20, 10_000, 10_000], result.Get<int[]>("sizes").Order());
    }

    [Fact]
    public void SmallWholeWeightsChooseWhatRepeatsChoose()
    {
        string[] rows = [.. Csv.Blobs(9).Select(row => Csv.Line(row.X, row.Y))];
        string weighted = Write(["x,y,w", .. rows.Select(row => $"{row},100")], "weighted.csv");
        string repeated = Write(["x,y", .. rows.SelectMany(row => Enumerable.Repeat(row, 100))]);

        Assert.Equal(
            Fit(repeated, "--algorithm hcm --json").Get<int>("clusters"),
            Fit(weighted, "--algorithm hcm --json --weight w").Get<int>("clusters"));
    }

    [Fact]
    public void OnlyRowsThatTheAlgorithmCanUseAreSampled()
    {
        string path = Write(["x,y", .. Csv.Blobs(90).Select(row => Csv.Line(row.X, row.Y)), .. Enumerable.Repeat("10,", 60_000)]);
        Assert.Equal([30, 30, 30], Fit(path, "--algorithm gmm --clusters 2..5 --json").Get<int[]>("sizes"));
    }

    [Theory]
    [InlineData("fcm")]
    [InlineData("hcm")]
    public void AFeatureThatFewRowsHaveDoesNotStopTheSweepOrTheReport(string algorithm)
    {
        string path = Write(["x,y,z", .. Csv.Blobs(30_000).Select((row, i) => Csv.Line(row.X, row.Y, i < 3 ? i : ""))]);
        Assert.Equal(3, Fit(path, $"--algorithm {algorithm} --clusters 2..5 --json --report", At("report.html")).Get<int>("clusters"));
    }

    [Theory]
    [InlineData("--clusters 2..12", 3)]
    [InlineData("--clusters 2..12 --algorithm hcm", 3)]
    [InlineData("--clusters ..1", 1)]
    public void ARangeIsCutToTheData(string flags, int count)
    {
        string path = Write(["x,y", .. Csv.Blobs(9).Select(row => Csv.Line(row.X, row.Y))]);
        Assert.Equal(count, Fit(path, $"{flags} --json").Get<int>("clusters"));
    }

    [Fact]
    public void AModelThatCanScoreNoRowSaysSo()
    {
        Fit(Write(["x,y", .. Csv.Blobs(30).Select(row => Csv.Line(row.X, row.Y))]), "--algorithm gmm --clusters 3 --model", At("m.zip"));
        string gappy = Write("x,y\n1,\n,2\n3,\n,4\n");

        Run("evaluate", gappy, "--model", At("m.zip")).AssertRefused("No row can be scored");
        Fit(gappy, "--algorithm gmm").AssertRefused("every row has a missing value");
    }
}
