using MLNet.FuzzyClustering.Selection.Sweeps;
using MLNet.FuzzyClustering.Tests.Conformance;

namespace MLNet.FuzzyClustering.Tests.Selection;

[Trait("Category", "Quick")]
public sealed class SweepSampleTests
{
    private static readonly double[][] Numbered = [.. Enumerable.Range(0, 10_000).Select(i => new double[] { i, i % 7 })];

    [Fact]
    public void TheTrialsGetTheSampleAndFindTheCount()
    {
        var data = DataSets.Blobs(count: 4, dimensions: 3, rowsEach: 5000, seed: 1).AsSingles();

        var result = Sweeps.Of(data, new() { SampleSize = 600, MaximumNumberOfClusters = 6 });

        Assert.Equal((4, 600), (result.Best.NumberOfClusters, result.SampledRows));
        Assert.Equal(20_000, result.Best.Model.Transform(data).Labels().Length);
    }

    [Fact]
    public void DataWithinTheSizeIsSweptWhole()
    {
        var data = Conforms.Blobs.AsSingles();

        var result = Sweeps.Of(data, new() { SampleSize = 180, MaximumNumberOfClusters = 4 });

        Assert.Null(result.SampledRows);
        Assert.Equal(Sweeps.Of(data, new() { MaximumNumberOfClusters = 4 }).ToString(), result.ToString());
    }

    [Fact]
    public void UnweightedRowsAreDrawnEvenlyAndOnce()
    {
        double[] positions = [.. Draw(Numbered, weights: null, size: 1000).Rows.Select(row => row[0])];

        // The mean of 1,000 of the positions has a standard error of 87.
        Assert.Equal(1000, positions.Distinct().Count());
        Assert.InRange(positions.Average(), 4999.5 - (4 * 87), 4999.5 + (4 * 87));
    }

    [Fact]
    public void AHeavyRowComesOnceWithItsShareOfTheDraws()
    {
        // Row 5,000 has a third of the weight, and the odd rows have none.
        double[] weights = [.. Enumerable.Range(0, 10_000).Select(i => i == 5000 ? 2499.5 : 1 - (i % 2))];

        var (rows, draws) = Draw(Numbered, weights, size: 300);

        Assert.Equal(300, draws.Sum());
        Assert.InRange(draws[Array.FindIndex(rows, row => row[0] == 5000)], 99, 101);
        Assert.All(rows, row => Assert.Equal(0, row[0] % 2));
    }

    [Fact]
    public void AFewRowsWithWholeWeightsCountAsTheirRepeats()
    {
        var (rows, weights) = Draw(Numbered[..3], [2, 0, 3], size: 100);

        Assert.Equal([0, 0, 2, 2, 2], rows.Select(row => row[0]));
        Assert.Equal([1, 1, 1, 1, 1], weights);
    }

    [Fact]
    public void AFeatureThatSeldomVariesStillVariesInTheSample()
    {
        double[][] rare =
            [.. Enumerable.Range(0, 10_000).Select(i => new double[] { i, i == 7777 ? 1 : 0, i is 123 or 9999 ? i : double.NaN })];

        double[][] rows = Draw(rare, weights: null, size: 20).Rows;

        Assert.Superset(new HashSet<double> { 123, 7777, 9999 }, rows.Select(row => row[0]).ToHashSet());
        Assert.InRange(rows.Length, 20, 24);
    }

    [Fact]
    public void ASizeBelowOneIsRefused() =>
        Expect.Error<ArgumentOutOfRangeException>(() => Sweeps.Of(Numbered.AsDoubles(), new() { SampleSize = 0 }), "SampleSize is 0");

    private static (double[][] Rows, double[] Weights) Draw(double[][] rows, double[]? weights, int size)
    {
        var options = new ClusterSweepOptions { SampleSize = size, ExampleWeightColumnName = weights is null ? null : "Weight" };
        var sample = SweepSample.Draw(rows.AsDoubles(weights), options).Rows;
        return ([.. sample.GetColumn<double[]>("Features")], weights is null ? [] : [.. sample.GetColumn<double>("Weight")]);
    }
}
