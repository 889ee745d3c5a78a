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
/// Each row's silhouette, (b − a)/max(a, b): a is its mean Euclidean distance to the other rows of its cluster, and b that to the
/// nearest other cluster. It is 0 for a row that is alone in its cluster. Distances exist for one tile at a time.
/// </summary>
internal static class Silhouettes
{
    // The rows of a tile are dense, so a tile of very wide rows has fewer.
    private const int MostTileRows = 32, MostTileValues = 1 << 21;

    /// <param name="sample">Rows that lack no value.</param>
    /// <param name="cancellation">Checked for each tile.</param>
    public static double[] Of(IReadOnlyList<Sampled<LabeledPoint>> sample, CancellationToken cancellation)
    {
        // Sorted by cluster, so that a cluster's distances lie side by side.
        int[] order = [.. Enumerable.Range(0, sample.Count).OrderBy(i => sample[i].Item.Label)];
        double unit = sample.Max(row => row.Weight);
        float[] weights = [.. order.Select(i => (float)(sample[i].Weight / unit))];
        var (segments, clusterOf, sizes) = Group([.. order.Select(i => sample[i].Item.Label)], weights);

        var rows = ToBlocks([.. order.Select(i => sample[i].Item.Features)]);
        RowBlock[] blocks = [.. rows.Blocks];
        int tileRows = Math.Clamp(MostTileValues / rows.Dimensions, 1, MostTileRows);
        var (distances, sums, result) = (Panel.Aligned(MostTileRows), new Matrix(tileRows, sizes.Length), new double[order.Length]);
        for (int first = 0; first < order.Length; first += tileRows)
        {
            cancellation.ThrowIfCancellationRequested();
            var points = new Matrix(Math.Min(tileRows, order.Length - first), rows.Dimensions);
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
                double others = sizes[clusterOf[i]] - weights[i] + (sample[order[i]].Copies / unit);
                result[order[i]] = others > 0 ? Silhouette(sums[k], sizes, clusterOf[i], others) : 0;
            }
        }

        return result;
    }

    private static HeldRows ToBlocks(StoredRow[] rows) => SparseRows.Suit(rows[0].Row.Length, rows.Average(row => row.Row.Values.Length))
        ? SparseRows.ToBlocks(rows, _ => 1).Rows
        : MatrixRows.ToBlocks(MatrixRows.Normalize(Matrix.FromRows(Array.ConvertAll(rows, row => row.ToDense())), out _));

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

    /// <summary>Numbers the clusters of sorted labels, and cuts the rows into runs that lie in one cluster and one block.</summary>
    private static (List<(int Start, int Length, int Cluster)> Segments, int[] ClusterOf, double[] Sizes) Group(
        int[] labels, float[] weights)
    {
        List<(int Start, int Length, int Cluster)> segments = [];
        List<double> sizes = [];
        var clusterOf = new int[labels.Length];
        for (int i = 0; i < labels.Length; i++)
        {
            bool isNew = i == 0 || labels[i] != labels[i - 1];
            if (isNew)
                sizes.Add(0);
            clusterOf[i] = sizes.Count - 1;
            sizes[^1] += weights[i];
            if (isNew || i % Panel.Height == 0)
                segments.Add((i, 0, clusterOf[i]));
            segments[^1] = segments[^1] with { Length = segments[^1].Length + 1 };
        }

        return (segments, clusterOf, [.. sizes]);
    }

    private static double Silhouette(ReadOnlySpan<double> sums, double[] sizes, int own, double others)
    {
        double within = sums[own] / others, nearest = double.PositiveInfinity;
        for (int c = 0; c < sizes.Length; c++)
        {
            if (c != own && sums[c] / sizes[c] < nearest)
                nearest = sums[c] / sizes[c];
        }

        return within == nearest || double.IsInfinity(nearest) ? 0 : (nearest - within) / Math.Max(within, nearest);
    }
}
