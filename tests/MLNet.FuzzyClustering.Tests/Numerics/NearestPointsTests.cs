using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Tests.Numerics;

[Trait("Category", "Kernel")]
public sealed class NearestPointsTests
{
    [Theory]
    [InlineData(1, 1, false)]
    [InlineData(33, 2, true)]
    [InlineData(700, 2, false)]
    [InlineData(701, 5, true)]
    [InlineData(450, 19, false)]
    public void TheSearchAgreesWithSortingAllThePointsEvenInTies(int count, int dimensions, bool isManhattan)
    {
        // Whole numbers make the sums exact, and many distances equal.
        var random = new Random(count);
        double[] Draw() => DataSets.Point(dimensions, () => random.Next(-9, 10));
        double[][] points = [.. Enumerable.Range(0, count).Select(_ => Draw())];
        var search = new NearestPoints(Matrix.FromRows(points), isManhattan);
        var (indices, distances) = (new int[Math.Min(count, 15)], new double[Math.Min(count, 15)]);
        foreach (double[] row in Enumerable.Range(0, 40).Select(_ => Draw()))
        {
            double Distance(double[] point) =>
                isManhattan ? point.Zip(row, (x, y) => Math.Abs(x - y)).Sum() : Math.Sqrt(DataSets.SquaredDistance(point, row));
            var expected = points.Select(Distance).Index().Where(point => point.Index % 7 != 1).OrderBy(point => point.Item)
                .Take(indices.Length);

            search.Find((ReadOnlySpan<double>)row, indices, distances, point => point % 7 != 1);

            Assert.Equal(expected, indices.Zip(distances, (index, distance) => (index, distance * search.Unit)));
        }
    }
}
