using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>What an algorithm supplies to the shared loop: a pass and an update. Everything is in working units.</summary>
/// <typeparam name="TParameters">The parameters of a solution, which are never changed once made.</typeparam>
internal interface IAlternatingAlgorithm<TParameters>
{
    /// <summary>The <see cref="NearestCenterStatistics.Contrast"/> below which the algorithm's memberships hardly tell two centers apart.</summary>
    double LeastContrast { get; }

    /// <summary>A Euclidean algorithm whose solution in a <see cref="Subspace"/> is this one's start on sparse rows.</summary>
    IAlternatingAlgorithm<Matrix>? Guide => null;

    /// <summary>An accelerator for one run to convergence, or null for plain iterations.</summary>
    IAccelerator<TParameters>? CreateAccelerator() => null;

    /// <summary>The parameters to begin from, given the user's initial centers.</summary>
    TParameters Start(Matrix centers);

    /// <summary>Where to place seeds. Restarts take the views in turn.</summary>
    IEnumerable<SeedingSpace<TParameters>> GetViews(HeldRows sample);

    /// <summary>Further places for seeds, which the best solution so far suggests.</summary>
    IEnumerable<SeedingSpace<TParameters>> GetViewsAfter(TParameters best);

    /// <summary>The centers, without that of a noise cluster.</summary>
    Matrix GetCenters(TParameters parameters);

    Dissimilarities CreateDissimilarities(TParameters parameters);

    Pass CreatePass(TParameters parameters, RowSet rows);

    /// <summary>Reads the statistics that the pass for <paramref name="parameters"/> gave on <paramref name="rows"/>.</summary>
    Update<TParameters> Update(TParameters parameters, RowSet rows, double[] statistics);

    /// <summary>The part of the objective's fall that comes from fitting too few rows. It is added back when starts are ranked.</summary>
    double DegeneracyPenalty(TParameters parameters);

    /// <summary>An objective from <see cref="Update"/>, as the user sees it.</summary>
    double ToOriginalUnits(double objective, WorkingUnits units);
}

/// <param name="Objective">The value to minimize, at the parameters that the pass ran with.</param>
/// <param name="Magnitude">What a difference in the objective is large or small beside. A logarithm's own size does not say.</param>
/// <param name="Next">The new parameters.</param>
/// <param name="Change">
/// How far they are from the old, relative to the size of a cluster. It is 0 within rounding, and infinite while a schedule runs.
/// </param>
internal readonly record struct Update<TParameters>(double Objective, double Magnitude, TParameters Next, double Change);
