using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Fitting;

/// <summary>What an algorithm supplies to the shared loop: a pass and an update. Everything is in working units.</summary>
/// <typeparam name="TParameters">The parameters of a solution, which are never changed once made.</typeparam>
internal interface IAlternatingAlgorithm<TParameters>
{
    /// <summary>The <see cref="Cells.Contrast"/> below which the algorithm's memberships hardly tell two centers apart.</summary>
    double LeastContrast { get; }

    /// <summary>The parameters to begin from, given a center in each row.</summary>
    TParameters Start(Matrix centers);

    Matrix GetCenters(TParameters parameters);

    Pass CreatePass(TParameters parameters, RowSet rows);

    /// <summary>Reads the statistics that the pass for <paramref name="parameters"/> gave on <paramref name="rows"/>.</summary>
    Update<TParameters> Update(TParameters parameters, RowSet rows, double[] statistics);

    /// <summary>An objective from <see cref="Update"/>, as the user sees it.</summary>
    double ToOriginalUnits(double objective, WorkingUnits units);
}

/// <param name="Objective">The value to minimize, at the parameters that the pass ran with.</param>
/// <param name="Next">The new parameters.</param>
/// <param name="Change">How far they are from the old, relative to the size of a cluster. It is 0 within rounding.</param>
internal readonly record struct Update<TParameters>(double Objective, TParameters Next, double Change);
