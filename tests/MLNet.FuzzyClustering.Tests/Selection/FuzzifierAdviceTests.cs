using static MLNet.FuzzyClustering.Tests.Support.Partitions;

namespace MLNet.FuzzyClustering.Tests.Selection;

public sealed class FuzzifierAdviceTests
{
    /// <summary>Table 4 of Falasconi et al. (2010).</summary>
    [Fact]
    public void TheBoundsOfWineAndIrisAreThePublishedOnes()
    {
        var wine = Clustering.AdviseFuzzifier(DataSets.Wine.Standardized().AsSingles());
        var iris = Clustering.AdviseFuzzifier(DataSets.Iris.Standardized().AsSingles());
        Assert.Equal(3.52, wine.UpperBound, 0.005);
        Assert.Equal(1 + (2.52 / 3), wine.Recommended, 0.002);
        Assert.Equal((double.PositiveInfinity, 2), (iris.UpperBound, iris.Recommended));
    }

    [Fact]
    public void TheRecommendationIsTheTrainersDefault()
    {
        var data = DataSets.Blobs(6, 12, 50, seed: 1).AsSingles();
        Assert.Equal(Train.Model(data, new() { NumberOfClusters = 6 }).Fuzzifier, Clustering.AdviseFuzzifier(data).Recommended);
    }

    [Fact]
    public void WeightsCount()
    {
        // Rows on the two axes, with 3/4 of the weight on one.
        var data = ((double[][])[[1, 0], [-1, 0], [0, 5], [0, -5]]).AsSingles([3, 3, 1, 1]);
        Assert.Equal(0.75, Clustering.AdviseFuzzifier(data, exampleWeightColumnName: "Weight").TopEigenvalue, 1e-4);
    }

    [Fact]
    public void BadInputIsNamed()
    {
        var data = ((double[][])[[double.NaN, 1]]).AsSingles();
        Expect.Error<ArgumentException>(() => Clustering.AdviseFuzzifier(data, "X"), "feature column 'X'");
        Expect.Error<InvalidOperationException>(() => Clustering.AdviseFuzzifier(data), "no usable rows");
    }
}
