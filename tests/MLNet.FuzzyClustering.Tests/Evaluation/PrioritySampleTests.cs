using MLNet.FuzzyClustering.Evaluation.Shared;

namespace MLNet.FuzzyClustering.Tests.Evaluation;

/// <summary>The bounded sample, against a sort of the whole stream.</summary>
public class PrioritySampleTests
{
    [Theory]
    [InlineData(1, 50, false)]
    [InlineData(100, 100, false)]
    [InlineData(100, 110, false)]
    [InlineData(100, 5000, false)]
    [InlineData(100, 5000, true)]
    public void TheRowsOfTheHighestPrioritiesAreKeptInTheirOrder(int capacity, int rows, bool hasTies)
    {
        var random = new Random(1);
        double[] weights = [.. Enumerable.Range(0, rows).Select(_ => Math.Exp(6 * random.NextDouble()))];
        double[] priorities = Array.ConvertAll(weights, weight => hasTies ? random.Next(1, 20) : weight / (1 - random.NextDouble()));
        var sample = new PrioritySample<int>(capacity, seed: 0);
        for (int row = 0; row < rows; row++)
            sample.Offer(row, weights[row], priorities[row]);

        int[] ranked = [.. Enumerable.Range(0, rows).OrderByDescending(row => priorities[row])];
        double highestLeftOut = rows > capacity ? priorities[ranked[capacity]] : 0;
        var expected = ranked.Take(capacity).Order()
            .Select(row => new Sampled<int>(row, Math.Max(weights[row], highestLeftOut), weights[row]));
        Assert.Equal(expected, sample.ToArray());
    }
}
