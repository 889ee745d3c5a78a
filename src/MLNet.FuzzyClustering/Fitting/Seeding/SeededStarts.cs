using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Seeding;

/// <summary>
/// The usual start strategy, which runs a <see cref="StartSearch{T}"/> on the sample. A subclass says where seeds are placed and how the
/// resulting runs are ranked.
/// </summary>
/// <typeparam name="T">The parameters of a solution, in working units.</typeparam>
internal abstract class SeededStarts<T>(IClusteringAlgorithm<T> algorithm) : IStartStrategy<T>
{
    public IClusteringAlgorithm<T> Algorithm => algorithm;

    public abstract T FromCenters(Matrix centers);

    public virtual T FromPrevious(PreviousFit previous) => FromCenters(previous.Centers);

    public OptimizationRun<T> Search(FitContext context, RowSet nextRows) => new StartSearch<T>(context, this, context.Sample).Run();

    /// <summary>Returns the coordinate systems in which to place seeds. The restarts use them in turn.</summary>
    public abstract IEnumerable<SeedingSpace<T>> GetSeedingSpaces(HeldRows sample);

    /// <summary>Returns additional coordinate systems to try, derived from the best solution so far.</summary>
    public virtual IEnumerable<SeedingSpace<T>> GetSeedingSpacesSuggestedBy(T best) => [];

    /// <summary>
    /// Returns the amount added to a run's objective for ranking. It cancels the gain from clusters that have collapsed onto a few rows.
    /// </summary>
    public virtual double DegeneracyPenalty(T parameters) => 0;
}
