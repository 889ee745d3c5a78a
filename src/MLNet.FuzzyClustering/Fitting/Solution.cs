namespace MLNet.FuzzyClustering.Fitting;

/// <summary>A finished run on all rows.</summary>
/// <param name="Algorithm">The algorithm that ran.</param>
/// <param name="Descent">The run.</param>
/// <param name="Order">For each label in turn, the run's cluster that gets it.</param>
/// <param name="Health">The run's clusters that are not sound.</param>
internal sealed record Solution<TParameters>(
    IAlternatingAlgorithm<TParameters> Algorithm, Descent<TParameters> Descent, int[] Order, CenterHealth Health);
