using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Diagnostics;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Fitting;

/// <summary>A finished run with its clusters numbered and checked. A trainer builds its model and its warnings from this.</summary>
/// <param name="Algorithm">The algorithm that ran.</param>
/// <param name="Run">The run, whose own cluster indices are not yet in the order of the labels.</param>
/// <param name="Order">The run's index of the cluster that gets each label: <c>Order[0]</c> is the cluster with label 1.</param>
/// <param name="NearestRows">The statistics of each center's nearest rows, by the run's cluster index.</param>
/// <param name="Health">The centers that are coincident, empty or placed by rounding, by the run's cluster index.</param>
internal sealed record Solution<TParameters>(
    IClusteringAlgorithm<TParameters> Algorithm, OptimizationRun<TParameters> Run, int[] Order, NearestCenterStatistics NearestRows,
    CenterHealth Health)
{
    public TParameters Parameters => Run.Parameters;

    /// <summary>Returns the centers (clusters x features) in the order of their labels, in the user's units.</summary>
    public Matrix GetCenters(WorkingUnits units) => units.ToUserUnits(Algorithm.GetCenters(Parameters).SelectRows(Order));

    /// <summary>
    /// Whether a center has stayed near each row of <paramref name="start"/> (clusters x features, in working units). A center may
    /// have moved by the largest cluster's radius, or by a tenth of the distance from its start to the nearest other start if that is more.
    /// </summary>
    public bool StaysNear(Matrix start)
    {
        var centers = Algorithm.GetCenters(Parameters);
        return Order.All(c => Order.Min(end => TensorPrimitives.Distance<double>(centers[end], start[c]))
            <= Math.Max(NearestRows.Radius(Order[0]), Order.Where(other => other != c).Min(other => start.Distance(c, other)) / 10));
    }

    /// <summary>Formats some of the run's cluster indices for a message, by the labels that the user sees: "clusters 2, 5".</summary>
    public MessageText MentionClusters(IEnumerable<int> clusters) =>
        Mention.Clusters([.. clusters.Select(c => Array.IndexOf(Order, c) + 1).Order()]);
}

/// <summary>Makes a <see cref="Solution{TParameters}"/>.</summary>
internal static class Solution
{
    /// <summary>Numbers and checks the clusters of a run, on the rows that it ran on.</summary>
    /// <param name="context">The fit in progress.</param>
    /// <param name="algorithm">The algorithm that ran.</param>
    /// <param name="run">The run.</param>
    /// <param name="dissimilarities">The dissimilarities by which rows are assigned to clusters, or null for the algorithm's own.</param>
    public static Solution<T> Of<T>(
        FitContext context, IClusteringAlgorithm<T> algorithm, OptimizationRun<T> run, Dissimilarities? dissimilarities = null)
    {
        var centers = algorithm.GetCenters(run.Parameters);
        var nearest = NearestCenterStatistics.Compute(
            dissimilarities ?? algorithm.CreateDissimilarities(run.Parameters), run.Rows, context.Runner);
        int[] order = context.Settings.InitialCenters is null
            ? ClusterOrder.BySize(centers, nearest)
            : [.. Enumerable.Range(0, centers.Rows)];
        order = context.Settings.Known?.Arrange(context.Settings.Known.Clusters, order) ?? order;
        return new(algorithm, run, order, nearest, CenterHealth.Of(centers, nearest, algorithm.LeastContrast));
    }
}
