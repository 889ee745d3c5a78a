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

    public OptimizationRun<T> Search(FitContext context, RowSet nextRows) => new StartSearch<T>(context, this, context.Sample).Run();

    /// <summary>The coordinates in which to place seeds. The restarts use them in turn.</summary>
    public abstract IEnumerable<SeedingSpace<T>> GetSeedingSpaces(HeldRows sample);

    /// <summary>Further coordinates to try, which the best solution so far suggests.</summary>
    public virtual IEnumerable<SeedingSpace<T>> GetSeedingSpacesSuggestedBy(T best) => [];

    /// <summary>What is added to a run's objective for ranking, to undo the gain of clusters that have collapsed onto a few rows.</summary>
    public virtual double DegeneracyPenalty(T parameters) => 0;
}
