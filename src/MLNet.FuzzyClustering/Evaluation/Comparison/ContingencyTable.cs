using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Evaluation.Shared;

namespace MLNet.FuzzyClustering.Evaluation.Comparison;

/// <summary>
/// The contingency table of two crisp partitions, from which the crisp comparison indices are computed. A cell holds the total weight of
/// the rows with one combination of labels. Only cells that have rows are stored.
/// </summary>
internal sealed class ContingencyTable
{
    private readonly Dictionary<(int First, int Second), double> _cells = [];

    // The weight of the pairs of a row with itself. Squaring a cell's weight counts them, but the indices must not.
    private double _selfPairs;

    public IReadOnlyDictionary<(int First, int Second), double> Cells => _cells;

    /// <summary>The total weight of each cluster of the first partition, by label.</summary>
    public Dictionary<int, double> FirstSizes => Sizes(cell => cell.First);

    /// <summary>The total weight of each cluster of the second partition, by label.</summary>
    public Dictionary<int, double> SecondSizes => Sizes(cell => cell.Second);

    /// <summary>
    /// Adds a row with its label in each partition. <paramref name="duplicateWeight"/> is the weight of its duplicates, as defined by
    /// <see cref="Sampled.DuplicateWeight"/>.
    /// </summary>
    public void Add(int first, int second, double weight, double duplicateWeight)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(_cells, (first, second), out _) += weight;
        _selfPairs += weight * (weight - duplicateWeight);
    }

    /// <summary>
    /// Counts the pairs of different rows that share a cluster in both partitions, in only one, and in neither. A pair counts as the
    /// product of its rows' weights.
    /// </summary>
    public PairCounts CountPairs()
    {
        var (firstSizes, secondSizes) = (FirstSizes, SecondSizes);
        double total = _cells.Values.Sum(), both = -_selfPairs, firstOnly = 0, secondOnly = 0, neither = 0;

        // The counts are summed cell by cell. Differences of large sums would leave rounding errors in a count that should be exactly 0.
        foreach (var ((first, second), size) in _cells)
        {
            both += size * size;
            firstOnly += size * (firstSizes[first] - size);
            secondOnly += size * (secondSizes[second] - size);
            neither += size * (total - firstSizes[first] - (secondSizes[second] - size));
        }

        // The sums count each pair in both orders, so the result is halved.
        bool canBeApart = firstSizes.Count > 1 && secondSizes.Count > 1;
        return new PairCounts(Math.Max(both, 0), firstOnly, secondOnly, canBeApart ? Math.Max(neither, 0) : 0) * 0.5;
    }

    /// <summary>
    /// Returns the mutual information divided by the arithmetic mean of the two entropies, or 1 if each partition is a single cluster. Both
    /// conventions follow scikit-learn.
    /// </summary>
    public double NormalizedMutualInformation()
    {
        var (firstSizes, secondSizes) = (FirstSizes, SecondSizes);
        if (firstSizes.Count == 1 || secondSizes.Count == 1)
            return _cells.Count == 1 ? 1 : 0;

        double total = _cells.Values.Sum();
        double Entropy(IEnumerable<double> sizes) => -sizes.Sum(size => size / total * Math.Log(size / total));
        double entropySum = Entropy(firstSizes.Values) + Entropy(secondSizes.Values);
        return Math.Clamp(2 * (entropySum - Entropy(_cells.Values)) / entropySum, 0, 1);
    }

    private Dictionary<int, double> Sizes(Func<(int First, int Second), int> label) =>
        _cells.AggregateBy(cell => label(cell.Key), 0.0, (sum, cell) => sum + cell.Value).ToDictionary();
}
