using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Seeding;

/// <summary>
/// Finds the most promising start on a sample. It takes the best of several restarts, and then improves that by relocating its least
/// useful centers.
/// </summary>
/// <param name="context">The fit in progress.</param>
/// <param name="strategy">Says where seeds are placed and how runs are ranked.</param>
/// <param name="sample">The context's sample, or a projection of it.</param>
internal sealed class StartSearch<T>(FitContext context, SeededStarts<T> strategy, HeldRows sample)
{
    // Relocation tries this many of the least useful centers.
    private const int RelocationCandidates = 4;

    private int Clusters => context.Settings.Clusters;

    /// <summary>Returns the best run, which has been iterated only far enough to be ranked.</summary>
    public OptimizationRun<T> Run()
    {
        int restarts = Clusters == 1 ? 1 : context.Settings.Restarts;
        Seeding[] seedings = [.. strategy.GetSeedingSpaces(sample).Take(restarts).Select(CreateSeeding)];
        var best = Enumerable.Range(0, restarts).Select(restart => Restart(seedings[restart % seedings.Length]))
            .MinBy(candidate => candidate.PenalizedObjective)!;
        return (Clusters == 1 ? best : Improve(best)).Run;
    }

    /// <summary>Does the same from centers that were found in another way, without restarts. There must be at least two.</summary>
    public OptimizationRun<T> RunFrom(Matrix centers) =>
        Improve(RunFrom(CreateSeeding(strategy.GetSeedingSpaces(sample).First()), centers)).Run;

    /// <summary>
    /// Repeatedly moves one of the least useful centers, and keeps the move if it lowers the objective. With many clusters, nearly every
    /// seeding leaves two centers in one group of rows and one center between two other groups, and no iteration carries a center across
    /// the gap.
    /// </summary>
    /// <remarks>Before each move it tries a restart in any seeding space that the solution suggests.</remarks>
    private Candidate Improve(Candidate best)
    {
        for (int moves = 0; moves < Clusters; moves++)
        {
            var current = best;
            var better = strategy.GetSeedingSpacesSuggestedBy(current.Run.Parameters).Select(space => Restart(CreateSeeding(space)))
                .Concat(ProposeMoves(current).Select(centers => RunFrom(current.Seeding, centers)))
                .FirstOrDefault(candidate =>
                    Relocation.IsWorthKeeping(candidate.PenalizedObjective, current.PenalizedObjective, current.Run.Magnitude));
            if (better is null)
                break;
            best = better;
        }

        return best;
    }

    /// <summary>
    /// Proposes two moves for each of the least useful centers: one that splits a large cluster, and one to distant rows, which a split can
    /// miss.
    /// </summary>
    private IEnumerable<Matrix> ProposeMoves(Candidate best)
    {
        var (space, seeder) = best.Seeding;
        var centers = space.ToCenters(best.Run.Parameters);
        var nearest = NearestCenterStatistics.Compute(
            strategy.Algorithm.CreateDissimilarities(best.Run.Parameters), sample, context.Runner);
        var splits = new ClusterSplits(centers, space.Rows, space.NoiseDistanceSquared, context.Random, context.Runner);
        foreach (int moved in Enumerable.Range(0, centers.Rows).OrderBy(nearest.RemovalCost).Take(RelocationCandidates))
        {
            yield return splits.Relocate(moved);
            yield return seeder.Relocate(centers, moved, context.Random);
        }
    }

    private Seeding CreateSeeding(SeedingSpace<T> space) =>
        new(space, new(space.Rows, Clusters, context.Runner, space.NoiseDistanceSquared));

    private Candidate Restart(Seeding seeding) => RunFrom(seeding, seeding.Seeder.Seed(context.Random));

    private Candidate RunFrom(Seeding seeding, Matrix centers)
    {
        var run = context.RunToRankingTolerance(strategy.Algorithm, seeding.Space.ToParameters(centers), sample);
        return new(seeding, run, run.Objective + strategy.DegeneracyPenalty(run.Parameters));
    }

    /// <summary>A seeding space with the seeder that places centers in it.</summary>
    private sealed record Seeding(SeedingSpace<T> Space, GreedySeeder Seeder);

    /// <summary>A run with the seeding space that it started in. The candidate with the lowest penalized objective is best.</summary>
    private sealed record Candidate(Seeding Seeding, OptimizationRun<T> Run, double PenalizedObjective);
}
