using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Selection.Auto;

/// <summary>Starts that give a center to each <see cref="RemoteGroup"/> that the best trial has left without one.</summary>
internal sealed class RemoteGroupStarts(TrialSample sample, int mostClusters, CancellationToken cancellation)
{
    private readonly Dictionary<int, double[][]> _starts = [];

    /// <summary>The centers in the user's units, or null if this count starts as usual.</summary>
    public double[][]? this[int count] => _starts.GetValueOrDefault(count);

    /// <summary>Makes a start with the trial's centers and the first group, one with the first two, and so on.</summary>
    /// <returns>Their counts.</returns>
    public IEnumerable<int> AddBeside(CompletedClusterTrial best)
    {
        if (sample.IsProjected)
            return [];
        double[][] centers = [.. best.ClusteringModel!.Centers.Select(center => center.ToArray())];
        var groups = RemoteGroup.Find(sample.Units.ToWorking(Matrix.FromRows(centers)), sample.Rows, cancellation);
        foreach (var group in groups.Take(mostClusters - centers.Length))
        {
            centers = [.. centers, sample.Units.ToOriginal(Matrix.FromRows([group.Mean])).Values];
            _starts[centers.Length] = centers;
        }

        return _starts.Keys;
    }
}
