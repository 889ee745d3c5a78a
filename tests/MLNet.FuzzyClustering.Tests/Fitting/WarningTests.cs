using System.Globalization;

namespace MLNet.FuzzyClustering.Tests.Fitting;

public sealed class WarningTests
{
    [Fact]
    public void NotConvergingIsAWarning()
    {
        var summary = Train.Model(DataSets.Iris.AsSingles(), new() { NumberOfClusters = 3, MaximumNumberOfIterations = 2 }).Summary;

        Assert.Equal((false, 2), (summary.Converged, summary.Iterations));
        Expect.Mentions(Assert.Single(summary.Warnings), "did not converge in 2 iterations", "MaximumNumberOfIterations");
    }

    [Theory]
    [InlineData(3, 4)]
    [InlineData(8, 2)]
    [InlineData(12, 2)]
    public void AGivenFuzzifierIsObeyedAndTheSuggestedOneWorks(int clusters, double m)
    {
        var data = DataSets.Wine.Standardized().AsSingles();

        var model = Train.Model(data, new() { NumberOfClusters = clusters, Fuzzifier = m });

        Assert.Equal(m, model.Fuzzifier);
        string warning = Assert.Single(model.Summary.Warnings, text => text.Contains("coincide", StringComparison.Ordinal));
        double suggested = double.Parse(warning.Split("Try ")[1].Split(',')[0], CultureInfo.InvariantCulture);
        Assert.Empty(Train.Model(data, new() { NumberOfClusters = clusters, Fuzzifier = suggested }).Summary.Warnings);
    }

    [Fact]
    public void TheChosenFuzzifierIsLoweredUntilCentersPart()
    {
        var data = DataSets.Wine.Standardized().AsSingles();

        var model = Train.Model(data, new() { NumberOfClusters = 8 });

        // The rule alone gives 1.84 on this data. Distinct centers here are several units apart.
        Assert.InRange(model.Fuzzifier, 1, 1.8);
        var pairs = model.Centers.SelectMany((center, c) => model.Centers.Take(c).Select(other => DataSets.SquaredDistance(center, other)));
        Assert.InRange(pairs.Min(), 0.25, double.MaxValue);
        Assert.Empty(model.Summary.Warnings);
    }

    [Fact]
    public void EqualInitialCentersAreNamedAsTheCause()
    {
        double[][] rows = DataSets.Iris.Rows;

        var summary = Train.Model(rows.AsSingles(), new() { InitialCenters = [rows[0], rows[100], rows[100]] }).Summary;

        Expect.Mentions(Assert.Single(summary.Warnings), "coincide", "clusters 2, 3", "InitialCenters");
    }

    [Fact]
    public void ACenterThatNoRowReachesStaysPutWithAWarning()
    {
        double[][] rows = [[0], [2], [10], [12]];

        var model = Train.Model(rows.AsSingles(), new() { InitialCenters = [[0], [500], [12]], Fuzzifier = 1.001 });

        Expect.Close([[1], [500], [11]], model.Centers, 1e-6);
        Expect.Mentions(Assert.Single(model.Summary.Warnings), "No row", "cluster 2", "InitialCenters");
    }
}
