namespace MLNet.FuzzyClustering.Tests.Algorithms;

public sealed class EllipticalTests
{
    /// <summary>Left to itself, each cluster would lie flat in the span of its rows, where any partition is as good as another.</summary>
    [Theory]
    [InlineData(40, 9, 6)]
    [InlineData(40, 25, 20)]
    [InlineData(100, 30, 30)]
    public void GustafsonKesselFindsFarBlobsThatHaveFewerRowsThanFeatures(int dimensions, int first, int second)
    {
        var blobs = DataSets.WideBlobs(dimensions, gap: 60, [first, second], seed: 1);

        var stage = Train.Catalog.GustafsonKessel(numberOfClusters: 2).Fit(blobs.AsSingles());

        Assert.Equal(1, Agreement.AdjustedRand(blobs.Classes, stage.Transform(blobs.AsSingles()).Labels()));
        Expect.Mentions(Assert.Single(stage.Model.Summary.Warnings), "too few rows");
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    public void CovariancesSeparateParallelBarsThatFuzzyCMeansCutsAcross(int count) => Assert.All(Enumerable.Range(0, 5), seed =>
    {
        var bars = Scenes.Bars(count, seed);
        var trainers = new MLContext(seed).Clustering.Trainers;

        Assert.Equal(0, Rand(bars, trainers.FuzzyCMeans(numberOfClusters: count)), 0.1);
        Assert.Equal(1, Rand(bars, trainers.GustafsonKessel(numberOfClusters: count)), 0.01);
        Assert.Equal(1, Rand(bars, trainers.GathGeva(numberOfClusters: count)), 0.01);
        Assert.Equal(1, Rand(bars, trainers.GaussianMixture(numberOfClusters: count)), 0.01);
    });

    /// <summary>The likelihood is higher still for a cluster of a few rows, which restarts would otherwise seek out.</summary>
    [Fact]
    public void DefaultOptionsFindTheCultivarsOfRawWine() => Assert.All(Enumerable.Range(0, 5), seed =>
    {
        var trainers = new MLContext(seed).Clustering.Trainers;

        Assert.InRange(Rand(DataSets.Wine, trainers.GaussianMixture(numberOfClusters: 3)), 0.8, 1);
        Assert.InRange(Rand(DataSets.Wine, trainers.GustafsonKessel(numberOfClusters: 3)), 0.8, 1);
        Assert.InRange(Rand(DataSets.Wine, trainers.FuzzyCMeans(numberOfClusters: 3)), 0, 0.4);
    });

    [Fact]
    public void ClustersWithOneCenterAndDifferentShapesDoNotCountAsCoincident()
    {
        var random = new Random(1);
        double[][] rows = [.. random.Blob(300, 0, 0, 1).Map((value, j) => value * (j == 0 ? 10 : 0.2)),
            .. random.Blob(200, 0, 0, 1).Map((value, j) => value * (j == 0 ? 0.2 : 10))];

        var model = Train.Catalog.GaussianMixture(numberOfClusters: 2).Fit(rows.AsDoubles()).Model;

        Expect.Close([[1, 0.02], [0.02, 1]],
            model.Covariances.Select(matrix => new[] { Math.Sqrt(matrix[0][0]) / 10, Math.Sqrt(matrix[1][1]) / 10 }), 0.15);
        Assert.Empty(model.Summary.Warnings);
    }

    [Fact]
    public void WhollyShrunkCovariancesGiveFuzzyCMeans()
    {
        var model = Train.Catalog.GustafsonKessel(new() { NumberOfClusters = 3, Fuzzifier = 2, Shrinkage = 1 })
            .Fit(DataSets.Iris.AsSingles()).Model;

        Assert.Equal(60.50571, model.Summary.Objective, 1e-3);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void TheRidgeIsAShareOfEachFeaturesOwnVariance(double unit)
    {
        // A quarter of each feature's values are the same, so its spread is its plain variance: 1, and unit².
        double[][] rows = [.. Enumerable.Range(0, 40).Select(double[] (i) => [i % 2 * 2, i / 2 % 2 * 2 * unit])];

        var covariance =
            Train.Catalog.GaussianMixture(new() { NumberOfClusters = 1, Regularization = 0.25 }).Fit(rows.AsDoubles()).Model.Covariances[0];

        Expect.Relative(1.25, covariance[0][0], 1e-5);
        Expect.Relative(1.25 * unit * unit, covariance[1][1], 1e-5);
    }

    [Theory]
    [InlineData(ClusterCountCriterion.Bic, CovarianceType.Full)]
    [InlineData(ClusterCountCriterion.Bic, CovarianceType.Spherical)]
    [InlineData(ClusterCountCriterion.Aic, CovarianceType.Diagonal)]
    public void ASweepChoosesByTheModelsOwnCriterion(ClusterCountCriterion criterion, CovarianceType type)
    {
        var sweep = new MLContext().Clustering.SweepClusterCount(
            DataSets.Blobs(count: 4, dimensions: 3, rowsEach: 100, seed: 1).AsSingles(),
            count => Train.Catalog.GaussianMixture(numberOfClusters: count, covarianceType: type),
            new() { MinimumNumberOfClusters = 1, MaximumNumberOfClusters = 6, Criterion = criterion });

        var models = sweep.Trials.Select(trial => (GaussianMixtureModel)((CompletedClusterTrial)trial).ClusteringModel!);
        Assert.Equal(
            models.Select(model => criterion == ClusterCountCriterion.Bic ? model.Bic : model.Aic), sweep.GetValues(criterion).Values);

        // AIC is known to choose too many.
        Assert.InRange(sweep.Best.NumberOfClusters, 4, criterion == ClusterCountCriterion.Bic ? 4 : 6);
    }

    [Fact]
    public void ASweepIsNotWonByTheLikelihoodOfASingularCluster()
    {
        var blobs = DataSets.Around([[0, 0, 0, 0], [20, 0, 0, 0]], [60, 60], new(1));
        double[][] rows = [.. blobs.Rows, [4, 0, 0, 0], [4, 0, 0, 0]], centers = [[0, 0, 0, 0], [20, 0, 0, 0], rows[^1]];
        double[][] ball = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]];
        double[][][] covariances = [ball, ball, ball.Map((value, _) => value / 1000)];

        var sweep = new MLContext().Clustering.SweepClusterCount(
            rows.AsDoubles(),
            count => Train.Catalog.GaussianMixture(new() { InitialCenters = centers[..count], InitialCovariances = covariances[..count] }),
            new() { MinimumNumberOfClusters = 2, MaximumNumberOfClusters = 3, Criterion = ClusterCountCriterion.Bic });

        Assert.True(sweep.GetValues(ClusterCountCriterion.Bic)[3] < sweep.GetValues(ClusterCountCriterion.Bic)[2]);
        Assert.Equal(2, sweep.Best.NumberOfClusters);
        Expect.Mentions(sweep.Reason, "smaller for 3", "singular");
    }

    [Fact]
    public void ASweepWonBySingularClustersSaysSo()
    {
        // In one of the blobs the last feature is a copy of the second.
        var blobs = DataSets.Around([[0, 0, 0], [20, 0, 0]], [200, 200], new(1));
        double[][] rows = [.. blobs.Rows.Select(double[] (row, i) => [row[0], row[1], row[1 + blobs.Classes[i]]])];

        var sweep = Sweep(rows, ClusterCountCriterion.Bic);

        Assert.Contains(sweep.Warnings, warning => warning.Contains("singular covariance", StringComparison.Ordinal));
    }

    [Fact]
    public void ASweepOfLongClustersSeesThemAndPointsToBic()
    {
        double[][] rows = Scenes.Bars(count: 3, seed: 1).Rows;

        var (byDefault, byBic) = (Sweep(rows, ClusterCountCriterion.Consensus), Sweep(rows, ClusterCountCriterion.Bic));

        Assert.False(byDefault.ShowsNoClusters || byBic.ShowsNoClusters);
        Assert.Contains(byDefault.Warnings, warning => warning.Contains("assumes round clusters", StringComparison.Ordinal));
        Assert.DoesNotContain(byBic.Warnings, warning => warning.Contains("assumes round clusters", StringComparison.Ordinal));
        Assert.True(Sweep(new Random(1).Blob(600, 0, 0, 1).Map((value, j) => value * (1 + (30 * j))), default).ShowsNoClusters);
    }

    [Fact]
    public void GustafsonKesselSeesAFeatureInTinyUnitsBesideOneInHugeUnits()
    {
        var blobs = DataSets.Around([[5, 10], [5, 25]], [300, 200], new(1));

        var data = blobs with { Rows = blobs.Rows.Map((value, j) => value * (j == 0 ? 1e7 : 0.002)) };

        Assert.Equal(1, Rand(data, Train.Catalog.GustafsonKessel(numberOfClusters: 2)));
    }

    [Fact]
    public void ALambdaThatEmptiesClustersIsNamed() => Assert.All(
        Train.Catalog.KLFuzzyCMeans(numberOfClusters: 3, lambda: 8).Fit(DataSets.Iris.AsSingles())
            .Model.Summary.Warnings.DefaultIfEmpty(""),
        warning => Expect.Mentions(warning, "Lambda is 8"));

    [Fact]
    public void TooManyFeaturesForFullCovariancesAreRefusedBeforeAnyRowIsRead()
    {
        static IEnumerable<Input<float>> Unreadable() => Enumerable.Range(0, 1).Select<int, Input<float>>(_ => throw new IOException());
        IEstimator<ITransformer>[] trainers =
            [Train.Catalog.GaussianMixture(), Train.Catalog.KLFuzzyCMeans(), Train.Catalog.GustafsonKessel(), Train.Catalog.GathGeva()];
        var wide = DataSets.WideBlobs(dimensions: 257, gap: 40, [30, 20], seed: 1);

        Assert.All(trainers, trainer => Expect.Error<ArgumentOutOfRangeException>(
            () => trainer.Fit(Views.Of(Unreadable(), 257)), "257 features", "at most 256", "Diagonal", "PCA"));
        Assert.Equal(1, Rand(wide, Train.Catalog.GaussianMixture(numberOfClusters: 2, covarianceType: CovarianceType.Diagonal)));
    }

    [Fact]
    public void AStartOrAVolumeThatCannotBeIsRefused()
    {
        double[][] rows = [[0, 0], [1, 0], [0, 1]];
        void Refused(double[][] covariance, string problem) => Expect.Error<ArgumentException>(
            () => Train.Catalog.GaussianMixture(new() { InitialCenters = [[0, 0]], InitialCovariances = [covariance] })
                .Fit(rows.AsDoubles()),
            "InitialCovariances[0]", problem);

        Refused([[1, 0]], "2 rows of 2 finite values");
        Refused([[1, 2], [2, 1]], "not positive definite");
        Refused([[1, 0], [0.5, 1]], "not symmetric");
        Refused([[1e40, 0], [0, 1]], "as wide as the data");
        Expect.Error<ArgumentException>(() => Train.Catalog.GaussianMixture(new() { InitialProportions = [1] }), "InitialCenters is null");
        Expect.Error<ArgumentException>(
            () => Train.Catalog.KLFuzzyCMeans(new() { NumberOfClusters = 1, LogVolumes = [1000] }).Fit(rows.AsDoubles()),
            "LogVolumes is 1000", "-3.296");
    }

    private static ClusterSweepResult Sweep(double[][] rows, ClusterCountCriterion criterion) =>
        new MLContext().Clustering.SweepClusterCount(
        rows.AsDoubles(), count => Train.Catalog.GaussianMixture(numberOfClusters: count),
        new() { MaximumNumberOfClusters = 6, Criterion = criterion });

    private static double Rand(LabeledRows data, IEstimator<ITransformer> trainer) =>
        Agreement.AdjustedRand(data.Classes, trainer.Fit(data.AsSingles()).Transform(data.AsSingles()).Labels());
}
