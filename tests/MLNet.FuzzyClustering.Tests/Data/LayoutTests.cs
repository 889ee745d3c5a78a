using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Sources;

namespace MLNet.FuzzyClustering.Tests.Data;

/// <summary>Whether rows are kept sparse follows from all of them, wherever the unusual ones stand.</summary>
public sealed class LayoutTests
{
    [Theory]
    [InlineData(300, 320, 40, 3000, 2, true)]
    [InlineData(9000, 30, 9000, 600, 2, true)]
    [InlineData(300, 320, 2, 1000, 200, false)]
    public void TheFirstRowsDoNotDecideAlone(int features, int firstRows, int firstValues, int laterRows, int laterValues, bool isSparse)
    {
        var random = new Random(1);
        double[] Row(int values) => [.. Enumerable.Range(0, features).Select(j => j < values ? 1 + random.NextDouble() : 0)];
        double[][] rows = [.. Enumerable.Range(0, firstRows + laterRows).Select(i => Row(i < firstRows ? firstValues : laterValues))];

        string log = Train.Log(rows.AsSparse(), new() { NumberOfClusters = 2, NumberOfRestarts = 1, MaximumNumberOfIterations = 2 });

        Assert.Equal(isSparse, log.Contains("kept sparse", StringComparison.Ordinal));
        Expect.Mentions(log, FormattableString.Invariant($"Training on {rows.Length:N0} rows"));
    }

    /// <summary>A shift to the first rows' median would give every later row as many values as they have.</summary>
    [Theory]
    [InlineData(1000)]
    [InlineData(50)]
    public void TheFirstRowsDoNotFillTheLaterOnes(int firstValues)
    {
        var random = new Random(1);
        double[] Row(int values) => [.. Enumerable.Range(0, 1000).Select(j => j < values ? 1 + random.NextDouble() : 0)];
        double[][] rows = [.. Enumerable.Range(0, 6000).Select(i => Row(i < 320 ? firstValues : 2))];
        var rules = new RowRules(MissingValueHandling.SkipRow, TakesSparse: true);
        using var source = new ViewSource(rows.AsSparse(), new("Features", null, rules), shared: null, default);

        var loaded = source.Load(MemoryBudget.Of(megabytes: null)).Rows;

        Expect.Relative(((320.0 * firstValues) + (5680 * 2)) / 6000, loaded.ValuesPerRow, 1e-3);
    }
}
