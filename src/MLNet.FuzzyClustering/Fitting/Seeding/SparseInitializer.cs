using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Seeding;

/// <summary>
/// A start strategy that starts sparse rows from a hard clustering in their principal <see cref="Subspace"/>, because a search among
/// thousands of features hardly moves from its seeds.
/// </summary>
/// <param name="usual">The algorithm's own strategy.</param>
/// <param name="hard">The strategy of the hard Euclidean algorithm that clusters the projected rows.</param>
/// <param name="hasNoiseCluster">Whether outliers are expected. If so, the subspace is computed so that they cannot dominate it.</param>
internal sealed class SparseInitializer(SeededStarts<Matrix> usual, SeededStarts<Matrix> hard, bool hasNoiseCluster)
    : IStartStrategy<Matrix>
{
    public Matrix FromCenters(Matrix centers) => usual.FromCenters(centers);

    public OptimizationRun<Matrix> Search(FitContext context, RowSet nextRows)
    {
        // On first use, the sample and the subspace both draw random numbers, so their order affects the result.
        var (sample, subspace) = (context.Sample, context.GetSubspace(isRobust: hasNoiseCluster));
        var projected = new StartSearch<Matrix>(context, hard, subspace.Project(sample, context.Runner)).Run();
        var fromSubspace = RunOnNextRows(FromCenters(subspace.Lift(projected.Parameters)));

        // If one large feature or outlier may have hidden the other directions, the usual search runs too, and the better start is kept.
        var searched = subspace.IsWellConditioned ? null : RunOnNextRows(usual.Search(context, nextRows).Parameters);
        return searched?.Objective <= fromSubspace.Objective ? searched : fromSubspace;

        OptimizationRun<Matrix> RunOnNextRows(Matrix start) => new(usual.Algorithm, start, nextRows, context.Runner);
    }
}
