using MLNet.FuzzyClustering.Fitting.Diagnostics;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Selection.Sweeps;

namespace MLNet.FuzzyClustering.Selection.Auto;

/// <summary>Starts that give a center to each <see cref="OutlyingGroup"/> that a trial has left without one.</summary>
internal sealed class OutlyingGroupStarts(TrialSample sample, PassRunner runner)
{
    // A start replaces a trial that is this much tighter, too. That trial has the groups by a luck that the last fit may not have.
    private const double Leeway = 1.01;

    private readonly Dictionary<int, (Matrix Centers, double Scatter)> _starts = [];

    /// <summary>The centers in the user's units, or null if this count starts as usual.</summary>
    public double[][]? this[int count] => _starts.TryGetValue(count, out var start)
        ? [.. sample.Units.ToOriginal(start.Centers).AsReadOnly().Select(center => center.ToArray())]
        : null;

    /// <summary>
    /// Adds a trial's groups to its centers one by one, and keeps the tightest start for each count. The trials below the best are
    /// used too, since the best may have cut up large clusters before it spared a center for a group.
    /// </summary>
    /// <returns>The counts that have a start.</returns>
    public IEnumerable<int> Find(IEnumerable<CompletedClusterTrial> trials, int bestCount, CountRange range)
    {
        if (sample.IsProjected)
            return [];
        var fitted = trials.ToDictionary(
            trial => trial.NumberOfClusters, trial => sample.Units.ToWorking(trial.ClusteringModel!.CenterMatrix));
        foreach (var first in fitted.Where(trial => trial.Key <= bestCount).Select(trial => trial.Value))
        {
            var centers = first;
            foreach (var group in OutlyingGroup.Find(first, sample.Rows, runner.Cancellation))
            {
                (centers, double scatter) = DropEmptyCenters(new(centers.Rows + 1, centers.Columns, [.. centers.Values, .. group.Mean]));
                double toBeat = _starts.TryGetValue(centers.Rows, out var earlier) ? earlier.Scatter
                    : fitted.TryGetValue(centers.Rows, out var rival) ? Leeway * DropEmptyCenters(rival).Scatter
                    : double.PositiveInfinity;
                if (scatter < toBeat && centers.Rows >= range.First && centers.Rows <= range.Limit)
                    _starts[centers.Rows] = (centers, scatter);
            }
        }

        return _starts.Keys.Order();
    }

    /// <summary>The centers that are some row's nearest, and the rows' scatter about them.</summary>
    private (Matrix Centers, double Scatter) DropEmptyCenters(Matrix centers)
    {
        var cells = NearestCenterStatistics.Compute(centers, sample.Rows, runner);
        int[] used = [.. Enumerable.Range(0, centers.Rows).Where(c => cells.Weight(c) > 0)];
        return (centers.SelectRows(used), used.Sum(c => cells.Weight(c) * cells.Radius(c) * cells.Radius(c)));
    }
}
