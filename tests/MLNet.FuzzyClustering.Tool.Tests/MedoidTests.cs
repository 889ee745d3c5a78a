namespace MLNet.FuzzyClustering.Tool.Tests;

public sealed class MedoidTests : ToolTest
{
    private const string Precomputed = "--algorithm medoids --distance precomputed";

    /// <summary>The optimum is rows 8, 100 and 113, and the header is line 1.</summary>
    [Fact]
    public void TheMedoidsOfIrisAreGivenByTheirLines()
    {
        const string Flags = "--algorithm medoids --clusters 3 --no-scale";

        int[] lines = Fit(Iris, Flags, "--json").Get<int[]>("medoidLines");

        Assert.Equal([9, 101, 114], lines.Order());
        Assert.Contains($"these lines: {string.Join(", ", lines)}.", Fit(Iris, Flags).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void AMatrixWithRowNamesGivesTheSameMedoids()
    {
        var fit = Fit(WriteMatrix(Csv.Numbers(Iris, 4)), $"{Precomputed} --clusters 3 --json");

        Assert.Equal([9, 101, 114], fit.Get<int[]>("medoidLines").Order());
    }

    [Fact]
    public void TheCountOfAMatrixIsChosen()
    {
        string path = WriteMatrix([.. Csv.Blobs(60).Select(row => new[] { row.X, row.Y / 10 })]);

        Assert.Equal(3, Fit(path, $"{Precomputed} --json").Get<int>("clusters"));
    }

    /// <summary>Of the distances |i − j|, the first and the last column count up or down as ids do.</summary>
    [Fact]
    public void NoColumnOfAMatrixIsTakenForAnIdAndPredictingNeedsOnlyThoseOfTheMedoids()
    {
        int[] items = [.. Enumerable.Range(0, 15)];
        string path = Write(
            [Csv.Line(["id", .. items.Select(j => $"p{j}")]),
                .. items.Select(i => Csv.Line([i + 1, .. items.Select(j => (object)Math.Abs(i - j))]))]);

        int[] lines = Fit(path, $"{Precomputed} --clusters 3 --json --model", At("model.zip")).Get<int[]>("medoidLines");
        var scored = Run("predict", Write(["p2,p7,p12", "4,1,6"], "new.csv"), "--model", At("model.zip")).Succeeded();

        Assert.Equal([4, 9, 14], lines.Order());
        Assert.Equal($"{Array.IndexOf(lines, 9) + 1}", Csv.Parse(scored.Out)[1][3]);
        Assert.Empty(scored.Error);
    }

    [Fact]
    public void WhatIsNoMatrixOfDistancesIsRefused()
    {
        Fit(Iris, $"{Precomputed} --clusters 3").AssertRefused("not square", "150 rows of 4 values");
        Fit(Iris, "--distance precomputed --clusters 3").AssertRefused("medoids");
        Fit(Write(["a,b,c", "0,1,2", "1,0,-3", "2,3,0"]), $"{Precomputed} --clusters 2").AssertRefused("line 3", "\"c\" is -3");
    }

    private string WriteMatrix(double[][] rows) => Write(
    [
        Csv.Line(["name", .. rows.Select((_, i) => $"item {i}")]),
        .. rows.Select((x, i) => Csv.Line([$"item {i}", .. rows.Select(y => (object)x.Zip(y, (a, b) => (a - b) * (a - b)).Sum())])),
    ]);
}
