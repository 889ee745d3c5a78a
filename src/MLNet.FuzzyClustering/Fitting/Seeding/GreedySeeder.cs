using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Seeding;

/// <summary>
/// Places centers by greedy k-means++ (Arthur and Vassilvitskii, 2007): it draws a few rows with probabilities proportional to their cost,
/// and keeps the one that lowers the total cost most. A row's cost is its weighted squared distance to the nearest center so far.
/// </summary>
/// <remarks>
/// Each new center is then moved to the mean of its nearest rows. A center that sits exactly on a row gets that row's whole membership, and
/// with a large fuzzifier or many features it may never leave.
/// </remarks>
internal sealed class GreedySeeder
{
    // The maximum number of candidate rows that Extend draws.
    private const int ExtensionDraws = 8;

    // The maximum number of rows that FindGainAtDistantRows compares.
    private const int DistantCandidates = 16;

    private readonly HeldRows _rows;
    private readonly RowBlock[] _blocks;
    private readonly PassRunner _runner;
    private readonly Matrix _mean;
    private readonly int _count;
    private readonly double? _noiseDistanceSquared;
    private readonly int _candidateCount;
    private readonly Panel _distances;

    // For each block, a column of its rows' squared distances to the nearest center so far, and the total cost of its rows.
    private readonly Panel _nearest;
    private readonly double[] _blockCosts;

    /// <summary>Prepares to place centers among the given rows.</summary>
    /// <param name="rows">The rows, in memory.</param>
    /// <param name="count">The number of centers.</param>
    /// <param name="runner">Runs the passes.</param>
    /// <param name="noiseDistanceSquared">
    /// A cap on a row's squared distance, or null for none. With it, an outlier is no more likely to become a seed than any other row that
    /// is far from all centers.
    /// </param>
    public GreedySeeder(HeldRows rows, int count, PassRunner runner, double? noiseDistanceSquared = null)
    {
        (_rows, _blocks, _runner, _count, _noiseDistanceSquared) = (rows, [.. rows.Blocks], runner, count, noiseDistanceSquared);
        _mean = RowMean.Of(rows, runner);
        // Greedy k-means++ usually tries 2 + ln(count) candidates. The distance kernel computes whole groups, so that is rounded up.
        _candidateCount = PackedPoints.Pad(2 + (int)Math.Log(count));
        _distances = Panel.Aligned(Math.Max(_candidateCount, PackedPoints.Pad(count)));
        _nearest = Panel.Aligned(_blocks.Length);
        _blockCosts = new double[_blocks.Length];
    }

    /// <summary>Places all the centers for one restart (clusters x features).</summary>
    public Matrix Seed(Random random)
    {
        var centers = new Matrix(_count, _rows.Dimensions);
        SetCostsToWeights();
        DrawRow(random, centers[0]);
        ClearCenters();
        if (_noiseDistanceSquared is not null)
        {
            // A first center that fell among the noise would stay there, so it too is chosen as the best of several candidates.
            // Adding an empty set of centers only recomputes the costs, with every row at the noise distance.
            AddCenters(new(0, _rows.Dimensions));
            DrawBestRow(_candidateCount, random, centers[0]);
        }

        for (int c = 1; c < _count; c++)
        {
            AddCenters(centers.SelectRows([c - 1]));
            DrawBestRow(_candidateCount, random, centers[c]);
        }

        return NearestCenterStatistics.MoveToMeans(centers, _rows, _runner, _noiseDistanceSquared);
    }

    /// <summary>
    /// Returns a copy of the centers in which center <paramref name="moved"/> is seeded again, among the rows that are far from the other
    /// centers. There must be at least two centers.
    /// </summary>
    public Matrix Relocate(Matrix centers, int moved, Random random)
    {
        ClearCenters();
        AddCenters(centers.SelectRows([.. Enumerable.Range(0, _count).Where(c => c != moved)]));
        var relocated = centers.Clone();

        // Among hundreds of clusters, one group without a center has only a small share of the total cost. So the number of candidates
        // grows with the number of clusters.
        DrawBestRow(_distances.Columns, random, relocated[moved]);
        NearestCenterStatistics.MoveToMeans(relocated, _rows, _runner, _noiseDistanceSquared)[moved].CopyTo(relocated[moved]);
        return relocated;
    }

    /// <summary>
    /// Returns a copy of the centers with one more, seeded among the rows that are far from them. There must be fewer centers than the
    /// count given to the constructor.
    /// </summary>
    public Matrix Extend(Matrix centers, Random random)
    {
        ClearCenters();
        AddCenters(centers);
        var extended = new Matrix(centers.Rows + 1, centers.Columns);
        centers.Values.CopyTo(extended.Values, 0);
        DrawBestRow(Math.Min(ExtensionDraws, _distances.Columns), random, extended[centers.Rows]);
        NearestCenterStatistics.MoveToMeans(extended, _rows, _runner, _noiseDistanceSquared)[centers.Rows].CopyTo(extended[centers.Rows]);
        return extended;
    }

    /// <summary>Returns the largest share of the cost that one more center saves on one of the rows farthest from the given ones.</summary>
    public double FindGainAtDistantRows(Matrix centers)
    {
        ClearCenters();
        AddCenters(centers);
        var farthest = _blocks.SelectMany((block, b) => Enumerable.Range(0, block.Count).Select(i => (Block: b, Row: i)))
            .OrderByDescending(each => _nearest[each.Row, each.Block]).Take(Math.Min(DistantCandidates, _distances.Columns)).ToArray();
        var candidates = _mean.SelectRows(new int[farthest.Length]);
        foreach (var (k, (block, row)) in farthest.Index())
            _blocks[block].CopyObserved(row, candidates[k]);
        return 1 - (ComputeCosts(candidates).Min() / _blockCosts.Sum());
    }

    private void ClearCenters() => _nearest.Values.Fill((float?)_noiseDistanceSquared ?? float.MaxValue);

    /// <summary>Makes the following draws proportional to the rows' weights alone.</summary>
    private void SetCostsToWeights()
    {
        _nearest.Values.Fill(1);
        for (int b = 0; b < _blocks.Length; b++)
            _blockCosts[b] = Cost(b, _nearest.Column(b));
    }

    /// <summary>Updates each row's distance to its nearest center, and the costs, for these additional centers.</summary>
    private void AddCenters(Matrix centers)
    {
        var points = new PackedPoints(centers);
        for (int b = 0; b < _blocks.Length; b++)
        {
            _blocks[b].ComputeDistances(points, _distances);
            var nearest = _nearest.Column(b)[.._blocks[b].Count];
            for (int c = 0; c < points.Count; c++)
                TensorPrimitives.Min(nearest, _distances.Column(c)[..nearest.Length], nearest);
            _blockCosts[b] = Cost(b, nearest);
        }

        // Rows that differ only in which values they lack can all be at distance 0 before every center is placed.
        if (_blockCosts.Sum() == 0)
            SetCostsToWeights();
    }

    /// <summary>Draws candidate rows, and writes the one that would lower the total cost most as a center.</summary>
    private void DrawBestRow(int draws, Random random, Span<double> destination)
    {
        _runner.Cancellation.ThrowIfCancellationRequested();
        var candidates = new Matrix(draws, _rows.Dimensions);
        for (int k = 0; k < draws; k++)
            DrawRow(random, candidates[k]);

        double[] costs = ComputeCosts(candidates);
        candidates[Array.IndexOf(costs, costs.Min())].CopyTo(destination);
    }

    /// <summary>Returns, for each candidate, the total cost if it became a center too.</summary>
    private double[] ComputeCosts(Matrix candidates)
    {
        var points = new PackedPoints(candidates);
        var costs = new double[candidates.Rows];
        for (int b = 0; b < _blocks.Length; b++)
        {
            _blocks[b].ComputeDistances(points, _distances);
            for (int k = 0; k < costs.Length; k++)
            {
                var distances = _distances.Column(k)[.._blocks[b].Count];
                TensorPrimitives.Min(distances, _nearest.Column(b)[..distances.Length], distances);
                costs[k] += Cost(b, distances);
            }
        }

        return costs;
    }

    /// <summary>Draws a row with probability proportional to its cost, and fills in its missing values from the mean.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void DrawRow(Random random, Span<double> destination)
    {
        // Rounding can leave part of the target over after the last row. The last row with a positive cost is then chosen.
        double target = random.NextDouble() * _blockCosts.Sum();
        int block = 0, row = 0, lastBlock = Array.FindLastIndex(_blockCosts, cost => cost > 0);
        for (; block < lastBlock && target >= _blockCosts[block]; block++)
            target -= _blockCosts[block];

        ReadOnlySpan<float> weights = _blocks[block].Weights.Values, nearest = _nearest.Column(block);
        for (int i = 0; i < _blocks[block].Count && target >= 0; i++)
        {
            double cost = (double)weights[i] * nearest[i];
            row = cost > 0 ? i : row;
            target -= cost;
        }

        _mean[0].CopyTo(destination);
        _blocks[block].CopyObserved(row, destination);
    }

    private double Cost(int block, ReadOnlySpan<float> distances)
    {
        int count = _blocks[block].Count;
        return TensorPrimitives.Dot(_blocks[block].Weights.Values[..count], distances[..count]);
    }
}
