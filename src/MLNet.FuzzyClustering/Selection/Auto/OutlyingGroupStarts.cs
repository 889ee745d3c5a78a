using MLNet.FuzzyClustering.Fitting.Diagnostics;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Selection.Sweeps;

namespace MLNet.FuzzyClustering.Selection.Auto;

/// <summary>
/// Builds starts (initial centers) that give a center to each <see cref="OutlyingGroup"/> that a trial has left without one.
/// <see cref="AutoFuzzyCMeansTrainer"/> repeats trials from these starts, and uses the best count's start for its final fit.
/// </summary>
internal sealed class OutlyingGroupStarts(TrialSample sample, PassRunner runner)
{
    // A start replaces a trial even if its scatter is larger than the trial's, by up to this factor. Such a trial found the groups by luck,
    // which the final fit may not have.
    private const double ScatterTolerance = 1.01;

    // The best start so far for each count, in working units.
    private readonly Dictionary<int, (Matrix Centers, double Scatter)> _starts = [];

    /// <summary>The start for a count (clusters x features, in the user's units), or null if that count is seeded as usual.</summary>
    public double[][]? this[int count] => _starts.TryGetValue(count, out var start)
        ? [.. sample.Units.ToUserUnits(start.Centers).AsReadOnly().Select(center => center.ToArray())]
        : null;

    /// <summary>
    /// Adds each trial's outlying groups to its centers one by one, and keeps the start with the least scatter for each count. It uses the
    /// best trial and also those with fewer clusters, since the best may have split large clusters before it gave a center to a group.
    /// </summary>
    /// <returns>The counts that have a start, in ascending order.</returns>
    public IEnumerable<int> Find(IEnumerable<CompletedClusterTrial> trials, int bestCount, CountRange range)
    {
        if (sample is { IsProjected: true, IsWide: false })
            return [];
        var fitted = trials.ToDictionary(
            trial => trial.NumberOfClusters, trial => sample.Units.ToWorking(trial.ClusteringModel!.CenterMatrix));
        foreach (var first in fitted.Where(trial => trial.Key <= bestCount).Select(trial => trial.Value))
        {
            var centers = first;
            foreach (var group in OutlyingGroup.Find(first, sample.Rows, runner.Cancellation))
            {
                (centers, double scatter) = DropEmptyCenters(new(centers.Rows + 1, centers.Columns, [.. centers.Values, .. group.Mean]));
                double scatterToBeat = _starts.TryGetValue(centers.Rows, out var earlier) ? earlier.Scatter
                    : fitted.TryGetValue(centers.Rows, out var trialCenters) ? ScatterTolerance * DropEmptyCenters(trialCenters).Scatter
                    : double.PositiveInfinity;
                if (scatter < scatterToBeat && centers.Rows >= range.First && centers.Rows <= range.Limit)
                    _starts[centers.Rows] = (centers, scatter);
            }
        }

        return _starts.Keys.Order();
    }

    /// <summary>
    /// Returns the centers that are nearest to at least one row, and the weighted sum of the rows' squared distances to their nearest
    /// centers. Both are in working units.
    /// </summary>
    private (Matrix Centers, double Scatter) DropEmptyCenters(Matrix centers)
    {
        var nearest = NearestCenterStatistics.Compute(centers, sample.Rows, runner);
        int[] used = [.. Enumerable.Range(0, centers.Rows).Where(c => nearest.Weight(c) > 0)];
        return (centers.SelectRows(used), used.Sum(c => nearest.Weight(c) * nearest.Radius(c) * nearest.Radius(c)));
    }
}
