using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Evaluation.Validity;

/// <summary>
/// Computes each row's silhouette, (b − a)/max(a, b), for the fuzzy silhouette index. Here a is the row's mean Euclidean distance to the
/// other rows of its cluster, and b is its mean distance to the rows of the nearest other cluster. The silhouette is 0 for a row that is
/// alone in its cluster. Distances are computed for one tile (a few rows) at a time, so the full distance matrix is never stored.
/// </summary>
internal static class Silhouettes
{
    // A tile stores its rows dense, so it holds fewer of them if they are very wide. Under a limit on the heap, allocating many large
    // arrays in quick succession can fail although they are all garbage, so the tiles are small and share one matrix.
    private const int MaxTileRows = 32, MaxTileValues = 1 << 18;

    /// <summary>Returns the silhouette of each row, in the order of the sample.</summary>
    /// <param name="sample">The sampled rows, which must have no missing values.</param>
    /// <param name="cancellation">The token that is checked before each tile.</param>
    public static double[] Of(IReadOnlyList<Sampled<LabeledPoint>> sample, CancellationToken cancellation)
    {
        // The rows are sorted by cluster, so that the distances to one cluster's rows are contiguous.
        int[] order = [.. Enumerable.Range(0, sample.Count).OrderBy(i => sample[i].Item.Label)];
        double maxWeight = sample.Max(row => row.Weight);
        float[] weights = [.. order.Select(i => (float)(sample[i].Weight / maxWeight))];
        var (segments, clusterOf, clusterWeights) = GroupByCluster([.. order.Select(i => sample[i].Item.Label)], weights);

        var rows = ToBlocks([.. order.Select(i => sample[i].Item.Features)]);
        RowBlock[] blocks = [.. rows.Blocks];
        int tileRows = Math.Clamp(MaxTileValues / rows.Dimensions, 1, MaxTileRows);
        var (distances, sums, result) =
            (Panel.Aligned(MaxTileRows), new Matrix(tileRows, clusterWeights.Length), new double[order.Length]);
        var points = new Matrix(tileRows, rows.Dimensions);
        for (int first = 0; first < order.Length; first += tileRows)
        {
            cancellation.ThrowIfCancellationRequested();
            points = order.Length - first < tileRows ? new(order.Length - first, rows.Dimensions) : points;
            Array.Clear(points.Values);
            for (int k = 0, i = first; k < points.Rows; k++, i++)
                blocks[i / Panel.Height].CopyObserved(i % Panel.Height, points[k]);
            var tile = new PackedPoints(points);
            Array.Clear(sums.Values);
            foreach (var (start, length, cluster) in segments)
            {
                int at = start % Panel.Height;
                if (at == 0)
                    blocks[start / Panel.Height].ComputeDistances(tile, distances);
                for (int k = 0; k < tile.Count; k++)
                    sums[k][cluster] += SumOfRoots(distances.Column(k).Slice(at, length), weights.AsSpan(start, length));
            }

            for (int k = 0, i = first; k < tile.Count; k++, i++)
            {
                // The weight of the rest of the row's cluster, which includes the row's own duplicates.
                double neighborWeight = clusterWeights[clusterOf[i]] - weights[i] + (sample[order[i]].DuplicateWeight / maxWeight);
                result[order[i]] = neighborWeight > 0 ? Silhouette(sums[k], clusterWeights, clusterOf[i], neighborWeight) : 0;
            }
        }

        return result;
    }

    private static HeldRows ToBlocks(StoredRow[] rows) =>
        SparseRows.ShouldBeSparse(rows[0].Row.Length, rows.Average(row => row.Row.Values.Length))
        ? SparseRows.ToBlocks(rows, _ => 1).Rows
        : MatrixRows.ToBlocks(MatrixRows.ToWorkingUnits(Matrix.FromRows(Array.ConvertAll(rows, row => row.ToDense())), out _));

    [MethodImpl(VectorKernel.HotLoop)]
    private static float SumOfRoots(ReadOnlySpan<float> squares, ReadOnlySpan<float> weights)
    {
        var (sums, i) = (Vector<float>.Zero, 0);
        for (; i <= squares.Length - Vector<float>.Count; i += Vector<float>.Count)
            sums += Vector.SquareRoot(new Vector<float>(squares[i..])) * new Vector<float>(weights[i..]);
        float sum = Vector.Sum(sums);
        for (; i < squares.Length; i++)
            sum += MathF.Sqrt(squares[i]) * weights[i];
        return sum;
    }

    /// <summary>
    /// Takes rows sorted by label, numbers their clusters consecutively, and sums each cluster's weight. It also cuts the rows into
    /// segments that each lie within one cluster and one block.
    /// </summary>
    private static (List<(int Start, int Length, int Cluster)> Segments, int[] ClusterOf, double[] ClusterWeights) GroupByCluster(
        int[] labels, float[] weights)
    {
        List<(int Start, int Length, int Cluster)> segments = [];
        List<double> clusterWeights = [];
        var clusterOf = new int[labels.Length];
        for (int i = 0; i < labels.Length; i++)
        {
            bool isNew = i == 0 || labels[i] != labels[i - 1];
            if (isNew)
                clusterWeights.Add(0);
            clusterOf[i] = clusterWeights.Count - 1;
            clusterWeights[^1] += weights[i];
            if (isNew || i % Panel.Height == 0)
                segments.Add((i, 0, clusterOf[i]));
            segments[^1] = segments[^1] with { Length = segments[^1].Length + 1 };
        }

        return (segments, clusterOf, [.. clusterWeights]);
    }

    /// <summary>Computes one row's silhouette from its weighted sums of distances to the rows of each cluster.</summary>
    public static double Silhouette(ReadOnlySpan<double> sums, double[] clusterWeights, int rowCluster, double neighborWeight)
    {
        double within = sums[rowCluster] / neighborWeight, nearest = double.PositiveInfinity;
        for (int c = 0; c < clusterWeights.Length; c++)
        {
            if (c != rowCluster && sums[c] / clusterWeights[c] < nearest)
                nearest = sums[c] / clusterWeights[c];
        }

        return within == nearest || double.IsInfinity(nearest) ? 0 : (nearest - within) / Math.Max(within, nearest);
    }
}
