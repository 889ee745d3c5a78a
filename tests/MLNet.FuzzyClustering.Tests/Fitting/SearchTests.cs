namespace MLNet.FuzzyClustering.Tests.Fitting;

/// <summary>Seeding, restarts, relocation and sampling, by what they find.</summary>
public sealed class SearchTests
{
    [Theory]
    [InlineData(25, 8)]
    [InlineData(50, 2)]
    public void EachBlobGetsItsOwnCenterForNearlyEverySeed(int count, int dimensions) =>
        Assert.InRange(Enumerable.Range(0, 100).Count(seed => FindsAll(DataSets.Blobs(count, dimensions, 40, seed), seed)), 95, 100);

    [Theory]
    [InlineData(2, 1)]
    [InlineData(2, 2)]
    [InlineData(8, 1)]
    [InlineData(8, 2)]
    public void ThreeHundredBlobsGetThreeHundredCenters(int dimensions, int seed) =>
        Assert.True(FindsAll(DataSets.Blobs(300, dimensions, 20, seed), seed));

    [Theory]
    [InlineData(50, 384, 14)]
    [InlineData(25, 768, 12)]
    [InlineData(50, 128, 16)]
    public void BlobsAsWideAsEmbeddingsGetTheirOwnCenters(int count, int dimensions, double gap) => Assert.All(
        Enumerable.Range(0, 3),
        seed => Assert.True(FindsAll(DataSets.WideBlobs(dimensions, gap, [.. Enumerable.Repeat(40, count)], seed), seed)));

    [Theory]
    [InlineData(1.001)]
    [InlineData(20)]
    public void ThreeHundredClustersSurviveExtremeFuzzifiers(double m)
    {
        var blobs = DataSets.Blobs(300, 2, 4, seed: 1);

        var stage = Train.Stage(blobs.AsSingles(), new() { NumberOfClusters = 300, Fuzzifier = m, NumberOfRestarts = 1 });

        Expect.SumToOne(stage.Transform(blobs.AsSingles()).Memberships());
        Assert.True(stage.Model.Summary.Objective > 0);
        Assert.Equal(300, stage.Transform(blobs.AsSingles()).Labels().Distinct().Count());
    }

    [Fact]
    public void TheSampleOfLargeDataHoldsASmallFarCluster()
    {
        // A uniform sample of 5,000 of these rows would miss the last cluster more often than not.
        var data = DataSets.Around([[0, 0], [12, 0], [3000, 3000]], [60_000, 40_000, 5], new Random(1));

        Assert.All(Enumerable.Range(0, 5), seed => Assert.True(FindsAll(data, seed)));
    }

    [Fact]
    public void LargeDataIsFinishedOnAllRows()
    {
        double[][] rows = DataSets.Around([[0, 0], [4, 0], [0, 5]], [15_000, 10_000, 5000], new Random(1)).Rows;

        var model = Train.Model(rows.AsDoubles(), new() { NumberOfClusters = 3, Fuzzifier = 2 });

        Expect.Close(PlainFuzzyCMeans.Update(rows, model.Centers, 2), model.Centers, 2e-5);
        Expect.Relative(PlainFuzzyCMeans.Objective(rows, model.Centers, 2), model.Summary.Objective, 1e-6);
    }

    [Fact]
    public void ClustersOfEqualSizeGetTheSameLabelsFromAnySeed()
    {
        var data = DataSets.Blobs(8, 3, 50, seed: 1).AsSingles();

        int[][] labels =
            [.. Enumerable.Range(0, 10).Select(seed => Train.AndScore(data, new() { NumberOfClusters = 8, Seed = seed }).Labels())];

        Assert.All(labels, other => Assert.Equal(labels[0], other));
    }

    [Fact]
    public void InitialCentersKeepTheirOrderAndAreNotSecondGuessed()
    {
        // Two centers in the first group and one between the others: a local optimum that the search would leave.
        double[][] rows = [[0], [1], [100], [101], [120], [121]];

        var scored = Train.AndScore(rows.AsSingles(), new() { InitialCenters = [[1], [110], [0]], Fuzzifier = 1.1 });

        Assert.Equal([3, 1, 2, 2, 2, 2], scored.Labels());
    }

    private static bool FindsAll(LabeledRows blobs, int seed)
    {
        var data = blobs.AsSingles();
        var trainer = new MLContext(seed).Clustering.Trainers.FuzzyCMeans(numberOfClusters: blobs.Classes.Max() + 1);
        return Agreement.EachClassHasItsOwnCluster(blobs.Classes, trainer.Fit(data).Transform(data).Labels());
    }
}
