using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Tests.Conformance;

namespace MLNet.FuzzyClustering.Tests.Algorithms;

/// <summary>A cluster in which a feature is constant has an unbounded likelihood, and must not win for that.</summary>
public sealed class DiscreteFeatureTests
{
    private static readonly LabeledRows Blobs = DataSets.Around([[0, 0], [10, 0], [0, 10]], [200, 200, 200], new(1));

    public static TheoryData<string> Trainers =>
        ["GustafsonKessel", "GathGeva", "KLFuzzyCMeans", "GaussianMixture", "GaussianMixture.Diagonal", "FuzzyEM"];

    [Theory]
    [MemberData(nameof(Trainers))]
    public void IrrelevantDiscreteFeaturesDoNotShapeTheClusters(string name)
    {
        var random = new Random(1);
        double Flag(double share) => random.NextDouble() < share ? 1 : 0;
        Func<double[]>[] extras =
        [
            () => [Flag(0.5)],
            () => [Flag(0.03), Flag(0.2), Flag(0.5)],
            () => random.Next(3) is var category ? [.. Enumerable.Range(0, 3).Select(k => k == category ? 1.0 : 0)] : [],
            () => [Flag(0.5) * -Math.Log(1 - random.NextDouble())],
        ];
        Assert.All(extras, extra =>
        {
            var data = With(extra).Standardized().AsSingles();
            Assert.InRange(Agreement.AdjustedRand(Blobs.Classes, Subject.All[name].Fit(data, 3).Transform(data).Labels()), 0.95, 1);
        });
    }

    [Fact]
    public void TheBicCountsTheBlobsAndNotTheValuesOfAFlag()
    {
        var random = new Random(1);
        var sweep = Partitions.Clustering.SweepClusterCount(
            With(() => [random.Next(2)]).AsSingles(),
            count => Train.Catalog.GaussianMixture(numberOfClusters: count),
            new() { MaximumNumberOfClusters = 7, Criterion = ClusterCountCriterion.Bic });
        Assert.Equal(3, sweep.Best.NumberOfClusters);
    }

    /// <summary>At a variance of h²/2π the density at the mean is 1/h.</summary>
    [Fact]
    public void AFlagThatIsConstantInAClusterGetsTheVarianceOfItsStep()
    {
        double[][] rows = [.. Blobs.Rows.Select(double[] (row, i) => [.. row, Blobs.Classes[i] == 1 ? 5 : 0])];
        var model = Train.Catalog.GaussianMixture(numberOfClusters: 3).Fit(rows.AsDoubles()).Model;
        Assert.All(model.Covariances, covariance => Expect.Relative(25 / Math.Tau, covariance[2][2], 1e-4));
        Assert.Empty(model.Summary.Warnings);
    }

    [Fact]
    public void FromGivenCentersOnlyTheRegularizationIsAdded()
    {
        double[][] rows = [.. Blobs.Rows.Select(double[] (row, i) => [.. row, Blobs.Classes[i] == 1 ? 5 : 0])];
        var model = Train.Catalog.GaussianMixture(new() { InitialCenters = [[0, 0, 0], [10, 0, 5], [0, 10, 0]] })
            .Fit(rows.AsDoubles()).Model;

        // A third of the rows have 5, so the feature's variance is 25 * 1/3 * 2/3.
        Assert.All(model.Covariances, covariance => Expect.Relative(1e-6 * 50 / 9, covariance[2][2], 1e-3));
    }

    /// <summary>The matrix has the variances 2 and 0.02 along the diagonals, and the floor is 0.5 in every direction.</summary>
    [Fact]
    public void TheFloorWidensOnlyTheDirectionThatIsBelowIt()
    {
        var floor = new VarianceFloor([Math.Sqrt(Math.PI), Math.Sqrt(Math.PI)]);
        var widened = floor.Apply(Covariance.TryCreate(new(2, isFull: true, [1.01, 0.99, 1.01]))!);
        Expect.Close([[1.25, 0.75, 1.25]], [widened.Matrix.Values], 1e-12);
    }

    private static LabeledRows With(Func<double[]> extra) =>
        Blobs with { Rows = [.. Blobs.Rows.Select(double[] (row) => [.. row, .. extra()])] };
}
