namespace MLNet.FuzzyClustering.Tests.Algorithms;

public sealed class OutlierTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 10)];

    [Fact]
    public void AFarOutlierGetsAHalfFromFuzzyCMeansAndAlmostNothingFromTheOthers()
    {
        var random = new Random(1);
        double[][] rows = [.. random.Blob(100, -5, 0, 1), .. random.Blob(100, 5, 0, 1), [0, 40]];
        var data = rows.AsDoubles();

        var pcm = Train.Catalog.PossibilisticCMeans(numberOfClusters: 2).Fit(data).Transform(data);
        var pfcm = Train.Catalog.PossibilisticFuzzyCMeans(numberOfClusters: 2).Fit(data).Transform(data);
        var noise = Train.AndScore(data, new() { NumberOfClusters = 2, NoiseCluster = true });

        Expect.Close([[0.5, 0.5]], [Train.AndScore(data, new() { NumberOfClusters = 2 }).Memberships()[^1]], 0.02);
        Expect.Close([[0, 0], [0, 0], [0, 0]], [pcm.Memberships()[^1], pfcm.Vectors("Typicality")[^1], noise.Memberships()[^1]], 0.01);
        Assert.InRange(pcm.Memberships()[..^1].Average(row => row.Max()), 0.5, 1);
        Assert.InRange(noise.GetColumn<float>("Noise").SkipLast(1).Count(degree => degree > 0.5), 0, 2);
    }

    /// <summary>
    /// A prototype in double had all centers within 0.6 for 10 of 10 seeds, and a variance of 1.10 against the mixture's 3.26.
    /// </summary>
    [Fact]
    public void TheKLNoiseClusterRecoversBlobsAndTheirVarianceAmongThirtyPercentOfNoise()
    {
        IDataView[] draws = [.. Enumerable.Range(0, 10).Select(seed => Scenes.SquareInNoise(0.3, seed).AsDoubles())];
        static double Variance(MixtureModel model) => model.Covariances.Average(matrix => (matrix[0][0] + matrix[1][1]) / 2);

        var robust =
            draws.Select(data => Train.Catalog.KLFuzzyCMeans(new() { NumberOfClusters = 4, NoiseCluster = true }).Fit(data).Model).ToList();
        var plain = draws.Select(data => Train.Catalog.GaussianMixture(numberOfClusters: 4).Fit(data).Model);

        Assert.All(robust, model => Assert.InRange(Scenes.WorstMiss(Scenes.Square(10), model), 0, 0.6));
        Assert.Equal(1.10, robust.Average(Variance), 0.1);
        Assert.Equal(3.26, plain.Average(Variance), 0.3);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void DavesNoiseClusterRecoversBlobsAmongAsMuchNoise(int seed)
    {
        var model =
            Train.Model(Scenes.SquareInNoise(0.5, seed).AsDoubles(), new() { NumberOfClusters = 4, NoiseCluster = true, Seed = seed });

        Assert.InRange(Scenes.WorstMiss(Scenes.Square(10), model), 0, 0.6);
    }

    /// <summary>Under a long noise distance, the best fit merges two blobs and gives the noise a center.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void WidelySpreadNoiseGetsNoCenter(int seed)
    {
        var random = new Random(seed);
        double[][] truth = [[10, 35], [25, 25], [40, 10]];
        double[][] noise = [.. Enumerable.Range(0, 200).Select(_ => DataSets.Point(2, () => 75 * random.NextDouble()))];
        double[][] rows = [.. DataSets.Around(truth, [270, 270, 270], random).Rows, .. noise];

        var model = Train.Model(rows.AsDoubles(), new() { NumberOfClusters = 3, NoiseCluster = true });

        // Three discs with a radius of 6 hold 6% of the noise.
        Assert.InRange(Scenes.WorstMiss(truth, model), 0, 0.5);
        Assert.InRange(noise.Count(row => model.GetNoise(row) > 0.5), 180, 200);
    }

    /// <summary>Under a short one, the best fit splits the large blob.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void ASmallClusterDoesNotPassForNoise(int seed)
    {
        double[][] truth = [[0, 0], [15, 0], [0, 15]];
        var data = DataSets.Around(truth, [800, 100, 50], new(seed)).AsSingles();

        Assert.InRange(Scenes.WorstMiss(truth, Train.Model(data, new() { NumberOfClusters = 3, NoiseCluster = true })), 0, 1);
    }

    /// <summary>Plain seeding would spend a center on each, and a mean distance would take them in.</summary>
    [Theory]
    [InlineData(DistanceMetric.Euclidean, 100)]
    [InlineData(DistanceMetric.Euclidean, 6000)]
    [InlineData(DistanceMetric.Manhattan, 100)]
    public void GrossOutliersGetNoCenterAndDoNotWidenTheNoiseDistance(DistanceMetric distance, int rowsEach)
    {
        double[][] truth = [[0, 0], [10, 0], [0, 10]], outliers = [[1e6, 0], [-1e4, 1e4], [0, -999], [500, 500]];
        double[][] rows = [.. outliers, .. DataSets.Around(truth, [rowsEach, rowsEach, rowsEach], new(1)).Rows];

        var model = Train.Model(rows.AsDoubles(), new() { NumberOfClusters = 3, NoiseCluster = true, Distance = distance });

        Assert.InRange(Scenes.WorstMiss(truth, model), 0, 0.5);
        Assert.InRange(model.NoiseDistance!.Value, 3, 6);
        Assert.All(outliers, row => Assert.InRange(model.GetNoise(row), 0.98, 1));
        Assert.Empty(model.Summary.Warnings);
    }

    [Fact]
    public void AGrossOutlierDoesNotBlurTheCovariancesOfTheOtherClusters()
    {
        var blobs = DataSets.Around([[0, 0], [10, 0]], [200, 100], new(1));
        double[][] rows = [.. blobs.Rows, [1e9, -1e9]];

        var model = Train.Catalog.GaussianMixture(numberOfClusters: 3).Fit(rows.AsDoubles()).Model;

        Expect.Close([[1, 0], [0, 1], [1, 0], [0, 1]], model.Covariances.Take(2).SelectMany(matrix => matrix), 0.35);
    }

    [Fact]
    public void ANoiseClusterThatTakesMostRowsIsWarnedOf() => Expect.Mentions(
        Train.Model(DataSets.Iris.AsSingles(), new() { NumberOfClusters = 3, NoiseDistance = 0.2 }).Summary.Warnings[0],
        "noise cluster takes", "NoiseDistance above 0.2");

    [Fact]
    public void PossibilisticScalesComeFromFuzzyCMeansAndMergedCentersAreWarnedOf()
    {
        double[][] rows = DataSets.Iris.Rows,
            fuzzy = [[5.0040, 3.4141, 1.4828, 0.2535], [5.8889, 2.7611, 4.3640, 1.3973], [6.7750, 3.0524, 5.6468, 2.0535]];
        double[][] weights =
            Plain.Weigh([.. rows.Select(row => PlainFuzzyCMeans.Memberships(row, fuzzy, 2))], [.. rows.Select(_ => 1.0)], u => u * u);

        var model =
            Train.Catalog.PossibilisticCMeans(new() { InitialCenters = [rows[0], rows[60], rows[120]], Fuzzifier = 2, ScaleFactor = 1.5 })
            .Fit(rows.AsDoubles()).Model;

        Expect.Close([weights.Select((column, c) => 1.5 * Plain.Scatter(rows, column, fuzzy[c]).Trace())], [model.Scales], 2e-4);
        Expect.Mentions(Assert.Single(model.Summary.Warnings), "Centers coincide", "clusters 2, 3", "PossibilisticFuzzyCMeans");
    }

    [Fact]
    public void PossibilisticCMeansLowersItsFuzzifierWhereCentersWouldMerge()
    {
        var blobs = DataSets.WideBlobs(dimensions: 20, gap: 9, [500, 400, 300], seed: 1);

        var chosen = Train.Catalog.PossibilisticCMeans(numberOfClusters: 3).Fit(blobs.AsSingles());
        var given = Train.Catalog.PossibilisticCMeans(numberOfClusters: 3, fuzzifier: 2).Fit(blobs.AsSingles());

        Assert.True(Agreement.EachClassHasItsOwnCluster(blobs.Classes, chosen.Transform(blobs.AsSingles()).Labels()));
        Assert.Empty(chosen.Model.Summary.Warnings);
        Expect.Mentions(Assert.Single(given.Model.Summary.Warnings), "Centers coincide", "lower Fuzzifier");
    }

    [Fact]
    public void ASweepOfANoiseClusterSaysThatTheConsensusCountsTheNoise() => Assert.Contains(
        new MLContext().Clustering.SweepClusterCount(
            Scenes.SquareInNoise(0.1, seed: 1).AsDoubles(), count => Train.Trainer(new() { NumberOfClusters = count, NoiseDistance = 4 }),
            new() { MaximumNumberOfClusters = 5 }).Warnings,
        warning => warning.Contains("takes for noise", StringComparison.Ordinal));

    [Fact]
    public void PossibilisticFuzzyCMeansLowersItsExponentWhereCentersWouldMerge()
    {
        var data = DataSets.Wine.Standardized().AsSingles();

        var chosen = Train.Catalog.PossibilisticFuzzyCMeans(numberOfClusters: 3).Fit(data).Model;
        var given = Train.Catalog.PossibilisticFuzzyCMeans(new() { NumberOfClusters = 3, TypicalityExponent = 2 }).Fit(data).Model;

        Assert.InRange(chosen.TypicalityExponent, 1.1, 1.5);
        Assert.Empty(chosen.Summary.Warnings);
        Expect.Mentions(Assert.Single(given.Summary.Warnings), "Centers coincide", "MembershipWeight");
    }
}
