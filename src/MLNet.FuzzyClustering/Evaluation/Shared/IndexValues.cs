namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>Named results, each a finite number or else NaN with its reason.</summary>
internal sealed class IndexValues
{
    public const string OutOfRange = "Its sums are outside the range of a double. Bring the features and the weights nearer to 1.";

    private readonly Dictionary<string, double> _values = [];
    private readonly Dictionary<string, string> _reasons = [];

    public IReadOnlyDictionary<string, string> Reasons => _reasons.AsReadOnly();

    public double this[string name] => _values[name];

    /// <param name="name">The public property that gives the result.</param>
    /// <param name="whyUndefined">Null if the result is defined.</param>
    /// <param name="compute">Called only if it is.</param>
    public void Set(string name, string? whyUndefined, Func<double> compute)
    {
        double value = whyUndefined is null ? compute() : double.NaN;
        _values[name] = double.IsFinite(value) ? value : double.NaN;
        if (!double.IsFinite(value))
            _reasons[name] = whyUndefined ?? OutOfRange;
    }
}
