namespace MLNet.FuzzyClustering.Tool.Tests;

public sealed class KnownClassTests : ToolTest
{
    private static readonly string[] Names = ["west", "=north", "east, far"];

    [Theory]
    [InlineData("")]
    [InlineData("--algorithm gmm")]
    [InlineData("--algorithm kl --clusters 2..5")]
    [InlineData("--prepare")]
    public void TheClassesNameTheClustersInEveryOutput(string flags)
    {
        var fit = Fit(WriteBlobs(classes: 3), $"--known side {flags} --json", "--output", At("rows.csv"), "--model", At("model.zip"));

        Assert.Equal(["=north", "east, far", "west"], fit.Get<string[]>("clusterNames"));
        Assert.Equal(["x", "y"], fit.Features);
        string[] expected = [.. Enumerable.Range(0, 90).Select(row => row % 3 == 1 ? "'=north" : Names[row % 3])];
        Assert.Equal(expected, NamesIn(At("rows.csv")));

        string withoutClasses = Write(["x,y", .. Csv.Blobs(90).Select(row => Csv.Line(row.X, row.Y))], "new.csv");
        Run("predict", withoutClasses, "--model", At("model.zip"), "--output", At("new-rows.csv")).Succeeded();
        Assert.Equal(expected, NamesIn(At("new-rows.csv")));
    }

    [Fact]
    public void AFurtherClusterHasNoName()
    {
        string summary = Fit(WriteBlobs(classes: 1), "--known side --clusters 3", "--output", At("rows.csv")).Succeeded().Out;

        Assert.Contains("west (1)", summary, StringComparison.Ordinal);
        Assert.Equal(Enumerable.Range(0, 90).Select(row => row % 3 == 0 ? "west" : ""), NamesIn(At("rows.csv")));
    }

    [Fact]
    public void AutoLooksForClustersBeyondTheClasses() =>
        Assert.Equal(3, Fit(WriteBlobs(classes: 2), "--known side --clusters auto --json").Get<int>("clusters"));

    [Fact]
    public void RetrainingUsesTheSameColumnOrSaysThatItIsGone()
    {
        string path = Write(File.ReadLines(Iris).Select((line, i) => i % 3 == 0 ? line : line[..(line.LastIndexOf(',') + 1)]));
        var first = Fit(path, "--known species --json --model", At("model.zip"));

        var again = Fit(path, "--json --from", At("model.zip"));
        var without =
            Fit(Write(File.ReadLines(Iris).Select(line => line[..line.LastIndexOf(',')]), "new.csv"), "--json --from", At("model.zip"));

        Csv.AssertClose(first.Centers, again.Centers, 1e-4);
        Assert.Empty(again.Warnings);
        Assert.Contains(without.Warnings, warning => warning.Contains("no labels guide them", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(1, "--known side", "only the class", "--clusters")]
    [InlineData(3, "--known side --clusters 2", "3 classes", "--clusters")]
    [InlineData(3, "--known side --algorithm gk", "--known", "gmm")]
    [InlineData(3, "--known gone", "--known", "\"gone\"")]
    [InlineData(3, "--known side --criterion xie-beni", "--known", "--clusters")]
    [InlineData(0, "--known side", "\"side\"", "is empty")]
    public void WhatCannotWorkIsRefused(int classes, string flags, params string[] parts) =>
        Fit(WriteBlobs(classes), flags).AssertRefused(parts);

    private static IEnumerable<string> NamesIn(string path) =>
        Csv.Read(path) is var rows && Array.IndexOf(rows[0], "cluster_name") is var column ? rows.Skip(1).Select(row => row[column]) : [];

    /// <summary>The first three rows of some blobs have a class. The other cells are blank or NA.</summary>
    private string WriteBlobs(int classes) => Write(
    [
        "x,y,side",
        .. Csv.Blobs(90)
            .Select((row, i) => Csv.Line(row.X, row.Y, i < 9 && i % 3 < classes ? $"\"{Names[i % 3]}\"" : i % 2 == 0 ? "" : "NA")),
    ]);
}
