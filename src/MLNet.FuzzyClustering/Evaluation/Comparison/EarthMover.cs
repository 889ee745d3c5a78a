using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Statistics;

namespace MLNet.FuzzyClustering.Evaluation.Comparison;

/// <summary>The earth mover's distance between two partitions, as a mean over rows (Anderson, Zare and Price, 2013).</summary>
internal static class EarthMover
{
    // A row's transport problem takes about C₁C₂(C₁ + C₂) steps. This many take a second or two.
    private const double MostSteps = 5e8;
    private const int FewestRows = 200;

    /// <summary>Why the sides' centers do not give a ground distance, or null.</summary>
    public static string? WhyUndefined(ComparedSide first, ComparedSide second)
    {
        HashSet<int> widths = [];
        foreach (var side in (ComparedSide[])[first, second])
        {
            if (side.Partition.IsFuzzy ? side.Prototypes is null : (first.Features ?? second.Features) is null)
            {
                return $"It needs the centers of '{side.Partition.Name}', and there is no feature column to find them from. Keep that "
                    + "column, or name it in FeatureColumnName.";
            }

            if (side.Prototypes?.WhyUndefined is { } reason)
                return reason;
            double[][] means = [.. side.Labels.Values.Select(label => label.Mean)];
            if (means.Any(mean => mean.Any(double.IsNaN)))
                return $"A label of '{side.Partition.Name}' has no mean: a feature is NaN in all of its rows.";
            widths.Add(side.Prototypes?.Centers.Columns ?? means[0].Length);
        }

        return widths.Count > 1 ? "The centers of the two partitions have different numbers of features." : null;
    }

    /// <summary>When one side is crisp there is only one way to move each row, so sums over all rows give the result.</summary>
    public static double AgainstLabels(ComparedSide first, ComparedSide second, ContingencyTable table)
    {
        double total = table.Cells.Values.Sum(), cost = 0;
        if ((first.Prototypes ?? second.Prototypes)?.Centers is not { } centers)
        {
            var (from, to) = (first.Labels, second.Labels);
            return table.Cells.Sum(cell =>
                cell.Value / total * TensorPrimitives.Distance<double>(from[cell.Key.First].Mean, to[cell.Key.Second].Mean));
        }

        foreach (var (mean, memberships) in (first.Partition.IsFuzzy ? second : first).Labels.Values)
        {
            for (int c = 0; c < memberships.Length; c++)
                cost += memberships[c] / total * TensorPrimitives.Distance<double>(centers[c], mean);
        }

        return cost;
    }

    /// <summary>The most rows to solve a transport problem for.</summary>
    public static int RowLimit(int firstClusters, int secondClusters) =>
        (int)Math.Max(MostSteps / firstClusters / secondClusters / (firstClusters + secondClusters), FewestRows);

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
        var transport = new Transport(costs);
        return rows.Sum(row =>
        {
            cancellation.ThrowIfCancellationRequested();
            return row.Weight * transport.Solve(row.Item[0].Memberships, row.Item[1].Memberships);
        }) / rows.Sum(row => row.Weight);
    }
}
