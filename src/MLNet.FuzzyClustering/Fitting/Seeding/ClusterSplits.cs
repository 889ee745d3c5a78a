using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Seeding;

/// <summary>
/// For each center, the two means that its nearest rows would have if the cluster were split, and the gain from that split.
/// <see cref="StartSearch{T}"/> uses them to relocate centers.
/// </summary>
/// <remarks>
/// With many features, a row is farther from the rest of its group than a center between two groups is, so a center placed on a row
/// attracts no other rows. A split finds the two groups with any number of features.
/// </remarks>
internal sealed class ClusterSplits
{
    // The two halves start on opposite sides of the center, in a random direction, with an offset of up to this share of the cluster's
    // radius. Means weighted by margin then turn them toward the cluster's longest axis, as a power iteration does. Plain means would stop
    // as soon as no row changes sides.
    private const double InitialOffsetShare = 0.1;
    private const int PowerIterations = 6;

    private readonly Matrix _centers;

    // Rows 2c and 2c + 1 are the means of the two halves of cluster c.
    private readonly Matrix _halves;
    private readonly double[] _gains;
    private readonly NearestCenterStatistics _nearestRows;

    /// <summary>
    /// Splits every cluster in two, which takes several passes over the rows. The centers (clusters x features) are in the coordinates of
    /// the rows. A row beyond <paramref name="noiseDistanceSquared"/> from every center or half is noise, and is ignored.
    /// </summary>
    public ClusterSplits(Matrix centers, RowSet rows, double? noiseDistanceSquared, Random random, PassRunner runner)
    {
        _nearestRows = NearestCenterStatistics.Compute(centers, rows, runner, noiseDistanceSquared);
        (_centers, _halves) = (centers, new(2 * centers.Rows, centers.Columns));
        for (int c = 0; c < centers.Rows; c++)
        {
            double length = InitialOffsetShare * _nearestRows.Radius(c) / Math.Sqrt(centers.Columns);
            for (int j = 0; j < centers.Columns; j++)
            {
                double offset = length * ((2 * random.NextDouble()) - 1);
                (_halves[2 * c][j], _halves[(2 * c) + 1][j]) = (centers[c][j] + offset, centers[c][j] - offset);
            }
        }

        for (int step = 0; step < PowerIterations; step++)
            _halves = NearestCenterStatistics.MoveToMeans(_halves, rows, runner, noiseDistanceSquared, byMargin: true);
        _halves = NearestCenterStatistics.MoveToMeans(_halves, rows, runner, noiseDistanceSquared);

        var nearestToHalves = NearestCenterStatistics.Compute(_halves, rows, runner, noiseDistanceSquared);
        _gains = [.. Enumerable.Range(0, centers.Rows).Select(c => WardDistance(nearestToHalves, 2 * c, (2 * c) + 1))];
    }

    /// <summary>
    /// Returns a copy of the centers in which center <paramref name="moved"/> is given up to split the other cluster with the
    /// largest gain. There must be at least two centers.
    /// </summary>
    public Matrix Relocate(int moved) => Relocate([(moved, Enumerable.Range(0, _centers.Rows).Where(c => c != moved).MaxBy(Gain))]);

    /// <summary>Returns a copy of the centers after several such moves, which have no center in common.</summary>
    public Matrix Relocate(IEnumerable<(int Moved, int Split)> moves)
    {
        var relocated = _centers.Clone();
        foreach (var (moved, split) in moves)
        {
            _halves[2 * split].CopyTo(relocated[split]);
            _halves[(2 * split) + 1].CopyTo(relocated[moved]);
        }

        return relocated;
    }

    /// <summary>Returns the decrease in the sum of squares if a cluster is split.</summary>
    public double Gain(int cluster) => _gains[cluster];

    /// <inheritdoc cref="NearestCenterStatistics.RemovalCost"/>
    public double RemovalCost(int cluster) => _nearestRows.RemovalCost(cluster);

    /// <summary>Returns the decrease in the sum of squares when two groups each get their own mean (Ward's distance).</summary>
    private double WardDistance(NearestCenterStatistics nearestRows, int first, int second) =>
        Math.Pow(_halves.Distance(first, second), 2) / ((1 / nearestRows.Weight(first)) + (1 / nearestRows.Weight(second)));
}
