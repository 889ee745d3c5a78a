using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Fitting.Seeding;

/// <summary>Moves centers that would hardly be missed to where they are needed, which no iteration does.</summary>
internal static class Relocation
{
    // A move is kept if it lowers the objective by this share of its magnitude.
    private const double LeastGain = 1e-4;

    // The cost of a removal is overstated, because the other centers then move. So a move is tried if its gain is this share of that.
    private const double LeastGainToCost = 0.7;

    public static bool IsWorthKeeping(double objective, double before, double magnitude) => objective < before - (LeastGain * magnitude);

    /// <summary>
    /// Improves round clusters by moving many centers at once, each into a split that gains more than its removal costs. That takes a few
    /// rounds where moving one center at a time takes dozens.
    /// </summary>
    /// <param name="best">A run of c-means.</param>
    /// <param name="runFrom">Runs it from other centers, on the same rows.</param>
    /// <param name="context">The fit in progress.</param>
    public static OptimizationRun<Matrix> MoveInBatches(
        OptimizationRun<Matrix> best, Func<Matrix, OptimizationRun<Matrix>> runFrom, FitContext context)
    {
        for (int round = 0; round < best.Parameters.Rows; round++)
        {
            var splits = new ClusterSplits(best.Parameters, best.Rows, noiseDistanceSquared: null, context.Random, context.Runner);
            var moves = ListMoves(best.Parameters, splits);

            // If the moves fail together, the more promising half of them is tried.
            var (current, counts) =
                (best, Enumerable.Range(0, 31).Select(halvings => moves.Count >> halvings).TakeWhile(count => count > 0));
            var better = counts.Select(count => runFrom(splits.Relocate(moves.Take(count))))
                .FirstOrDefault(run => IsWorthKeeping(run.Objective, current.Objective, current.Magnitude));
            if (better is null)
                break;
            best = better;
        }

        return best;
    }

    /// <summary>Pairs the least useful centers with the best splits, the most promising pair first.</summary>
    private static List<(int Moved, int Split)> ListMoves(Matrix centers, ClusterSplits splits)
    {
        var all = Enumerable.Range(0, centers.Rows);
        Queue<int> toSplit = new(all.OrderByDescending(splits.Gain));
        var (moves, taken) = (new List<(int, int)>(), new HashSet<int>());
        foreach (int moved in all.OrderBy(splits.RemovalCost).Where(taken.Add))
        {
            // Two centers that share a group are both cheap to remove, but one has to stay.
            taken.Add(all.Where(other => other != moved).MinBy(other => centers.Distance(moved, other)));
            int split;
            do
            {
                if (!toSplit.TryDequeue(out split))
                    return moves;
            }
            while (!taken.Add(split));

            if (!(splits.Gain(split) > LeastGainToCost * splits.RemovalCost(moved)))
                break;
            moves.Add((moved, split));
        }

        return moves;
    }
}
