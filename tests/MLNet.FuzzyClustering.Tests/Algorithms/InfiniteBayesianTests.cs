using MathNet.Numerics;

namespace MLNet.FuzzyClustering.Tests.Algorithms;

public sealed class InfiniteBayesianTests
{
    public static TheoryData<ClusterCountSearch> Searches => [.. Enum.GetValues<ClusterCountSearch>()];

    [Theory]
    [MemberData(nameof(Searches))]
    public void TheFourComponentExampleHasFourClustersAndTheScoreOfEquation25(ClusterCountSearch search)
    {
        double[][] rows = PaperData.FourComponents(seed: 1);
        var plain = new PlainBayesian(rows, fuzzifier: 2);

        var model = Train.Catalog.InfiniteBayesianFuzzyClustering(new() { Beta = 2, Search = search }).Fit(rows.AsDoubles()).Model;

        double optimum = plain.Optimum([[2, 2], [2, 9], [9, 2], [9, 9]]), lambda = Math.Log(800);
        Assert.Equal((4, 4), (model.NumberOfClusters, model.CountScores.MaxBy(entry => entry.Value).Key));
        Assert.Equal((2, lambda, 1), (model.Beta, model.Lambda, model.Variance));
        Expect.Relative(optimum, model.Summary.Objective, 1e-5);
        Expect.Relative(
            (((2 * 800) - (optimum / 2)) / 4) + (4 * Math.Log(lambda)) - SpecialFunctions.FactorialLn(4), model.CountScores[4], 1e-4);
        Assert.Empty(model.Summary.Warnings);
    }

    /// <summary>
    /// A prototype in double gave these means and deviations over 20 draws, with the constant that the paper's figures include.
    /// </summary>
    [Fact]
    public void TheScoresOfTheOtherSizesAreThoseOfThePaper()
    {
        (double Mean, double Deviation)[] expected = [(-2921, 45), (-1689, 14), (-1268, 5), (-1281, 4), (-1297, 4)];
        double[][] rows = PaperData.FourComponents(seed: 1);
        double[] ones = [.. rows.Select(_ => 1.0)];
        double constant =
            -(801 * Math.Log(Math.Tau)) - Math.Log((3 * Plain.Scatter(rows, ones, Plain.Mean(rows, ones))).Determinant()) - Math.Log(800);

        var scores = Train.Catalog.InfiniteBayesianFuzzyClustering(beta: 2).Fit(rows.AsDoubles()).Model.CountScores;

        Assert.All(expected.Index(), size => Assert.Equal(size.Item.Mean, scores[size.Index + 2] + constant, 3 * size.Item.Deviation));
    }

    /// <summary>Two draws in each of the 81 cells. The paper's share is 0.865, and its mean Rand index 0.992.</summary>
    [Theory]
    [InlineData(ClusterCountSearch.Sweep, true)]
    [InlineData(ClusterCountSearch.Sweep, false)]
    [InlineData(ClusterCountSearch.ParticleFilter, false)]
    [Trait("Duration", "Long")]
    public void ThePapersGeneratorGetsTheRightCountAtLeastAsOftenAsInThePaper(ClusterCountSearch search, bool isScaleFree)
    {
        var random = new Random(1);
        var cells = Enumerable.Range(2, 9).SelectMany(dimensions => Enumerable.Range(2, 9).Select(count => (dimensions, count))).ToList();

        double right = cells.Concat(cells).Average(cell => Train.Catalog
            .InfiniteBayesianFuzzyClustering(
                new() { Beta = isScaleFree ? null : cell.dimensions, Search = search, MaximumNumberOfClusters = 20 })
            .Fit(PaperData.RandomClusters(cell.dimensions, cell.count, random).AsSingles()).Model.NumberOfClusters == cell.count ? 1 : 0);

        Assert.InRange(right, 0.865, 1);
    }

    [Theory]
    [MemberData(nameof(Searches))]
    public void TheDefaultFindsTheSameClustersAndTheirVarianceInAnyUnits(ClusterCountSearch search)
    {
        double[][] rows = DataSets.Blobs(count: 6, dimensions: 4, rowsEach: 80, seed: 1).Rows;
        foreach (double unit in new[] { 0.01, 1, 100 })
        {
            var model = Train.Catalog.InfiniteBayesianFuzzyClustering(new() { Search = search })
                .Fit(rows.Map((value, _) => value * unit).AsDoubles()).Model;

            // The variance comes from 1,920 values, and so has a standard error of 3.2%.
            Assert.Equal((6, 4), (model.NumberOfClusters, model.Beta));
            Expect.Relative(unit * unit, model.Variance, 0.1);
        }
    }

    [Theory]
    [MemberData(nameof(Searches))]
    public void EndingAtOneClusterOrAtTheMaximumIsWarnedOf(ClusterCountSearch search)
    {
        InfiniteBayesianFuzzyClusteringModel Fit(double unit) => Train.Catalog
            .InfiniteBayesianFuzzyClustering(new() { Beta = 2, Search = search, MaximumNumberOfClusters = 6 })
            .Fit(PaperData.FourComponents(seed: 1).Map((value, _) => value * unit).AsDoubles()).Model;

        var (small, large) = (Fit(0.1), Fit(100));

        Assert.Equal((1, 6), (small.NumberOfClusters, large.NumberOfClusters));
        Expect.Mentions(Assert.Single(small.Summary.Warnings), "one cluster", "Lower Beta", "AutoFuzzyCMeans");
        Expect.Mentions(Assert.Single(large.Summary.Warnings), "MaximumNumberOfClusters, which is 6");
    }

    [Fact]
    public void OneBlobGivesOneClusterAndThirtyGiveThirty()
    {
        var trainer = Train.Catalog.InfiniteBayesianFuzzyClustering();

        Assert.Equal(1, trainer.Fit(DataSets.Around([[0, 0, 0]], [500], new(1)).AsSingles()).Model.NumberOfClusters);
        Assert.Equal(30, trainer.Fit(DataSets.Blobs(count: 30, dimensions: 8, rowsEach: 500, seed: 1).AsSingles()).Model.NumberOfClusters);
    }

    [Fact]
    public void ParticlesThatJumpGiveTheSameBitsOnAnyThreads()
    {
        var data = PaperData.RandomClusters(dimensions: 5, count: 7, new(1)).AsSingles();
        FuzzyClusteringTransformer Fit(int threads) =>
            Train.Catalog.InfiniteBayesianFuzzyClustering(new() { Search = ClusterCountSearch.ParticleFilter, NumberOfThreads = threads })
                .Fit(data);

        Conformance.Conforms.Same(Fit(threads: 1), Fit(threads: 4), data);
    }
}
