using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Agglomeration;

/// <summary>The state of one run of competitive agglomeration: the clusters that remain after an iteration, in working units.</summary>
/// <param name="Centers">The centers (clusters x features).</param>
/// <param name="Sizes">The size N = Σ u of each cluster, with each row counted by its weight.</param>
/// <param name="Scatter">Σ u² d, where d is the squared distance to these centers.</param>
internal sealed record AgglomerationState(Matrix Centers, double[] Sizes, double Scatter)
{
    // The floor on a squared distance, as a share of the scatter per unit of row weight.
    private const double LeastShareOfDistance = 1e-12;

    /// <summary>
    /// Runs one pass and returns the updated state. The competition has the weight α = strength * Σ u² d / Σ N², so at a strength of 0 this
    /// is the update of fuzzy c-means.
    /// </summary>
    public AgglomerationState Step(double strength, RowSet rows, PassRunner runner)
    {
        double alpha = strength * Scatter / Sizes.Sum(size => size * size);
        double floor = Math.Max(LeastShareOfDistance * Scatter / Sizes.Sum(), WorkingUnits.ShortestLength * WorkingUnits.ShortestLength);
        var means = new WeightedMeans(Centers.Rows, rows);
        float[] biases = [.. Sizes.Select(size => (float)(alpha * size))];
        double[] statistics = rows.RunPass(new CompetitionPass(new(Centers), biases, (float)floor, means), runner);

        var next = means.ComputeMeans(statistics, Centers);

        // The pass summed the scatter about the old centers. Moving each center to its weighted mean lowers it by this much.
        double scatterDecrease = Enumerable.Range(0, next.Rows).Sum(
            c => means.Weight(statistics, c, 0) * Math.Pow(TensorPrimitives.Distance<double>(next[c], Centers[c]), 2));
        return new(next, statistics[means.Length..^1], Math.Max(statistics[^1] - scatterDecrease, 0));
    }

    /// <summary>
    /// Drops the clusters that are smaller than <paramref name="leastSize"/>, but always keeps the <paramref name="leastCount"/> largest.
    /// </summary>
    public AgglomerationState Prune(double leastSize, int leastCount)
    {
        int[] kept = [.. Enumerable.Range(0, Sizes.Length).OrderByDescending(c => Sizes[c])
            .Where((c, rank) => rank < leastCount || Sizes[c] >= leastSize).Order()];
        return new(Centers.SelectRows(kept), [.. kept.Select(c => Sizes[c])], Scatter);
    }
}
