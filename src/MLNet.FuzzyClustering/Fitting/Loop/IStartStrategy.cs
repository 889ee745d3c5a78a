using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>Decides where an algorithm starts.</summary>
/// <typeparam name="TParameters">The parameters of a solution, in working units.</typeparam>
internal interface IStartStrategy<TParameters>
{
    /// <summary>Builds the parameters to start from, given centers (clusters x features) in working units.</summary>
    TParameters FromCenters(Matrix centers);

    /// <summary>Builds the parameters of the previous model, which has as many clusters as this fit.</summary>
    TParameters FromPrevious(PreviousFit previous) => FromCenters(previous.Centers);

    /// <summary>Searches for the most promising start, and returns its run, which has not converged yet.</summary>
    /// <param name="context">The fit in progress.</param>
    /// <param name="nextRows">
    /// The rows on which the caller will continue. The result is a run either on these or on the sample.
    /// </param>
    OptimizationRun<TParameters> Search(FitContext context, RowSet nextRows);
}
