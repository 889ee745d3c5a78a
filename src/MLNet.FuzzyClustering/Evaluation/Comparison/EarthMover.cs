using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Statistics;

namespace MLNet.FuzzyClustering.Evaluation.Comparison;

/// <summary>
/// Computes the earth mover's distance between two partitions as a mean over rows (Anderson, Zare and Price, 2013), for
/// <see cref="PartitionComparer"/>. The ground distance is the Euclidean distance between centers, in the user's units.
/// </summary>
internal static class EarthMover
{
    // The budget of steps for all rows together, which takes a second or two. One row's transport problem takes about C₁C₂(C₁ + C₂) steps.
    private const double MaxSteps = 5e8;
    private const int MinRows = 200;

    /// <summary>Returns the reason why the centers of the two sides give no ground distance, or null if they give one.</summary>
    public static string? WhyUndefined(ComparedSide first, ComparedSide second)
    {
        HashSet<int> featureCounts = [];
        foreach (var side in (ComparedSide[])[first, second])
        {
            if (side.Partition.IsFuzzy ? side.Prototypes is null : (first.Features ?? second.Features) is null)
            {
                return $"It needs the centers of '{side.Partition.Name}', and there is no feature column to find them from. Keep that "
                    + "column, or name it in FeatureColumnName.";
            }

            if (side.Prototypes?.WhyUndefined is { } reason)
                return reason;
            double[][] means = [.. side.LabelSummaries.Values.Select(label => label.Mean)];
            if (means.Any(mean => mean.Any(double.IsNaN)))
                return $"A label of '{side.Partition.Name}' has no mean: a feature is NaN in all of its rows.";
            featureCounts.Add(side.Prototypes?.Centers.Columns ?? means[0].Length);
        }

        return featureCounts.Count > 1 ? "The centers of the two partitions have different numbers of features." : null;
    }

    /// <summary>
    /// Computes the distance when at least one side has labels. Each row's memberships can then be moved in only one way, so the result
    /// follows from sums over all rows.
    /// </summary>
    public static double AgainstLabels(ComparedSide first, ComparedSide second, ContingencyTable table)
    {
        double total = table.Cells.Values.Sum(), cost = 0;
        if ((first.Prototypes ?? second.Prototypes)?.Centers is not { } centers)
        {
            var (from, to) = (first.LabelSummaries, second.LabelSummaries);
            return table.Cells.Sum(cell =>
                cell.Value / total * TensorPrimitives.Distance<double>(from[cell.Key.First].Mean, to[cell.Key.Second].Mean));
        }

        foreach (var (mean, memberships) in (first.Partition.IsFuzzy ? second : first).LabelSummaries.Values)
        {
            for (int c = 0; c < memberships.Length; c++)
                cost += memberships[c] / total * TensorPrimitives.Distance<double>(centers[c], mean);
        }

        return cost;
    }

    /// <summary>Returns the largest number of rows for which a transport problem is solved. Larger data is sampled.</summary>
    public static int RowLimit(int firstClusters, int secondClusters) =>
        (int)Math.Max(MaxSteps / firstClusters / secondClusters / (firstClusters + secondClusters), MinRows);

    /// <summary>
    /// Computes the distance when both sides have memberships, by solving a transport problem for each sampled row. The centers are
    /// clusters x features.
    /// </summary>
    public static double BetweenMemberships(
        Matrix firstCenters, Matrix secondCenters, Sampled<Assignment[]>[] rows, CancellationToken cancellation)
    {
        var costs = new Matrix(firstCenters.Rows, secondCenters.Rows);
        for (int i = 0; i < costs.Rows; i++)
        {
            for (int j = 0; j < costs.Columns; j++)
                costs[i][j] = TensorPrimitives.Distance<double>(firstCenters[i], secondCenters[j]);
        }

        if (!costs.Values.All(double.IsFinite))
            return double.NaN;
        var transport = new TransportSolver(costs);
        return rows.Sum(row =>
        {
            cancellation.ThrowIfCancellationRequested();
            return row.Weight * transport.Solve(row.Item[0].Memberships, row.Item[1].Memberships);
        }) / rows.Sum(row => row.Weight);
    }
}
