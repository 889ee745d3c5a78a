using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Agglomeration;

/// <summary>The clusters that are left at one step of competitive agglomeration, in working units.</summary>
/// <param name="Centers">Their centers.</param>
/// <param name="Sizes">Σ u for each.</param>
/// <param name="Scatter">Σ u² d, about these centers.</param>
internal sealed record Agglomerate(Matrix Centers, double[] Sizes, double Scatter)
{
    // The floor on a distance, as a share of the usual one.
    private const double LeastShareOfDistance = 1e-12;

    /// <summary>One update, with α = strength * Σ u² d / Σ N². At a strength of 0 it is that of fuzzy c-means.</summary>
    public Agglomerate Step(double strength, RowSet rows, PassRunner runner)
    {
        double alpha = strength * Scatter / Sizes.Sum(size => size * size);
        double floor = Math.Max(LeastShareOfDistance * Scatter / Sizes.Sum(), WorkingUnits.ShortestLength * WorkingUnits.ShortestLength);
        var means = new WeightedMeans(Centers.Rows, rows);
        float[] biases = [.. Sizes.Select(size => (float)(alpha * size))];
        double[] statistics = runner.Run(new Competition(new(Centers), biases, (float)floor, means), rows);

        var next = means.Divide(statistics, Centers);
        double fall = Enumerable.Range(0, next.Rows).Sum(
            c => means.Weight(statistics, c, 0) * Math.Pow(TensorPrimitives.Distance<double>(next[c], Centers[c]), 2));
        return new(next, statistics[means.Length..^1], Math.Max(statistics[^1] - fall, 0));
    }

    /// <summary>Drops the clusters below a size, but keeps the largest few.</summary>
    public Agglomerate Prune(double leastSize, int leastCount)
    {
        int[] kept = [.. Enumerable.Range(0, Sizes.Length).OrderByDescending(c => Sizes[c])
            .Where((c, rank) => rank < leastCount || Sizes[c] >= leastSize).Order()];
        return new(Centers.SelectRows(kept), [.. kept.Select(c => Sizes[c])], Scatter);
    }
}
