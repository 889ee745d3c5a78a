using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>
/// An alternating algorithm that <see cref="Fitter"/> can fit: it also has a start strategy, and derives centers and labels from its
/// parameters.
/// </summary>
/// <typeparam name="TParameters">The parameters of a solution, in working units.</typeparam>
internal interface IClusteringAlgorithm<TParameters> : IAlternatingAlgorithm<TParameters>
{
    /// <summary>The <see cref="NearestCenterStatistics.Contrast"/> below which the memberships hardly tell two centers apart.</summary>
    double LeastContrast { get; }

    /// <summary>Creates the start strategy for a fit to these rows.</summary>
    IStartStrategy<TParameters> CreateStarts(RowSet rows);

    /// <summary>Returns the centers (clusters x features) in working units. A noise cluster has no center.</summary>
    Matrix GetCenters(TParameters parameters);

    /// <summary>Creates the dissimilarities by which rows are assigned to clusters.</summary>
    Dissimilarities CreateDissimilarities(TParameters parameters);

    /// <summary>Converts an objective from working units to the user's units.</summary>
    double ToUserUnits(double objective, WorkingUnits units);

    /// <summary>Creates an accelerator for one run to convergence, or returns null for plain iterations.</summary>
    IAccelerator<TParameters>? CreateAccelerator(FitContext context) => null;

    /// <summary>Returns the sums that stand in for a finished run's rows in a later update, or null if there is no update.</summary>
    ClusterMemory? Remember(OptimizationRun<TParameters> run, WorkingUnits units) => null;
}
