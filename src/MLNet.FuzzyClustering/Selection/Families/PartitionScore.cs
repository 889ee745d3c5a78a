namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>Scores a partition by the information that its borders give about a row, and by how well the data supports them.</summary>
internal static class PartitionScore
{
    // Information from a border with no support costs this multiple of what it earns with full support.
    private const double UnsupportedCost = 2;

    // A border separates two groups from this support on, at which it earns as much as it costs.
    private const double SeparatingSupport = UnsupportedCost / (1 + UnsupportedCost);

    // A model that spends a cluster on fewer rows than this loses a little more than the margin by which a rival has to win.
    private const double FewestRows = 4, OutlierClusterCost = 1.5 * CandidateChoice.Margin;

    /// <summary>Returns the number of clusters that have more than a few rows.</summary>
    public static int CountSubstantial(double[] sizes) => sizes.Count(size => size >= FewestRows);

    /// <summary>
    /// Removes the borders from the weakest on. The entropy that is lost with each is the information that the border gave. Returns the
    /// number of separated groups, and the score in nats.
    /// </summary>
    /// <param name="sizes">The number of observations in each cluster.</param>
    /// <param name="borders">The borders. One that is not listed has full support.</param>
    public static (int Groups, double Score) Of(double[] sizes, IEnumerable<Border> borders)
    {
        // The few rows of an outlier are no group and tell nothing, unless all the clusters are that small.
        double total = sizes.Sum(), fewest = Math.Min(FewestRows, sizes.Max());
        int[] groups = [.. Enumerable.Range(0, sizes.Length)];
        double[] groupSizes = [.. sizes];
        double Entropy() => -groupSizes.Where(size => size >= fewest).Sum(size => size / total * Math.Log(size / total));
        int CountGroups() => groupSizes.Count(size => size >= fewest);

        var (separated, score) = (CountGroups(), Entropy() - (sizes.Min() < fewest ? OutlierClusterCost : 0));
        foreach (var (first, second, support) in borders.Where(border => border.Support < 1).OrderBy(border => border.Support))
        {
            var (kept, joined, before) = (groups[first], groups[second], Entropy());
            if (kept == joined)
                continue;
            groups.AsSpan().Replace(joined, kept);
            (groupSizes[kept], groupSizes[joined]) = (groupSizes[kept] + groupSizes[joined], 0);
            score -= (1 + UnsupportedCost) * (1 - support) * Math.Max(before - Entropy(), 0);
            separated = support < SeparatingSupport ? CountGroups() : separated;
        }

        return (separated, score);
    }
}

/// <summary>The border between two clusters, with the data's support for it, from 0 to 1.</summary>
internal readonly record struct Border(int First, int Second, double Support);
