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
    public void ARowThatIsAddedForARareFeatureKeepsItsSmallShareOfTheWeight()
    {
        double[][] rare = [.. Enumerable.Range(0, 1001).Select(i => new double[] { i, i == 1000 ? 100 : 0 })];

        var (rows, weights) = Draw(rare, [.. Enumerable.Repeat(1.0, 1000), 0.001], size: 100);

        Assert.Equal(1000, rows[^1][0]);
        Expect.Relative(100 * 0.001 / 1000.001, weights[^1], 1e-6);
    }

    [Theory]
    [InlineData(0, null)]
    [InlineData(10, 12)]
    public void ASizeBelowOneOrBelowTheRangeIsRefused(int size, int? maximum) => Expect.Error<ArgumentOutOfRangeException>(
        () => Sweeps.Of(Numbered.AsDoubles(), new() { SampleSize = size, MaximumNumberOfClusters = maximum }), $"SampleSize is {size}");

    [Fact]
    public void TheStockKMeansCanTakeTheWeightsOfASample() =>
        Assert.Equal(3, SweepWeighted((ml, count) => ml.Clustering.Trainers.KMeans("Features", "Weight", count)).Best.NumberOfClusters);

    [Fact]
    public void TheEstimatorMayMakeTheWeightColumn()
    {
        var result = SweepWeighted(
            (ml, count) =>
                ml.Transforms.CopyColumns("Made", "Weight").Append(ml.Clustering.Trainers.FuzzyCMeans("Features", "Made", count)),
            weightName: "Made");

        Assert.Equal((3, 300), (result.Best.NumberOfClusters, result.SampledRows));
    }

    [Fact]
    public void AnEstimatorThatComputesFromTheWeightsIsRefused()
    {
        void Check(Func<MLContext, IEstimator<ITransformer>> before) => Expect.Error<ArgumentException>(
            () => SweepWeighted((ml, count) => before(ml).Append(ml.Clustering.Trainers.FuzzyCMeans("Features", "Weight", count))),
            "SampleSize", "'Weight'", "before the sweep");

        Check(ml => ml.Transforms.Concatenate("Features", "Features", "Weight"));
        Check(ml => ml.Transforms.NormalizeMinMax("Weight"));
    }

    [Fact]
    public void ARangeEndsAtTheFewHeavyRowsThatTookEveryDraw()
    {
        var data = Numbered.AsDoubles([.. Enumerable.Range(0, 10_000).Select(i => i % 4000 == 0 ? 1e12 : 1)]);
        ClusterSweepOptions From(int minimum) =>
            new() { SampleSize = 500, ExampleWeightColumnName = "Weight", MinimumNumberOfClusters = minimum, MaximumNumberOfClusters = 6 };

        Assert.Equal([2, 3], Sweeps.Of(data, From(2)).Trials.Select(trial => trial.NumberOfClusters));
        Expect.Error<InvalidOperationException>(() => Sweeps.Of(data, From(4)), "3 rows with large weights", "Raise SampleSize");
    }

    [Fact]
    public void ASampleThatIsMostlySkippedDrawsAWarning()
    {
        var data = Numbered.Select(row => row[0] % 10 == 0 ? row : [row[0], double.NaN]).ToArray().AsDoubles();

        var result = Sweeps.Of(data, new() { SampleSize = 300, MaximumNumberOfClusters = 3 });

        Expect.Mentions(result.Diagnostics.Single(warning => warning.Code == DiagnosticCode.SkippedRows).Message, "most of the sample");
    }

    [Fact]
    public void AnErrorSaysThatItCountsRowsWithinTheSample()
    {
        var (ml, data) = (new MLContext(seed: 1), Numbered.Select(row => row[0] < 5000 ? row : [row[0], double.NaN]).ToArray().AsDoubles());

        Expect.Error<InvalidOperationException>(
            () => ml.Clustering.SweepClusterCount(
                data, count => Train.Trainer(new() { NumberOfClusters = count, MissingValues = MissingValueHandling.Fail }),
                new ClusterSweepOptions { SampleSize = 300, MaximumNumberOfClusters = 3 }),
            "has NaN in slot 1", "counted within the sample");
    }

    [Fact]
    public void AnErrorOfTheSourceIsNotHiddenByTheSamplesCache()
    {
        var rows = Numbered.Select(row => row[0] < 9000 ? row : throw new IOException("The disk is gone."));
        var ml = new MLContext(seed: 1);
        var broken = ml.Transforms
            .CustomMapping<Numbers, Numbers>((row, copy) => copy.Features = rows.ElementAt((int)row.Features[0]), null)
            .Fit(Numbered.AsDoubles()).Transform(Numbered.AsDoubles());

        Expect.Error<InvalidOperationException>(
            () => Sweeps.Of(broken, new() { SampleSize = 300, MaximumNumberOfClusters = 3 }), "The disk is gone.");
    }

    /// <summary>Sweeps a sample of three blobs whose weights are floats.</summary>
    private static ClusterSweepResult SweepWeighted(Func<MLContext, int, IEstimator<ITransformer>> create, string weightName = "Weight")
    {
        var ml = new MLContext(seed: 1);
        var data = DataSets.Blobs(count: 3, dimensions: 2, rowsEach: 600, seed: 1).Rows
            .AsSingles([.. Enumerable.Range(0, 1800).Select(i => 1.0 + (i % 4))]);
        return ml.Clustering.SweepClusterCount(
            ml.Transforms.Conversion.ConvertType("Weight", outputKind: DataKind.Single).Fit(data).Transform(data),
            count => create(ml, count),
            new ClusterSweepOptions { SampleSize = 300, MaximumNumberOfClusters = 5, ExampleWeightColumnName = weightName });
    }

    private static (double[][] Rows, double[] Weights) Draw(double[][] rows, double[]? weights, int size)
    {
        var options = new ClusterSweepOptions { SampleSize = size, ExampleWeightColumnName = weights is null ? null : "Weight" };
        var sample = SweepSample.Draw(rows.AsDoubles(weights), options).Rows;
        return ([.. sample.GetColumn<double[]>("Features")], weights is null ? [] : [.. sample.GetColumn<double>("Weight")]);
    }

    private sealed class Numbers
    {
        [VectorType(2)]
        public double[] Features { get; set; } = [];
    }
}
