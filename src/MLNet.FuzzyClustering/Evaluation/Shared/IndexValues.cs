using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>
/// Stores the results behind <see cref="FuzzyClusteringMetrics"/> and <see cref="PartitionComparison"/> by property name. Each result is a
/// finite number, or else NaN with the reason why it is undefined.
/// </summary>
internal sealed class IndexValues
{
    /// <summary>The reason that is reported when a computation gives an infinity or NaN.</summary>
    public const string OutOfRange = "Its sums are outside the range of a double. Bring the features and the weights nearer to 1.";

    private readonly Dictionary<string, double> _values = [];
    private readonly Dictionary<string, string> _reasons = [];

    public IReadOnlyDictionary<string, string> Reasons => _reasons.AsReadOnly();

    public double this[string name] => _values[name];

    /// <summary>Computes and stores one result, or stores NaN and the reason why it is undefined.</summary>
    /// <param name="name">The name of the public property that returns the result.</param>
    /// <param name="whyUndefined">The reason why the result is undefined, or null if it is defined.</param>
    /// <param name="compute">Computes the result. It is called only if the result is defined.</param>
    public void Set(string name, string? whyUndefined, Func<double> compute)
    {
        double value = whyUndefined is null ? compute() : double.NaN;
        _values[name] = double.IsFinite(value) ? value : double.NaN;
        if (!double.IsFinite(value))
            _reasons[name] = whyUndefined ?? OutOfRange;
    }

    /// <summary>Returns a table of the values by name. One that is undefined is followed by the reason.</summary>
    public override string ToString() => MessageFormat.Table(
        [.. _values.Select(string[] (index) => _reasons.TryGetValue(index.Key, out string? reason)
            ? [index.Key, "-", reason]
            : [index.Key, MessageFormat.Number(index.Value, digits: 4)])],
        alignsRight: column => column == 1);
}
