using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Diagnostics;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Fitting;

/// <summary>A finished run.</summary>
/// <param name="Algorithm">The algorithm that ran.</param>
/// <param name="Run">The run.</param>
/// <param name="Order">For each label in turn, the run's cluster that gets it.</param>
/// <param name="NearestRows">The rows that each of the run's clusters gets.</param>
/// <param name="Health">The run's clusters that are not sound.</param>
internal sealed record Solution<TParameters>(
    IClusteringAlgorithm<TParameters> Algorithm, OptimizationRun<TParameters> Run, int[] Order, NearestCenterStatistics NearestRows, CenterHealth Health)
{
    public TParameters Parameters => Run.Parameters;

    /// <summary>The centers by label, in the user's units.</summary>
    public Matrix GetCenters(WorkingUnits units) => units.ToOriginal(Algorithm.GetCenters(Parameters).SelectRows(Order));

    /// <summary>Whether each center is within the largest cluster's radius of its start, or a tenth of the way to the next start.</summary>
    public bool StaysNear(Matrix start)
    {
        var centers = Algorithm.GetCenters(Parameters);
        return Order.All(c => TensorPrimitives.Distance<double>(centers[c], start[c])
            <= Math.Max(NearestRows.Radius(Order[0]), Order.Where(other => other != c).Min(other => start.Distance(c, other)) / 10));
    }

    /// <summary>Names some of the run's clusters as the user knows them: "clusters 2, 5".</summary>
    public MessageText Name(IEnumerable<int> clusters) => Mention.Clusters([.. clusters.Select(c => Array.IndexOf(Order, c) + 1).Order()]);
}

/// <summary>Makes a <see cref="Solution{TParameters}"/>.</summary>
internal static class Solution
{
    /// <summary>Numbers and checks the clusters of a run, on the rows that it ran on.</summary>
    /// <param name="context">The fit in progress.</param>
    /// <param name="algorithm">The algorithm that ran.</param>
    /// <param name="run">The run.</param>
    /// <param name="dissimilarities">Those by which rows are assigned to clusters, or null for the algorithm's own.</param>
    public static Solution<T> Of<T>(
        FitContext context, IClusteringAlgorithm<T> algorithm, OptimizationRun<T> run, Dissimilarities? dissimilarities = null)
    {
        var centers = algorithm.GetCenters(run.Parameters);
        var nearest = NearestCenterStatistics.Compute(
            dissimilarities ?? algorithm.CreateDissimilarities(run.Parameters), run.Rows, context.Runner);
        int[] order = context.Settings.InitialCenters is null
            ? ClusterOrder.BySize(centers, nearest)
            : [.. Enumerable.Range(0, centers.Rows)];
        return new(algorithm, run, order, nearest, CenterHealth.Of(centers, nearest, algorithm.LeastContrast));
    }
}
