namespace MLNet.FuzzyClustering.Tests.Algorithms;

/// <summary>Values from R's e1071 (iris) and from a full eigendecomposition in double (the eigenvalues).</summary>
[Trait("Category", "Kernel")]
[Trait("Category", "Quick")]
public sealed class ReferenceValueTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void IrisGivesTheKnownOptimumInOrderOfSize(int seed)
    {
        var data = DataSets.Iris.AsSingles();
        var stage = Train.Stage(data, new() { NumberOfClusters = 3, Fuzzifier = 2, Seed = seed });

        double[][] centers = [[5.8889, 2.7611, 4.3640, 1.3973], [5.0040, 3.4141, 1.4828, 0.2535], [6.7750, 3.0524, 5.6468, 2.0535]];
        Expect.Close(centers, stage.Model.Centers, 1e-4);
        Assert.Equal(60.50571, stage.Model.Summary.Objective, 1e-4);
        Assert.Equal([60, 50, 40], stage.Transform(data).Labels().Order().CountBy(label => label).Select(size => size.Value));
        Assert.True(stage.Model.Summary.Converged);
        Assert.Empty(stage.Model.Summary.Warnings);
    }

    [Fact]
    public void YusEigenvalueMatchesOnStandardizedData()
    {
        Assert.Equal(0.3581, TopEigenvalue(DataSets.Wine), 1e-4);
        Assert.Equal(0.6652, TopEigenvalue(DataSets.Iris), 1e-4);
    }

    [Fact]
    public void TheDefaultFuzzifierIsAThirdOfTheWayToTheBoundAndAtMostTwo()
    {
        double wineBound = 1 / (1 - (2 * 0.3581));
        Assert.Equal(1 + ((wineBound - 1) / 3), DefaultFuzzifier(DataSets.Wine), 1e-3);
        Assert.Equal(2, DefaultFuzzifier(DataSets.Iris));
    }

    [Fact]
    public void OneClusterIsTheMeanAndTheObjectiveIsTheScatter()
    {
        double[][] rows = [[1, 10], [2, 20], [6, 0]];

        var stage = Train.Stage(rows.AsSingles(), new() { NumberOfClusters = 1 });

        Expect.Close([[3, 10]], stage.Model.Centers, 1e-6);
        Assert.Equal(4 + 1 + 9 + 100 + 100, stage.Model.Summary.Objective, 1e-4);
        Expect.Close([[1], [1], [1]], stage.Transform(rows.AsSingles()).Memberships(), 0);
        Assert.Empty(stage.Model.Summary.Warnings);
    }

    private static double DefaultFuzzifier(LabeledRows data) =>
        Train.Model(data.Standardized().AsSingles(), new() { NumberOfClusters = 3 }).Fuzzifier;

    private static double TopEigenvalue(LabeledRows data) =>
        new MLContext().Clustering.AdviseFuzzifier(data.Standardized().AsSingles()).TopEigenvalue;
}
