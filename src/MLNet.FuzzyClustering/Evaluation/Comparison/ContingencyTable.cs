using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Evaluation.Shared;

namespace MLNet.FuzzyClustering.Evaluation.Comparison;

/// <summary>The weight of the rows with each two labels. Only the cells that occur are stored.</summary>
internal sealed class ContingencyTable
{
    private readonly Dictionary<(int First, int Second), double> _cells = [];

    // The pairs of a row with itself, which the squares of the weights count and the indices do not.
    private double _selfPairs;

    public IReadOnlyDictionary<(int First, int Second), double> Cells => _cells;

    public Dictionary<int, double> FirstSizes => Sizes(cell => cell.First);

    public Dictionary<int, double> SecondSizes => Sizes(cell => cell.Second);

    /// <summary>Adds a row, with the weight and the copies of <see cref="Sampled{T}"/>.</summary>
    public void Add(int first, int second, double weight, double copies)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(_cells, (first, second), out _) += weight;
        _selfPairs += weight * (weight - copies);
    }

    public PairCounts CountPairs()
    {
        var (firstSizes, secondSizes) = (FirstSizes, SecondSizes);
        double total = _cells.Values.Sum(), both = -_selfPairs, firstOnly = 0, secondOnly = 0, neither = 0;

        // Cell by cell, so that a count that should be 0 is not left as the rounding of a difference of large sums.
        foreach (var ((first, second), size) in _cells)
        {
            both += size * size;
            firstOnly += size * (firstSizes[first] - size);
            secondOnly += size * (secondSizes[second] - size);
            neither += size * (total - firstSizes[first] - (secondSizes[second] - size));
        }

        bool canBeApart = firstSizes.Count > 1 && secondSizes.Count > 1;
        return new PairCounts(Math.Max(both, 0), firstOnly, secondOnly, canBeApart ? Math.Max(neither, 0) : 0) * 0.5;
    }

    /// <summary>Over the arithmetic mean of the entropies, and 1 for two single clusters, both as in scikit-learn.</summary>
    public double NormalizedMutualInformation()
    {
        var (firstSizes, secondSizes) = (FirstSizes, SecondSizes);
        if (firstSizes.Count == 1 || secondSizes.Count == 1)
            return _cells.Count == 1 ? 1 : 0;

        double total = _cells.Values.Sum();
        double Entropy(IEnumerable<double> sizes) => -sizes.Sum(size => size / total * Math.Log(size / total));
        double separate = Entropy(firstSizes.Values) + Entropy(secondSizes.Values);
        return Math.Clamp(2 * (separate - Entropy(_cells.Values)) / separate, 0, 1);
    }

    private Dictionary<int, double> Sizes(Func<(int First, int Second), int> label) =>
        _cells.AggregateBy(cell => label(cell.Key), 0.0, (sum, cell) => sum + cell.Value).ToDictionary();
}
