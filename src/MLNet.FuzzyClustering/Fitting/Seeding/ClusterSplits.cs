using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Seeding;

/// <summary>For each center, the two means that its rows would fall to if it were split, and what that would gain.</summary>
/// <remarks>
/// With many features a row is further from the rest of its group than a center between two groups is, so a center placed on a
/// row wins no others. A split finds the two groups at any width.
/// </remarks>
internal sealed class ClusterSplits
{
    // The halves start this share of the cell's radius from its center, in a random direction. Means weighted by margin
    // then turn them toward the cell's longest axis, as a power iteration does. Plain means would stop wherever no row changes sides.
    private const double Nudge = 0.1;
    private const int TurningSteps = 6;

    private readonly Matrix _centers;
    private readonly Matrix _halves;
    private readonly double[] _gains;

    public ClusterSplits(Matrix centers, RowSet rows, double? noiseDistanceSquared, Random random, PassRunner runner)
    {
        var cells = NearestCenterStatistics.Compute(centers, rows, runner, noiseDistanceSquared);
        (_centers, _halves) = (centers, new(2 * centers.Rows, centers.Columns));
        for (int c = 0; c < centers.Rows; c++)
        {
            double length = Nudge * cells.Radius(c) / Math.Sqrt(centers.Columns);
            for (int j = 0; j < centers.Columns; j++)
            {
                double offset = length * ((2 * random.NextDouble()) - 1);
                (_halves[2 * c][j], _halves[(2 * c) + 1][j]) = (centers[c][j] + offset, centers[c][j] - offset);
            }
        }

        for (int step = 0; step < TurningSteps; step++)
            _halves = NearestCenterStatistics.MoveToMeans(_halves, rows, runner, noiseDistanceSquared, byMargin: true);
        _halves = NearestCenterStatistics.MoveToMeans(_halves, rows, runner, noiseDistanceSquared);

        var halfCells = NearestCenterStatistics.Compute(_halves, rows, runner, noiseDistanceSquared);
        _gains = [.. Enumerable.Range(0, centers.Rows).Select(c => Gain(halfCells, 2 * c, (2 * c) + 1))];
    }

    /// <summary>A copy of two or more centers, in which one has been given up in order to split the most deserving other.</summary>
    public Matrix Relocate(int moved)
    {
        int split = Enumerable.Range(0, _centers.Rows).Where(c => c != moved).MaxBy(c => _gains[c]);
        var relocated = _centers.Clone();
        _halves[2 * split].CopyTo(relocated[split]);
        _halves[(2 * split) + 1].CopyTo(relocated[moved]);
        return relocated;
    }

    /// <summary>The fall in the sum of squares when two groups each get their own mean (Ward's distance).</summary>
    private double Gain(NearestCenterStatistics cells, int first, int second) =>
        Math.Pow(_halves.Distance(first, second), 2) / ((1 / cells.Weight(first)) + (1 / cells.Weight(second)));
}
