using MLNet.FuzzyClustering.Algorithms.Agglomeration;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Tests.Algorithms;

public sealed class AgglomerationTests
{
    [Fact]
    [Trait("Category", "Kernel")]
    public void AStepFollowsThePlainFormulas()
    {
        double[][] rows = PaperData.TwoClusters(seed: 1), centers = [[0, 2], [2, 2], [4, 3], [4, 5], [9, 9]];
        double[] sizes = [150, 100, 180, 60, 10];
        double alpha = 4 * 700 / sizes.Sum(size => size * size);
        double[][] u = [.. rows.Select(row => PlainBayesian.Distances(row, centers)).Select(d =>
        {
            double[] f = Plain.Fuzzy(d, 2);
            double usual = f.Zip(sizes, (share, size) => share * size).Sum();
            return f.Select((share, c) => Math.Max(share + (alpha / d[c] * (sizes[c] - usual)), 0)).Normalized();
        })];
        double[] ones = [.. rows.Select(_ => 1.0)];
        double[][] means = [.. Plain.Weigh(u, ones, share => share * share)
            .Select((weights, c) => weights.Sum() > 0 ? Plain.Mean(rows, weights) : centers[c])];

        var next = new AgglomerationState(Matrix.FromRows(centers), sizes, 700)
            .Step(4, MatrixRows.ToBlocks(Matrix.FromRows(rows)), new(1, default));

        Expect.Close(means, next.Centers.AsReadOnly(), 1e-4);
        Expect.Close([Plain.Weigh(u, ones, share => share).Select(weights => weights.Sum())], [next.Sizes], 1e-3);
        Expect.Relative(
            rows.Zip(u, (row, shares) => PlainBayesian.RowCost(PlainBayesian.Distances(row, means), shares, 2, 1)).Sum(),
            next.Scatter, 1e-5);
    }

    [Theory]
    [InlineData(2, 3, 300)]
    [InlineData(2, 4, 100_000)]
    [InlineData(8, 3, 100_000)]
    [InlineData(5, 8, 100_000)]
    [InlineData(16, 6, 100_000)]
    [InlineData(16, 12, 1000)]
    [InlineData(32, 6, 1000)]
    public void DefaultOptionsFindSeparateBlobsOfUnequalSize(int dimensions, int count, int rows)
    {
        double[][] centers = [.. Enumerable.Range(0, count).Select(c =>
            Enumerable.Range(0, dimensions).Select(j => 12.0 * ((c >> j) & 1)).ToArray())];
        var blobs = DataSets.Around(centers, centers.Select((_, c) => rows * (count + (2 * c)) / (count * ((2 * count) - 1))), new(1));

        var stage = Train.Catalog.CompetitiveAgglomeration().Fit(blobs.AsSingles());

        Assert.Equal(count, stage.Model.NumberOfClusters);
        Assert.True(Agreement.EachClassHasItsOwnCluster(blobs.Classes, stage.Transform(blobs.AsSingles()).Labels()));
        Assert.Empty(stage.Model.Summary.Warnings);
    }

    [Fact]
    public void TheCompetitionAloneOnlyDropsClustersAndEtaSetsHowMany()
    {
        var data = PaperData.FourComponents(seed: 1).AsSingles();
        CompetitiveAgglomerationModel Fit(double eta) =>
            Train.Catalog.CompetitiveAgglomeration(new() { Eta = eta, RepairClusters = false }).Fit(data).Model;

        var (strong, usual, weak) = (Fit(40), Fit(4), Fit(0.01));

        Assert.Equal((51, 20, usual.NumberOfClusters), (usual.CountHistory.Count, usual.CountHistory[0], usual.CountHistory[^1]));
        Assert.Equal(usual.CountHistory.OrderDescending(), usual.CountHistory);
        Assert.InRange(usual.NumberOfClusters, strong.NumberOfClusters + 1, weak.NumberOfClusters - 1);
        Assert.Contains(
            weak.Summary.Warnings, warning => warning.Contains("MaximumNumberOfClusters, which is 20", StringComparison.Ordinal));
    }

    /// <summary>A competition this strong leaves one cluster. The halves of a bar are not apart, however long it is.</summary>
    [Fact]
    public void TheRepairRestoresOnlyClustersWithSpaceAroundThem()
    {
        var random = new Random(1);
        double[][] bar = [.. Enumerable.Range(0, 600).Select(double[] (_) => [20 * random.NextDouble(), 0.1 * random.NextGaussian()])];
        var data = bar.Concat(random.Blob(60, 40, 0, 1)).ToArray().AsSingles();
        int Count(bool repair) =>
            Train.Catalog.CompetitiveAgglomeration(new() { Eta = 1000, RepairClusters = repair }).Fit(data).Model.NumberOfClusters;

        Assert.Equal((1, 2), (Count(repair: false), Count(repair: true)));
    }

    [Fact]
    public void OneBlobEndsAtOneClusterWithAWarning() => Expect.Mentions(
        Assert.Single(
            Train.Catalog.CompetitiveAgglomeration().Fit(DataSets.Around([[0, 0, 0]], [500], new(1)).AsSingles()).Model.Summary.Warnings),
        "one cluster", "Eta");
}
