using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>An alternating algorithm, with the way to start it and the way to read its parameters as clusters.</summary>
/// <typeparam name="TParameters">The parameters of a solution, in working units.</typeparam>
internal interface IClusteringAlgorithm<TParameters> : IAlternatingAlgorithm<TParameters>
{
    IStartStrategy<TParameters> Starts { get; }

    /// <summary>The <see cref="NearestCenterStatistics.Contrast"/> below which the memberships hardly tell two centers apart.</summary>
    double LeastContrast { get; }

    /// <summary>The centers (clusters x features), without that of a noise cluster.</summary>
    Matrix GetCenters(TParameters parameters);

    /// <summary>The dissimilarities by which a row gets its label.</summary>
    Dissimilarities CreateDissimilarities(TParameters parameters);

    /// <summary>Converts an objective from an update to the units that the user sees.</summary>
    double ToOriginalUnits(double objective, WorkingUnits units);

    /// <summary>An accelerator for one run to convergence, or null for plain iterations.</summary>
    IAccelerator<TParameters>? CreateAccelerator() => null;
}
