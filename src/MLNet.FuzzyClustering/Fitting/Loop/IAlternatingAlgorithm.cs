using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>One iteration of alternating optimization: a pass over the rows, and an update from its statistics.</summary>
/// <typeparam name="TParameters">The parameters of a solution, in working units. They are immutable.</typeparam>
internal interface IAlternatingAlgorithm<TParameters>
{
    /// <summary>Makes the pass that computes the rows' memberships under these parameters, and sums what the update needs.</summary>
    Pass CreatePass(TParameters parameters, RowSet rows);

    /// <summary>Computes the objective and the next parameters from the statistics that the pass summed on these rows.</summary>
    Update<TParameters> Update(TParameters parameters, RowSet rows, double[] statistics);
}

/// <summary>The result of one iteration.</summary>
/// <param name="Objective">The value to minimize, in working units, at the parameters that the pass ran with.</param>
/// <param name="Magnitude">
/// The scale for relative comparisons of objectives. The objective itself cannot serve, because a log-likelihood may be near 0.
/// </param>
/// <param name="Next">The new parameters.</param>
/// <param name="Change">
/// How far the parameters moved, relative to the size of a cluster. It is 0 within rounding, and infinite during annealing.
/// </param>
/// <param name="Weights">The <see cref="ClusterMemory.Weights"/> behind the new parameters, unless those hold them themselves.</param>
internal readonly record struct Update<TParameters>(
    double Objective, double Magnitude, TParameters Next, double Change, Matrix? Weights = null);
