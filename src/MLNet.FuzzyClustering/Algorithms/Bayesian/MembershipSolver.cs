using System.Buffers;
using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Algorithms.Bayesian;

/// <summary>
/// The most probable memberships of one row: they minimize Σ u^m d − κ Σ ln u on the simplex, where κ is 2(α − 1) times the variance
/// that the model assumes. The paper only samples them.
/// </summary>
/// <param name="Fuzzifier">m, which is not 0.</param>
/// <param name="Alpha">α, above 0.</param>
/// <param name="Floor">The least membership for α below 1 and m above 0, where the cost has no minimum otherwise.</param>
internal sealed record MembershipSolver(double Fuzzifier, double Alpha, double Floor) : IPortable
{
    // A row on a center is taken to be this share of its largest distance from it.
    private const double LeastShareOfDistance = 1e-12;

    object?[] IPortable.Arguments => [Fuzzifier, Alpha, Floor];

    /// <summary>The lower bound on a membership.</summary>
    public double Least => Alpha < 1 && Fuzzifier > 0 ? Floor : 0;

    /// <summary>Whether the memberships are those of fuzzy c-means.</summary>
    public bool IsFuzzyCMeans => Alpha == 1 && Fuzzifier > 1;

    /// <param name="distances">Squared, and finite.</param>
    /// <param name="variance">The variance that the model assumes, in the units of the distances.</param>
    /// <param name="memberships">Receives one for each distance.</param>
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
            Share(distances, nearest: 1, memberships);
        else if (Alpha == 1)
            Share(d, count, memberships);
        else
            Search(new(d, Fuzzifier, 2 * (Alpha - 1) * (variance / largest), Least, buffer.AsSpan(2 * count)), d, trial, memberships);
        ArrayPool<double>.Shared.Return(buffer);
    }

    /// <summary>The cost is convex only for α above 1 with m of 1 or more, or below 0. Otherwise it has a few local minima.</summary>
    private void Search(SimplexDescent descent, ReadOnlySpan<double> d, Span<double> trial, Span<double> best)
    {
        if (Alpha < 1 && Fuzzifier > 1)
        {
            // The nearest few share the row, and the others are at the floor.
            double least = double.PositiveInfinity;
            for (int nearest = 1; nearest <= d.Length; nearest++)
            {
                Share(d, nearest, trial);
                double cost = descent.Run(trial);
                if (nearest == 1 || cost < least)
                {
                    least = cost;
                    trial.CopyTo(best);
                }

                if (d.Length - trial.Count(Least) < nearest)
                    break;
            }

            return;
        }

        // A cluster is in the concave part of its cost only if it has most of the row: the nearest, or for m below 0 the furthest.
        best.Fill(1.0 / d.Length);
        double even = descent.Run(best);
        if (Alpha > 1 && Fuzzifier is not (> 0 and < 1))
            return;
        int favored = 0;
        for (int c = 1; c < d.Length; c++)
            favored = Fuzzifier * (d[c] - d[favored]) < 0 ? c : favored;
        trial.Fill(1e-4 / d.Length);
        trial[favored] += 1 - 1e-4;
        if (descent.Run(trial) < even)
            trial.CopyTo(best);
    }

    /// <summary>Gives each cluster the floor, and the nearest few the rest in proportion to d^(1/(1 − m)).</summary>
    private void Share(ReadOnlySpan<double> d, int nearest, Span<double> memberships)
    {
        int first = 0;
        for (int c = 1; c < d.Length; c++)
            first = d[c] < d[first] ? c : first;

        double total = 0;
        for (int c = 0; c < d.Length; c++)
        {
            bool isIn = c == first || nearest == d.Length || (nearest > 1 && Rank(d, c) < nearest);
            total += memberships[c] = !isIn ? 0 : c == first ? 1 : Math.Pow(d[c] / d[first], 1 / (1 - Fuzzifier));
        }

        foreach (ref double membership in memberships)
            membership = Least + (membership / total * (1 - (d.Length * Least)));
    }

    private static int Rank(ReadOnlySpan<double> d, int cluster)
    {
        int rank = 0;
        for (int c = 0; c < d.Length; c++)
            rank += d[c] < d[cluster] || (d[c] == d[cluster] && c < cluster) ? 1 : 0;
        return rank;
    }
}
