namespace MLNet.FuzzyClustering.Tests.Algorithms;

/// <summary>Ordinary data on which the papers' own methods go wrong without a word.</summary>
public sealed class BayesianAwkwardDataTests
{
    private static readonly double[][] Square = Scenes.Square(10);

    private static IEnumerable<int> Seeds => Enumerable.Range(0, 6);

    [Fact]
    public void SmallClustersBesideALargeOneAreNotNoise() => Assert.All(Seeds, seed =>
    {
        double[][] far = [[0, 0], [50, 0]];

        Assert.InRange(Scenes.WorstMiss(far, Possibilistic(DataSets.Around(far, [950, 50], new(seed)).Rows, 2)), 0, 0.6);
        Assert.InRange(Scenes.WorstMiss(Square, Possibilistic(DataSets.Around(Square, [2000, 100, 100, 100], new(seed)).Rows, 4)), 0, 0.6);
    });

    [Fact]
    public void OneWildRowLeavesTheNoiseAsItWas()
    {
        double[][] rows = Scenes.SquareInNoise(0.38, seed: 1);

        var (plain, wild) = (Possibilistic(rows, 4), Possibilistic([.. rows, [100, 100]], 4));

        Expect.Close(plain.Centers.OrderBy(center => center[0]), wild.Centers.OrderBy(center => center[0]), 0.02);
        Assert.Equal(plain.AtomWeights[0], wild.AtomWeights[0], 0.01);
    }

    [Fact]
    public void ConstantFeaturesChangeNothing()
    {
        double[][] rows = Scenes.SquareInNoise(0.2, seed: 1);

        var (plain, padded) = (Possibilistic(rows, 4), Possibilistic([.. rows.Select(double[] (row) => [.. row, .. new double[20]])], 4));

        Expect.Relative(plain.Lambda, padded.Lambda, 1e-3);
        Expect.Relative(plain.LogLikelihood, padded.LogLikelihood, 1e-5);
    }

    [Fact]
    public void ClustersThatCloseInOnRepeatedRowsAreWarnedOfAndALambdaCuresIt()
    {
        double[][] rows = [.. DataSets.Around(Square[1..], [250, 250, 250], new(1)).Rows, .. Enumerable.Repeat(Square[0], 750)];

        var cured = Train.Catalog.BayesianPossibilisticCMeans(new() { NumberOfClusters = 4, Lambda = 1 }).Fit(rows.AsDoubles()).Model;

        Expect.Mentions(string.Concat(Possibilistic(rows, 4).Summary.Warnings), "repeated rows", "Set Lambda");
        Assert.InRange(Scenes.WorstMiss(Square, cured), 0, 0.3);
    }

    [Theory]
    [InlineData(1e300)]
    [InlineData(1e-300)]
    public void ALambdaFarOffTheDataIsRefused(double lambda) => Expect.Error<ArgumentException>(
        () => Train.Catalog.BayesianPossibilisticCMeans(new() { WeightSpace = WeightSpace.Pairs, Lambda = lambda })
            .Fit(DataSets.Iris.AsSingles()),
        "Lambda is", "scale of the data");

    [Fact]
    public void TheSweepFitsEachOfManyBlobsInManyFeatures()
    {
        var blobs = DataSets.WideBlobs(dimensions: 16, gap: 25, [.. Enumerable.Repeat(200, 18)], seed: 1);

        var stage = Train.Catalog.InfiniteBayesianFuzzyClustering(new() { MinimumNumberOfClusters = 18, MaximumNumberOfClusters = 18 })
            .Fit(blobs.AsSingles());

        Assert.True(Agreement.EachClassHasItsOwnCluster(blobs.Classes, stage.Transform(blobs.AsSingles()).Labels()));
    }

    [Fact]
    public void AScoreThatMiscountsPlainGroupsIsWarnedOf()
    {
        var axes = Enumerable.Range(0, 10).Select(double[] (c) => [.. Enumerable.Range(0, 16).Select(j => j == c ? 10 : 0)]).ToList();
        string Warnings(LabeledRows data) =>
            string.Concat(Train.Catalog.InfiniteBayesianFuzzyClustering().Fit(data.AsSingles()).Model.Summary.Warnings);

        Expect.Mentions(Warnings(DataSets.Around(axes, axes.Select(_ => 100), new(1))), "form 10 round groups");
        Expect.Mentions(Warnings(DataSets.Around(Square, [800, 200, 200, 200], new(1))), "form 4 round groups");
    }

    [Theory]
    [InlineData(5000, 0)]
    [InlineData(90_000, 10_000)]
    public void AgglomerationLeavesNoRingOfPieces(int large, int small) => Assert.All(Seeds, seed => Assert.Equal(
        small > 0 ? 2 : 1, Agglomerate(DataSets.Around(Square[..2], [large, small], new(seed)).Rows).NumberOfClusters));

    [Fact]
    public void AgglomerationKeepsClustersOfAFewRows() => Assert.All(
        Seeds, seed => Assert.Equal(4, Agglomerate(DataSets.Around(Square, [8, 8, 8, 8], new(seed)).Rows).NumberOfClusters));

    [Fact]
    public void MoreBlobsThanAgglomerationStartsWithAreWarnedOf() => Expect.Mentions(
        string.Concat(Agglomerate(DataSets.Blobs(count: 30, dimensions: 8, rowsEach: 200, seed: 1).Rows).Summary.Warnings),
        "may have more");

    [Fact]
    public void AClusterForEachValueOfDiscreteFeaturesIsWarnedOf()
    {
        double[][] ratings = DataSets.Around([[2.5, 2.5], [7.5, 7.5]], [1000, 1000], new(1)).Rows
            .Map((value, _) => Math.Clamp(Math.Round(0.6 * value), 1, 5));

        FuzzyClusteringModel[] models =
            [Agglomerate(ratings), Train.Catalog.InfiniteBayesianFuzzyClustering().Fit(ratings.AsDoubles()).Model];

        Assert.All(models, model => Expect.Mentions(string.Concat(model.Summary.Warnings), "distinct rows", "discrete"));
    }

    private static BayesianPossibilisticCMeansModel Possibilistic(double[][] rows, int clusters) =>
        Train.Catalog.BayesianPossibilisticCMeans(numberOfClusters: clusters).Fit(rows.AsDoubles()).Model;

    private static CompetitiveAgglomerationModel Agglomerate(double[][] rows) =>
        Train.Catalog.CompetitiveAgglomeration().Fit(rows.AsDoubles()).Model;
}
