using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Selection.Auto;
using MLNet.FuzzyClustering.Selection.Sweeps;

namespace MLNet.FuzzyClustering.Tests.Selection;

/// <summary>Counts far beyond the usual range, and clusters with very few of the rows.</summary>
public sealed class ManyClusterTests
{
    /// <summary>At 20 clusters a grid looks like uniform noise, so only a look at larger counts can find it.</summary>
    [Fact]
    public void AGridOfTouchingClustersIsCountedWithFewTrials()
    {
        double[][] centers = [.. Enumerable.Range(0, 81).Select(c => (double[])[c % 9 * 5, c / 9 * 5])];
        var data = DataSets.Around(centers, Enumerable.Repeat(50, 81), new(1)).AsSingles();

        var model = Sweeps.Auto(data).Model;

        Assert.Equal(81, model.NumberOfClusters);
        Assert.InRange(model.CriterionValues.Count, 20, 30);
        Assert.Empty(model.Summary.Warnings);
    }

    /// <summary>
    /// With 100 clusters of 768 features the count depends on this, but such a fit is too slow for a test. The smaller sample is a draw
    /// of about 3,000 rows, and up to two from each of the survey's 300 cells.
    /// </summary>
    [Theory]
    [InlineData(3, 2700, 3900)]
    [InlineData(36, 7200, 7200)]
    public void TheTrialsKeepAllOfTheSurveysRowsOnlyIfItSeesManyClusters(int clusters, int fewest, int most)
    {
        var view = DataSets.Blobs(clusters, 2, 7200 / clusters, seed: 1).AsSingles();
        using var source = new ViewSource(view, new("Features", null, default), shared: null, default);
        var data = source.Load(MemoryBudget.Of(megabytes: null));

        var sample = new TrialSample(
            data, CountRange.Of(new(), 7200), new HashSet<long>(), keepsDenseFeatures: false, seed: 1, new PassRunner(threads: 1, default));

        Assert.InRange(sample.Rows.Count, fewest, most);
    }

    [Fact]
    public void ASweepOfAnyTrainerLooksBeyondItsRangeToo()
    {
        double[][] centers = [.. Enumerable.Range(0, 36).Select(c => (double[])[c % 6 * 6, c / 6 * 6])];
        var result = Partitions.Clustering.SweepClusterCount(
            DataSets.Around(centers, Enumerable.Repeat(30, 36), new(1)).AsSingles(),
            count => Train.Catalog.HardCMeans(numberOfClusters: count),
            new() { Indices = ValidityIndices.None });
        Assert.Equal(36, result.Best.NumberOfClusters);
    }

    /// <summary>The first features vary most, so the best silhouette is that of two halves, which mean nothing.</summary>
    [Fact]
    public void EmbeddingsAreNotSplitAlongTheirLongestAxis()
    {
        var data = DataSets.Embeddings(rows: 2400, dimensions: 96, clusters: 24, spread: 0.9, seed: 1);
        var view = data.AsSingles();
        double Score(ITransformer model) => Agreement.AdjustedRand(data.Classes, model.Transform(view).Labels());

        var chosen = Sweeps.Auto(view, new() { Distance = DistanceMetric.Cosine });

        Assert.InRange(Score(chosen), 0.9 * Score(Train.Stage(view, new() { NumberOfClusters = 24, Distance = DistanceMetric.Cosine })), 1);
        Assert.Equal((DistanceMetric.Cosine, false), (chosen.Model.Distance, chosen.Model.ShowsNoClusters));
    }

    [Theory]
    [InlineData(DistanceMetric.Cosine)]
    [InlineData(DistanceMetric.Manhattan)]
    public void WithADistanceItFitsAsFuzzyCMeansDoes(DistanceMetric distance)
    {
        // The lengths vary tenfold, which only the cosine distance ignores.
        var blobs = DataSets.Around([[20, 0, 0], [0, 20, 0], [0, 0, 20]], [60, 60, 60], new(1));
        var data = blobs.Rows.Select((row, i) => row.Select(x => x * (distance == DistanceMetric.Cosine ? 1 + (i % 10) : 1)))
            .Map((value, _) => value).AsDoubles();
        Expect.SameModel(
            Train.Model(data, new() { NumberOfClusters = 3, Distance = distance, Seed = 7 }),
            Sweeps.Auto(data, new() { Distance = distance, Seed = 7 }).Model);
    }

    /// <summary>A uniform sample of 3,000 rows would have about three of the rare cluster's, and sometimes none.</summary>
    [Fact]
    public void ARareFarClusterIsFoundWithAnySeed()
    {
        var data = DataSets.Around([[0, 0], [10, 0], [0, 10], [40, 40]], [33_000, 33_000, 33_000, 100], new(1)).AsSingles();
        Assert.All(Enumerable.Range(0, 5), seed =>
            Assert.Equal(4, Sweeps.Auto(data, new() { Seed = seed, MaximumNumberOfClusters = 6 }).Model.NumberOfClusters));
        Assert.Equal(4, Sweeps.Auto(data).Model.NumberOfClusters);

        var sweep = Sweeps.Of(data, new() { MinimumNumberOfClusters = 3, MaximumNumberOfClusters = 5, Indices = ValidityIndices.None });
        Assert.Equal((4, false), (sweep.Best.NumberOfClusters, sweep.ShowsNoClusters));
    }

    /// <summary>
    /// The objective gains more from halving a large cluster than from a center for so few rows. With 16 features and m = 2, the large
    /// clusters also draw away a center that starts on them.
    /// </summary>
    [Theory]
    [InlineData(2, 10, 40)]
    [InlineData(16, 30, 20)]
    public void AGroupThatTheObjectiveWouldPassOverGetsACluster(int dimensions, int rare, double far)
    {
        double[] At(double x, double y) => [x, y, .. new double[dimensions - 2]];
        var blobs = DataSets.Around([At(0, 0), At(10, 0), At(0, 10), At(far, far)], [9000, 10_000, 11_000, rare], new(1));
        var data = blobs.AsSingles();
        Assert.All(Enumerable.Range(0, 3), seed => Assert.Equal(
            blobs.Classes.Select(c => c == 3 ? 4 : 3 - c),
            Sweeps.Auto(data, new() { Seed = seed, MaximumNumberOfClusters = 6 }).Transform(data).Labels()));
    }

    /// <summary>A trial's own search puts one center between the two groups, or halves large clusters before it serves both.</summary>
    [Theory]
    [InlineData(45, 20, 45, 45)]
    [InlineData(50, 0, 90, 0)]
    public void TwoRareGroupsEachGetACluster(double x1, double y1, double x2, double y2)
    {
        var blobs = DataSets.Around([[0, 0], [12, 0], [6, 11], [x1, y1], [x2, y2]], [10_000, 10_000, 10_000, 30, 30], new(1));
        var data = blobs.AsSingles();
        Assert.Equal(1, Agreement.AdjustedRand(blobs.Classes, Sweeps.Auto(data).Transform(data).Labels()));
    }

    /// <summary>Their cluster is plainly two, but the next count halves a large cluster and leaves it so.</summary>
    [Fact]
    public void TwoRareGroupsThatAreCloseDoNotGetALargeClusterHalved()
    {
        var blobs = DataSets.Around([[0, 0], [10, 0], [5, 9], [10, -71], [6, -59]], [20_000, 20_000, 20_000, 60, 60], new(1));
        var data = blobs.AsSingles();
        Assert.InRange(Agreement.AdjustedRand(blobs.Classes, Sweeps.Auto(data).Transform(data).Labels()), 0.99, 1);
    }

    [Fact]
    public void ARareGroupIsFoundThoughNoneOfItsRowsIsComplete()
    {
        var blobs = DataSets.Around([[0, 0, 0], [12, 0, 0], [0, 12, 0], [40, 40, 0]], [10_000, 10_000, 10_000, 15], new(1));
        var data = blobs.Rows.Select(double[] (row, i) => [row[0], row[1], blobs.Classes[i] == 3 || i % 10 == 0 ? double.NaN : row[2]])
            .ToArray().AsSingles();
        var stage = Sweeps.Auto(data, new() { MissingValues = MissingValueHandling.UseAvailable, MaximumNumberOfClusters = 6 });
        Assert.Equal(1, Agreement.AdjustedRand(blobs.Classes, stage.Transform(data).Labels()));
    }

    /// <summary>A sweep cannot give the user's trainer a start. It must not cut up the large clusters to reach the group.</summary>
    [Fact]
    public void ASweepWarnsOfAGroupThatItsTrainerPassesOver()
    {
        var data = DataSets.Around([[0, 0], [10, 0], [0, 10], [40, 40]], [10_000, 10_000, 10_000, 10], new(1)).AsSingles();
        var sweep = Sweeps.Of(data, new() { MaximumNumberOfClusters = 8, Indices = ValidityIndices.None });
        Assert.Equal(3, sweep.Best.NumberOfClusters);
        Expect.Mentions(Assert.Single(sweep.Warnings), "A separate group");
    }

    [Fact]
    public void OneVeryHeavyRowHidesNoClusters()
    {
        var blobs = DataSets.Around([[0, 0], [12, 0], [0, 12]], [100, 100, 100], new(1));
        var data = blobs.Rows.AsSingles([.. blobs.Rows.Select((_, i) => i == 7 ? 1e9 : 1)]);
        var stage = Sweeps.Auto(data, new() { ExampleWeightColumnName = "Weight" });
        Assert.Equal(1, Agreement.AdjustedRand(blobs.Classes, stage.Transform(data).Labels()));
    }

    [Fact]
    public void ASlotThatTheSampleMissesDoesNotStopTheTrials()
    {
        var blobs = DataSets.Around([[0, 0], [12, 0], [0, 12]], [10_000, 10_000, 10_000], new(1));
        double[][] rows = [.. blobs.Rows.Select(double[] (row, i) => [.. row, i == 20_000 ? 1 : double.NaN])];
        Assert.All(Enumerable.Range(0, 3), seed => Assert.Equal(3, Sweeps.Auto(
            rows.AsSingles(),
            new() { MissingValues = MissingValueHandling.UseAvailable, MaximumNumberOfClusters = 4, Seed = seed }).Model.NumberOfClusters));
    }

    /// <summary>A sample that was kept from another trial would be in other units, and so would give another BIC.</summary>
    [Fact]
    public void TrialsWithDifferentFeaturesAreEachJudgedInTheirOwn()
    {
        var (ml, data) = (new MLContext(seed: 1), DataSets.Wine.AsSingles());
        IEstimator<ITransformer> Create(int count) => count == 3
            ? ml.Transforms.NormalizeMinMax("Features").Append(Train.Trainer(new() { NumberOfClusters = count }))
            : Train.Trainer(new() { NumberOfClusters = count });
        double Bic(int first, int last) => ml.Clustering
            .SweepClusterCount(data, Create, new() { MinimumNumberOfClusters = first, MaximumNumberOfClusters = last, NumberOfThreads = 1 })
            .GetValues(ClusterCountCriterion.SphericalBic)[3];
        Assert.Equal(Bic(3, 3), Bic(2, 4));
    }
}
