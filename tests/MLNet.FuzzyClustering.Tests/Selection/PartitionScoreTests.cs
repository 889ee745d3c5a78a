using MLNet.FuzzyClustering.Selection.Families;

namespace MLNet.FuzzyClustering.Tests.Selection;

/// <summary>The score by which <c>AutoClustering</c> ranks its candidates, against the formula in its documentation.</summary>
public sealed class PartitionScoreTests
{
    /// <summary>The border between the two halves gives ln 2, and that between the two quarters gives half as much.</summary>
    [Theory]
    [InlineData(1, 1, 1 + 0.5)]
    [InlineData(1, 0.8, 1 + (0.4 * 0.5))]
    [InlineData(1, 0, 1 - (2 * 0.5))]
    [InlineData(0.5, 0, -0.5 - (2 * 0.5))]
    public void EachBorderCountsByItsInformationAndItsSupport(double ofHalves, double ofQuarters, double bits) =>
        Assert.Equal(bits * Math.Log(2), PartitionScore.Of([50, 25, 25], [new(0, 1, ofHalves), new(1, 2, ofQuarters)]), 1e-12);

    [Fact]
    public void ClustersThatAreNotSeparatedAreOneGroupAndOutliersAreNone() =>
        Assert.Equal(2, PartitionScore.CountGroups([50, 25, 25, 30, 2], [new(0, 1), new(1, 2), new(2, 3, Support: 0.9, Separates: true)]));

    /// <summary>The peaks have the first count, and each window between them has the second.</summary>
    [Theory]
    [InlineData(99, 9, 1)]
    [InlineData(999, 749, 0.5)]
    [InlineData(99, 120, 0)]
    [InlineData(1, 0, 0.70711)]
    public void AValleyHasToBeDeepAndSignificantForFullSupport(double peak, double between, double expected)
    {
        // A row at 0.5 lies in all three windows. The rows at −1 and 2 keep the medians at 0 and 1.
        (double, double)[] lower = [(-1, between / 2), (0, peak), (0.5, between / 2)];
        (double, double)[] upper = [(0.5, between / 2), (1, peak), (2, between / 2)];

        Assert.Equal(expected, new ProjectedValley(lower, upper).Support, 1e-5);
    }
}
