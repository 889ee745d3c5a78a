namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>Scores a partition by the information that its borders give about a row, and by how well the data supports them.</summary>
internal static class PartitionScore
{
    // Information from a border with no support costs this multiple of what it earns with full support.
    private const double UnsupportedCost = 2;

    // A model that spends a cluster on fewer rows than this loses a little more than the margin by which a rival has to win.
    private const double FewestRows = 4, OutlierClusterCost = 1.5 * CandidateChoice.Margin;

    /// <summary>Returns the number of clusters that have more than a few rows.</summary>
    public static int CountSubstantial(double[] sizes) => sizes.Count(size => size >= FewestRows);

    /// <summary>Returns the number of groups that are left if the borders that do not separate are removed.</summary>
    /// <inheritdoc cref="Of"/>
    public static int CountGroups(double[] sizes, IEnumerable<Border> borders)
    {
        var groups = new Groups(sizes);
        foreach (var border in borders.Where(border => !border.Separates))
            groups.Remove(border);
        return groups.Sizes.Count();
    }

    /// <summary>
    /// Returns the score in nats. It removes the borders from the weakest on, and the entropy that is lost with each is the information
    /// that the border gave.
    /// </summary>
    /// <param name="sizes">The number of observations in each cluster.</param>
    /// <param name="borders">The borders. One that is not listed has full support.</param>
    public static double Of(double[] sizes, IEnumerable<Border> borders)
    {
        var (groups, total) = (new Groups(sizes), sizes.Sum());
        double Entropy() => -groups.Sizes.Sum(size => size / total * Math.Log(size / total));
        double entropy = Entropy(), score = entropy - (groups.Sizes.Count() < sizes.Length ? OutlierClusterCost : 0);
        foreach (var border in borders.Where(border => border.Support < 1).OrderBy(border => border.Support))
        {
            groups.Remove(border);
            double before = entropy;
            entropy = Entropy();
            score -= (1 + UnsupportedCost) * (1 - border.Support) * Math.Max(before - entropy, 0);
        }

        return score;
    }

    /// <summary>Clusters that are joined into groups, one border at a time.</summary>
    private sealed class Groups(double[] sizes)
    {
        private readonly int[] _groups = [.. Enumerable.Range(0, sizes.Length)];
        private readonly double[] _sizes = [.. sizes];
        private readonly double _fewest = Math.Min(FewestRows, sizes.Max());

        /// <summary>The groups' sizes. The few rows of an outlier are no group, unless all the clusters are that small.</summary>
        public IEnumerable<double> Sizes => _sizes.Where(size => size >= _fewest);

        public void Remove(Border border)
        {
            var (kept, joined) = (_groups[border.First], _groups[border.Second]);
            if (kept == joined)
                return;
            _groups.AsSpan().Replace(joined, kept);
            (_sizes[kept], _sizes[joined]) = (_sizes[kept] + _sizes[joined], 0);
        }
    }
}

/// <summary>The border between two clusters. By default the data does not support it at all.</summary>
/// <param name="First">One cluster.</param>
/// <param name="Second">The other.</param>
/// <param name="Support">How well the data supports the border, from 0 to 1.</param>
/// <param name="Separates">Whether the support is good enough to tell the user that the two clusters are separate.</param>
internal readonly record struct Border(int First, int Second, double Support = 0, bool Separates = false);
