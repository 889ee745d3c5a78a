using System.Globalization;

namespace MLNet.FuzzyClustering.Tests.Fitting;

[Trait("Category", "Quick")]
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

    [Theory]
    [InlineData(float.MaxValue, "3.4E+38")]
    [InlineData(-1e30, "1E+30")]
    public void AFillValueThatDrownsTheOtherRowsIsNamed(double fill, string shown)
    {
        double[][] rows = [.. DataSets.Iris.Rows, [5, fill, 1, 1]];

        var summary = Train.Model(rows.AsSingles(), new() { NumberOfClusters = 4 }).Summary;

        Assert.Equal(2, summary.Warnings.Count);
        Expect.Mentions(summary.Warnings[0], "Slot 1", "in 1 row", "code for missing values", "used it as a number");
        Expect.Mentions(summary.Warnings[1], "Rounding", "Slot 1", "'Features'", shown, "replace them with NaN");
    }

    [Fact]
    public void ClustersTooFarFromTheFirstRowsForAFloatAreReported()
    {
        double[][] blobs = DataSets.Around([[0, 0], [10, 0], [0, 10]], [500, 500, 500], new Random(1)).Rows;

        // The first rows have three values, since one or two would be taken for fill values, and kept from being the origin.
        double[][] first = [.. Enumerable.Range(0, 201).Select(i => (double[])[i % 3 * 100, i % 3 * 100])];
        TrainingSummary Fit(double offset) => Train.Model(
            first.Concat(blobs.Map((value, _) => value + offset)).ToArray().AsDoubles(), new() { NumberOfClusters = 6 }).Summary;

        Assert.Empty(Fit(1e5).Warnings);
        Expect.Mentions(Assert.Single(Fit(1e8).Warnings), "Rounding", "1E+08 apart");
        Expect.Error<InvalidOperationException>(() => Fit(1e12), "only 4 rows can be told apart", "1E+12 apart");
    }

    [Fact]
    public void InitialCentersThatMeetOnARepeatedRowAreNotBlamedOnRounding()
    {
        double[][] rows = [[3], [3], [20], [21]];

        var summary = Train.Model(rows.AsSingles(), new() { InitialCenters = [[3], [3], [20]], Fuzzifier = 1.1 }).Summary;

        Expect.Mentions(Assert.Single(summary.Warnings), "coincide", "InitialCenters");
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
