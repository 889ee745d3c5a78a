using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Seeding;

/// <summary>Finds the most promising start on a sample: restarts, and then relocation of the best one's least useful centers.</summary>
/// <param name="algorithm">The algorithm.</param>
/// <param name="sample">The rows, in memory.</param>
/// <param name="clusters">The number of clusters.</param>
/// <param name="random">The source of chance.</param>
/// <param name="runner">Runs the passes.</param>
/// <param name="descend">Takes a start far enough to be ranked.</param>
internal sealed class StartSearch<T>(
    IAlternatingAlgorithm<T> algorithm, HeldRows sample, int clusters, Random random, PassRunner runner, Func<T, OptimizationRun<T>> descend)
{
    // Relocation stops when moving none of this many centers lowers the objective by this share.
    private const int RelocationCandidates = 4;
    private const double RelocationGain = 1e-4;

    public OptimizationRun<T> Run(int restarts)
    {
        int tries = clusters == 1 ? 1 : restarts;
        Seeding[] seedings = [.. algorithm.GetViews(sample).Take(tries).Select(Prepare)];
        var best = Enumerable.Range(0, tries).Select(restart => Seed(seedings[restart % seedings.Length])).MinBy(next => next.Rank)!;
        return (clusters == 1 ? best : Improve(best)).Descent;
    }

    /// <summary>
    /// With many clusters nearly every seeding leaves two centers in one group of rows and one center between two others, and
    /// no iteration carries a center across the gap. So move the center that would be missed least, and keep the move if it pays.
    /// </summary>
    /// <remarks>Before that come fresh seeds in any views that the solution suggests.</remarks>
    private Candidate Improve(Candidate best)
    {
        for (int moves = 0; moves < clusters; moves++)
        {
            var (current, target) = (best, best.Rank - (RelocationGain * best.Descent.Magnitude));
            var better = algorithm.GetViewsAfter(current.Descent.Parameters).Select(view => Seed(Prepare(view)))
                .Concat(ProposeMoves(current).Select(centers => Try(current.Seeding, centers))).FirstOrDefault(next => next.Rank < target);
            if (better is null)
                break;
            best = better;
        }

        return best;
    }

    /// <summary>Each of the least useful centers goes into a split of a large cell, or else to far rows, which a split can miss.</summary>
    private IEnumerable<Matrix> ProposeMoves(Candidate best)
    {
        var (view, seeder) = best.Seeding;
        var centers = view.ToCenters(best.Descent.Parameters);
        var cells = NearestCenterStatistics.Compute(algorithm.CreateDissimilarities(best.Descent.Parameters), sample, runner);
        var splits = new ClusterSplits(centers, view.Rows, view.NoiseDistanceSquared, random, runner);
        foreach (int moved in Enumerable.Range(0, centers.Rows).OrderBy(cells.RemovalCost).Take(RelocationCandidates))
        {
            yield return splits.Relocate(moved);
            yield return seeder.Relocate(centers, moved, random);
        }
    }

    private Seeding Prepare(SeedingSpace<T> view) => new(view, new(view.Rows, clusters, runner, view.NoiseDistanceSquared));

    private Candidate Seed(Seeding seeding) => Try(seeding, seeding.Seeder.Seed(random));

    private Candidate Try(Seeding seeding, Matrix centers)
    {
        var descent = descend(seeding.View.ToParameters(centers));
        return new(seeding, descent, descent.Objective + algorithm.DegeneracyPenalty(descent.Parameters));
    }

    private sealed record Seeding(SeedingSpace<T> View, GreedySeeder Seeder);

    /// <summary>A run, and where it was seeded. The lowest rank is best.</summary>
    private sealed record Candidate(Seeding Seeding, OptimizationRun<T> Descent, double Rank);
}
