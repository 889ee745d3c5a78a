using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Algorithms.Shared.CMeans;

/// <summary>
/// The rows of earlier fits in an update of c-means. They keep their memberships, so in each cluster they act as one point at its previous
/// center, with the sum of their weights.
/// </summary>
/// <param name="Centers">The previous centers (clusters x features), in working units.</param>
/// <param name="Memory">Their weights.</param>
internal readonly record struct RememberedCenters(Matrix Centers, ClusterMemory Memory)
{
    /// <summary>Returns how much the remembered rows' objective is higher at other centers than at the previous ones.</summary>
    public double GetObjectiveRise(Matrix centers)
    {
        double rise = 0;
        for (int c = 0; c < centers.Rows; c++)
        {
            ReadOnlySpan<double> before = Centers[c], after = centers[c];
            for (int j = 0; j < after.Length; j++)
                rise += Memory.Weight(c, j) * (after[j] - before[j]) * (after[j] - before[j]);
        }

        return rise;
    }

    /// <summary>Turns the means of the new rows, in place, into those of all rows, and returns the weights of all rows.</summary>
    /// <param name="means">The weighted means of the new rows (clusters x features).</param>
    /// <param name="weights">The weights of the new rows, in one column or in one for each feature.</param>
    public Matrix AddTo(Matrix means, Matrix weights)
    {
        var totals = new Matrix(means.Rows, Math.Max(weights.Columns, Memory.Weights.Columns));
        for (int c = 0; c < means.Rows; c++)
        {
            Span<double> before = Centers[c], mean = means[c];
            for (int j = 0; j < mean.Length; j++)
            {
                double added = weights[c][Math.Min(j, weights.Columns - 1)], total = Memory.Weight(c, j) + added;
                totals[c][Math.Min(j, totals.Columns - 1)] = total;
                mean[j] = before[j] + (total > 0 ? added / total * (mean[j] - before[j]) : 0);
            }
        }

        return totals;
    }
}
