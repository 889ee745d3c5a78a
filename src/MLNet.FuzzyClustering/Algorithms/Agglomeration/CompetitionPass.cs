using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Agglomeration;

/// <summary>
/// The pass of competitive agglomeration (Frigui and Krishnapuram, 1997). To the memberships f of fuzzy c-means at m = 2 it adds (α / d)(N
/// − Σ f N), which favors the clusters of large size N. Negative memberships are then set to 0, and each row's memberships are scaled to a
/// sum of 1.
/// </summary>
/// <param name="centers">The centers, in working units.</param>
/// <param name="biases">α N for each cluster.</param>
/// <param name="leastSquaredDistance">The floor on the squared distance d, in squared working units.</param>
/// <param name="means">
/// Sums the rows weighted by u². In the statistics, its sums are followed by each cluster's Σ u and then by Σ u² d.
/// </param>
internal sealed class CompetitionPass(PackedPoints centers, float[] biases, float leastSquaredDistance, WeightedMeans means) : Pass
{
    public override int StatisticsLength => means.Length + centers.Count + 1;

    public override int ScratchColumns => centers.PaddedCount + centers.Count;

    public override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
    {
        Panel squares = scratch.Slice(0, centers.Count), memberships = scratch.Slice(centers.PaddedCount, centers.Count);
        block.ComputeDistances<T, Squared>(centers, scratch);
        statistics[^1] += ComputeWeights<T>(block, squares, memberships);
        means.Add<T>(block, squares, statistics);
        WeightedSums.AddTotals<T>(memberships, block.PaddedCount, statistics.Slice(means.Length, centers.Count));
    }

    /// <summary>
    /// Replaces the squared distances with weight * u², writes weight * u to the memberships, and returns Σ weight * u² d.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private float ComputeWeights<T>(RowBlock block, Panel distances, Panel memberships) where T : struct, ILanes<T>
    {
        T one = T.Create(1), floor = T.Create(leastSquaredDistance), scatter = default;
        for (nint i = 0; i < block.PaddedCount; i += T.Count)
        {
            ref float d = ref Unsafe.Add(ref distances.First, i);
            ref float u = ref Unsafe.Add(ref memberships.First, i);
            T inverseSum = default, biasSum = default, total = default, weight = T.Load(in block.Weights.First, i);
            for (nint c = 0; c < biases.Length; c++)
            {
                T inverse = one / T.Max(T.Load(in d, c * Panel.Height), floor);
                inverse.Store(ref u, c * Panel.Height);
                (inverseSum, biasSum) = (inverseSum + inverse, T.MultiplyAdd(inverse, T.Create(biases[c]), biasSum));
            }

            // Since f = (1/d) / Σ (1/d), the factor 1/d is common to f and to the term that is added to it.
            T normalizer = one / inverseSum;
            for (nint c = 0; c < biases.Length; c++)
            {
                T excessBias = T.Create(biases[c]) - (biasSum * normalizer), inverse = T.Load(in u, c * Panel.Height);

                // Adding 1e-30 times f keeps the row's total above 0 even if every membership is set to 0.
                T biased = T.MultiplyAdd(inverse * normalizer, T.Create(1e-30f), inverse * T.Max(normalizer + excessBias, default));
                biased.Store(ref u, c * Panel.Height);
                total += biased;
            }

            for (nint at = 0; at < (nint)biases.Length * Panel.Height; at += Panel.Height)
            {
                T membership = T.Load(in u, at) / total, weighted = membership * weight;
                weighted.Store(ref u, at);
                scatter = T.MultiplyAdd(weighted * membership, T.Load(in d, at), scatter);
                (weighted * membership).Store(ref d, at);
            }
        }

        return T.Sum(scatter);
    }
}
