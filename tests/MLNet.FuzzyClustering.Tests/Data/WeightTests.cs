using System.Numerics;

namespace MLNet.FuzzyClustering.Tests.Data;

[Trait("Category", "Quick")]
public sealed class WeightTests
{
    private static readonly double[][] Rows = DataSets.Wine.Standardized().Rows;
    private static readonly double[] Weights = [.. Rows.Select((_, i) => i < 60 ? 1.0 + (i % 4) : i % 3)];

    [Fact]
    public void AWeightEqualsThatManyCopiesOfTheRow()
    {
        double[][] repeated = [.. Rows.SelectMany((row, i) => Enumerable.Repeat(row, (int)Weights[i]))];

        var expected = Train.Model(repeated.AsSingles(), new() { NumberOfClusters = 3 });
        var weighted = Fit(Rows.AsSingles(Weights));

        Assert.Equal(expected.Fuzzifier, weighted.Fuzzifier, 1e-5);
        Expect.Close(expected.Centers, weighted.Centers, 1e-4);
        Expect.Relative(expected.Summary.Objective, weighted.Summary.Objective, 1e-5);
        Assert.Equal(0, weighted.Summary.SkippedRows);
    }

    [Theory]
    [InlineData(1e-60)]
    [InlineData(1e60)]
    public void OnlyTheRatiosOfWeightsMoveTheCenters(double scale)
    {
        var (expected, scaled) = (Fit(Rows.AsSingles(Weights)), Fit(Rows.AsSingles([.. Weights.Select(weight => weight * scale)])));

        Expect.Close(expected.Centers, scaled.Centers, 1e-4);
        Expect.Relative(expected.Summary.Objective * scale, scaled.Summary.Objective, 1e-5);
    }

    [Fact]
    public void WeightsCanHaveAnyNumericType()
    {
        var expected = Fit(Rows.AsSingles(Weights));

        Assert.All(
            [As<float>(), As<byte>(), As<short>(), As<int>(), As<long>(), As<ulong>()], data => Expect.SameModel(expected, Fit(data)));
    }

    [Fact]
    public void ClustersAreNumberedByWeightNotByRows()
    {
        double[][] rows = [[0], [1], [2], [50]];

        var trainer = new MLContext(seed: 1).Clustering.Trainers.FuzzyCMeans("Features", "Weight", numberOfClusters: 2);

        Assert.Equal([2, 2, 2, 1], trainer.Fit(rows.AsSingles([1, 1, 1, 4])).Transform(rows.AsSingles()).Labels());
    }

    private static FuzzyCMeansModel Fit(IDataView data) =>
        Train.Model(data, new() { NumberOfClusters = 3, ExampleWeightColumnName = "Weight" });

    private static IDataView As<T>() where T : INumber<T> =>
        new MLContext().Data.LoadFromEnumerable(Rows.Zip(Weights, (row, weight) => new Wine<T>(row.ToSingles(), T.CreateChecked(weight))));

    private sealed record Wine<T>([property: VectorType(13)] float[] Features, T Weight);
}
