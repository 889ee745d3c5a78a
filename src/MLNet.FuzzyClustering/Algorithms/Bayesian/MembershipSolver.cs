using System.Buffers;
using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Algorithms.Bayesian;

/// <summary>
/// Finds the most probable memberships of one row in Bayesian fuzzy clustering, for training and scoring alike. They minimize the cost Σ
/// u^m d − κ Σ ln u on the simplex, where κ is 2(α − 1) times the variance that the model assumes. Glenn, Zare and Gader (2015) only sample
/// them.
/// </summary>
/// <param name="Fuzzifier">The exponent m, which is not 0.</param>
/// <param name="Alpha">The concentration α of the Dirichlet prior, above 0.</param>
/// <param name="Floor">The lower bound on a membership if α is below 1 and m above 0, where the cost has no minimum without it.</param>
internal sealed record MembershipSolver(double Fuzzifier, double Alpha, double Floor) : IPortable
{
    // The floor on a row's squared distances, as a share of its largest one. It applies to a row that lies on a center.
    private const double LeastShareOfDistance = 1e-12;

    object?[] IPortable.Arguments => [Fuzzifier, Alpha, Floor];

    /// <summary>The lower bound on a membership that is in effect: <see cref="Floor"/> where that applies, and otherwise 0.</summary>
    public double EffectiveFloor => Alpha < 1 && Fuzzifier > 0 ? Floor : 0;

    /// <summary>Whether the memberships are those of fuzzy c-means.</summary>
    public bool IsFuzzyCMeans => Alpha == 1 && Fuzzifier > 1;

    /// <summary>Computes the most probable memberships of one row.</summary>
    /// <param name="distances">The row's squared distance to each center. All are finite.</param>
    /// <param name="variance">The variance that the model assumes, in the units of the squared distances.</param>
    /// <param name="memberships">Receives a membership for each cluster.</param>
    public void Solve(ReadOnlySpan<double> distances, double variance, Span<double> memberships)
    {
        int count = distances.Length;
        double[] buffer = ArrayPool<double>.Shared.Rent((2 + SimplexDescent.ScratchPerCluster) * count);
        Span<double> d = buffer.AsSpan(0, count), trial = buffer.AsSpan(count, count);
        double largest = double.Epsilon;
        foreach (double distance in distances)
            largest = Math.Max(largest, distance);
        for (int c = 0; c < count; c++)
            d[c] = Math.Max(distances[c] / largest, LeastShareOfDistance);

        if (count == 1 || (Alpha <= 1 && Fuzzifier is > 0 and <= 1))
        {
            SplitAmongNearest(distances, nearest: 1, memberships);
        }
        else if (Alpha == 1)
        {
            SplitAmongNearest(d, count, memberships);
        }
        else
        {
            Search(
                new(d, Fuzzifier, 2 * (Alpha - 1) * (variance / largest), EffectiveFloor, buffer.AsSpan(2 * count)), d, trial, memberships);
        }

        ArrayPool<double>.Shared.Return(buffer);
    }

    /// <summary>
    /// Minimizes the cost numerically. The cost is convex only if α is above 1 and m is either at least 1 or below 0. Otherwise it has a
    /// few local minima, so the descent is run from several starts.
    /// </summary>
    private void Search(SimplexDescent descent, ReadOnlySpan<double> d, Span<double> trial, Span<double> best)
    {
        if (Alpha < 1 && Fuzzifier > 1)
        {
            // At each local minimum, the nearest few clusters share the row and the others are at the floor.
            double leastCost = double.PositiveInfinity;
            for (int nearest = 1; nearest <= d.Length; nearest++)
            {
                SplitAmongNearest(d, nearest, trial);
                double cost = descent.Run(trial);
                if (nearest == 1 || cost < leastCost)
                {
                    leastCost = cost;
                    trial.CopyTo(best);
                }

                if (d.Length - trial.Count(EffectiveFloor) < nearest)
                    break;
            }

            return;
        }

        // Start from equal memberships. A cluster is in the concave part of its cost only if it has most of the row, so a second start
        // gives nearly all of the row to the nearest cluster or, for m below 0, to the furthest.
        best.Fill(1.0 / d.Length);
        double costFromEqualStart = descent.Run(best);
        if (Alpha > 1 && Fuzzifier is not (> 0 and < 1))
            return;
        int favored = 0;
        for (int c = 1; c < d.Length; c++)
            favored = Fuzzifier * (d[c] - d[favored]) < 0 ? c : favored;
        trial.Fill(1e-4 / d.Length);
        trial[favored] += 1 - 1e-4;
        if (descent.Run(trial) < costFromEqualStart)
            trial.CopyTo(best);
    }

    /// <summary>
    /// Gives each cluster the floor, and splits the rest among the given number of nearest clusters in proportion to d^(1/(1 − m)).
    /// </summary>
    private void SplitAmongNearest(ReadOnlySpan<double> d, int nearest, Span<double> memberships)
    {
        int first = 0;
        for (int c = 1; c < d.Length; c++)
            first = d[c] < d[first] ? c : first;

        double total = 0;
        for (int c = 0; c < d.Length; c++)
        {
            bool isIncluded = c == first || nearest == d.Length || (nearest > 1 && Rank(d, c) < nearest);
            total += memberships[c] = !isIncluded ? 0 : c == first ? 1 : Math.Pow(d[c] / d[first], 1 / (1 - Fuzzifier));
        }

        foreach (ref double membership in memberships)
            membership = EffectiveFloor + (membership / total * (1 - (d.Length * EffectiveFloor)));
    }

    /// <summary>
    /// Returns the number of clusters that are nearer than this one. Of two at the same distance, the first counts as nearer.
    /// </summary>
    private static int Rank(ReadOnlySpan<double> d, int cluster)
    {
        int rank = 0;
        for (int c = 0; c < d.Length; c++)
            rank += d[c] < d[cluster] || (d[c] == d[cluster] && c < cluster) ? 1 : 0;
        return rank;
    }
}
