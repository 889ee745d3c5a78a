using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Describing;

/// <summary>
/// Measures how the values of one cluster differ from those of all the other rows. See <see cref="ClusterTrait.Strength"/>.
/// </summary>
internal static class Contrast
{
    private const double LeastStrength = 0.2;

    // The 5% point of the two-sample Kolmogorov-Smirnov statistic, before it is scaled for the numbers of rows.
    private const double ChanceLevel = 1.36;

    // A number is medium if the others' excess both below and above the cluster's values is at least this share.
    private const double LeastShareOnEachSide = 0.25;

    /// <summary>Returns the strength that a trait needs. A complete separation always counts, even for a cluster of one row.</summary>
    /// <param name="cluster">The cluster's rows that have a value.</param>
    /// <param name="all">The rows of all the clusters that have a value.</param>
    public static double Threshold(Tally cluster, Tally all)
    {
        if (cluster.Rows == 0 || cluster.Rows == all.Rows)
            return double.PositiveInfinity;
        return Math.Clamp(ChanceLevel * Math.Sqrt((1.0 / cluster.Rows) + (1.0 / (all.Rows - cluster.Rows))), LeastStrength, 1 - 1e-9);
    }

    /// <summary>Returns a value's share of a cluster less its share of the other rows, from the weights of each.</summary>
    public static double OfShares(double inCluster, double clusterTotal, double inAll, double total) =>
        (inCluster / clusterTotal) - ((inAll - inCluster) / (total - clusterTotal));

    /// <summary>Compares the distribution function of a cluster's numbers with that of the other rows.</summary>
    /// <param name="sorted">The weighted values of all the clusters, in ascending order.</param>
    /// <param name="cluster">The cluster's index.</param>
    public static (ClusterTraitKind Kind, double Strength) OfNumbers((double Value, double Weight, int Cluster)[] sorted, int cluster)
    {
        double inside = 0, outside = 0;
        foreach (var row in sorted)
            (inside, outside) = row.Cluster == cluster ? (inside + row.Weight, outside) : (inside, outside + row.Weight);

        // The lead is the others' share at or below a value, less the cluster's. It peaks below a cluster of high values.
        double lead = 0, high = 0, low = 0;
        int highAt = 0, lowAt = 0;
        for (int i = 0; i < sorted.Length; i++)
        {
            lead += sorted[i].Cluster == cluster ? -sorted[i].Weight / inside : sorted[i].Weight / outside;
            if (i + 1 < sorted.Length && sorted[i + 1].Value == sorted[i].Value)
                continue;
            (high, highAt) = lead > high ? (lead, i) : (high, highAt);
            (low, lowAt) = -lead > low ? (-lead, i) : (low, lowAt);
        }

        return Math.Min(high, low) >= LeastShareOnEachSide && highAt < lowAt ? (ClusterTraitKind.Medium, high + low)
            : high > low ? (ClusterTraitKind.High, high)
            : (ClusterTraitKind.Low, low);
    }
}
