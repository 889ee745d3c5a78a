using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Statistics;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Describing;

/// <summary>Describes a field of numbers, Booleans or keys.</summary>
internal sealed class NumberDescriber : FieldDescriber
{
    private readonly TableColumn _column;
    private readonly int _index;
    private readonly bool _isCategory;
    private readonly NumberSummary[] _clusters;

    // Values are summarized in batches, so that one field's summaries stay in the cache and several threads can share the fields.
    private readonly List<(double Value, AssignedRow Row)> _pending = [];

    /// <param name="described">The field's column.</param>
    /// <param name="index">The field's index in that column.</param>
    /// <param name="clusters">The number of clusters.</param>
    /// <param name="sampleSize">The number of values to keep for each cluster.</param>
    public NumberDescriber(DescribedColumn described, int index, int clusters, int sampleSize)
        : base(described.Column.FieldNames[index], described.IsFieldClusteredOn(index))
    {
        (_column, _index) = (described.Column, index);
        _isCategory = _column.Type != CellType.Number || described.CategoryFields.Contains(Name);
        _clusters = [.. Enumerable.Range(0, clusters).Select(_ => new NumberSummary(sampleSize, _isCategory))];
    }

    public override void Add(CellReader reader, AssignedRow row) => _pending.Add((reader.Numbers[_index], row));

    public override void Flush()
    {
        foreach (var (value, row) in CollectionsMarshal.AsSpan(_pending))
            _clusters[row.Cluster].Add(value, row.Weight, row.Priority);
        _pending.Clear();
    }

    public override FieldDescription Describe(Tally[] sizes)
    {
        var shares = FindShares(sizes);
        bool isCategory = _isCategory || shares?.Frequent.Length <= 2;
        var kind = isCategory ? ColumnSummaryKind.Category : ColumnSummaryKind.Number;
        var values = Array.ConvertAll(_clusters, cluster => cluster.GetValues());
        ColumnSummary[] summaries =
        [
            .. _clusters.Select((cluster, c) => Summarize([cluster], values[c], sizes[c], kind, shares?.Of(c))),
            Summarize(_clusters, [.. values.SelectMany(cluster => cluster)], Sum(sizes), kind, shares?.Of(sizes.Length)),
        ];

        // A few whole numbers may be ratings or codes, so the stronger of the two kinds of trait is taken.
        var ordered = isCategory
            ? new ClusterTrait?[sizes.Length]
            : FindTraits(values, (c, how) => Word(how) + Compare(how, summaries[c], summaries[^1]));
        return new(summaries, [.. ordered.Select((trait, c) =>
            shares?.FindTrait(Name, c) is { } value && !(trait?.Strength > value.Strength + 1e-9) ? value : trait)]);
    }

    /// <summary>Returns the traits of values that have been scaled within each row, which have no units to show.</summary>
    public ClusterTrait?[] FindRelativeTraits() => FindTraits(
        Array.ConvertAll(_clusters, cluster => cluster.GetValues()),
        (_, how) => $"{Word(how)} relative to the rest of the row",
        isRelative: true);

    /// <summary>
    /// Writes the cluster's median against that of all the rows, or the means if the medians read the same. For a medium
    /// number both are alike, so it writes the cluster's quartiles.
    /// </summary>
    private static string Compare(ClusterTraitKind kind, ColumnSummary cluster, ColumnSummary all)
    {
        string Format(double value) => MessageFormat.Readable(value, all.UpperQuartile - all.LowerQuartile);
        if (kind == ClusterTraitKind.Medium && cluster.LowerQuartile < cluster.UpperQuartile)
            return $" (typically {Format(cluster.LowerQuartile)} to {Format(cluster.UpperQuartile)})";
        return Format(cluster.Median) == Format(all.Median) && Format(cluster.Mean) != Format(all.Mean)
            ? $" (mean {Format(cluster.Mean)} against {Format(all.Mean)} overall)"
            : $" (median {Format(cluster.Median)} against {Format(all.Median)} overall)";
    }

    private string Word(ClusterTraitKind kind) => $"{kind.ToString().ToLowerInvariant()} {MessageFormat.Shorten(Name)}";

    /// <summary>Returns the shares of a category, of two values, or of a few whole numbers. For any other number it returns null.</summary>
    private CategoryShares? FindShares(Tally[] sizes)
    {
        if (_clusters.Any(cluster => cluster.Counts is null))
            return null;
        var totals = Array.ConvertAll(_clusters, cluster => cluster.Moments.Total);
        int distinct = _clusters.SelectMany(cluster => cluster.Counts!, (_, entry) => entry.Value).Distinct().Count();
        bool hasShares = _isCategory || (distinct is 1 or 2 && Sum(totals).Rows > 2)
            || Category.AreFewCodes(distinct, Sum(totals), _clusters.All(cluster => cluster.Moments.AreAllWhole));
        return hasShares ? new(Array.ConvertAll(_clusters, cluster => Category.Of(cluster.Counts!, _column)), totals, sizes) : null;
    }

    private ClusterTrait?[] FindTraits(
        (double Value, double Weight)[][] values, Func<int, ClusterTraitKind, string> format, bool isRelative = false)
    {
        (double Value, double Weight, int Cluster)[] sorted =
            [.. values.SelectMany((cluster, c) => cluster.Select(row => (row.Value, row.Weight, c)))];
        Array.Sort(Array.ConvertAll(sorted, row => row.Value), sorted);
        var total = Sum(_clusters.Select(cluster => cluster.Moments.Total));
        return [.. _clusters.Select((cluster, c) =>
            Contrast.Threshold(cluster.Moments.Total, total) is < 1 and var threshold
                && Contrast.OfNumbers(sorted, c) is var (kind, strength)
                && strength >= threshold
                ? new ClusterTrait(Name, kind, Math.Min(strength, 1), format(c, kind)) { IsRelative = isRelative }
                : null)];
    }

    /// <summary>Summarizes the rows of one cluster, or pools those of several.</summary>
    private ColumnSummary Summarize(
        NumberSummary[] clusters, (double Value, double Weight)[] values, Tally size, ColumnSummaryKind kind,
        IReadOnlyDictionary<string, double>? shares)
    {
        var total = Sum(clusters.Select(cluster => cluster.Moments.Total));
        double missing = MissingShare(total, size);
        shares ??= new Dictionary<string, double>().AsReadOnly();
        if (total.Rows == 0 || _column.Type == CellType.Key)
            return new(Name, kind, IsClusteredOn, missing) { Shares = shares };

        var parts = clusters.Select(cluster => (Values: cluster.Moments, Share: cluster.Moments.Total.Weight / total.Weight))
            .Where(part => part.Share > 0);
        double mean = parts.Sum(part => part.Share * part.Values.Mean);
        var distribution = new WeightedValues(values);
        return new(Name, kind, IsClusteredOn, missing)
        {
            Shares = shares,
            Mean = mean,
            StandardDeviation = parts.Aggregate(
                0.0,
                (sum, part) => double.Hypot(sum, Math.Sqrt(part.Share) * double.Hypot(part.Values.Deviation, part.Values.Mean - mean))),
            Median = distribution.Median,
            LowerQuartile = distribution.Quantile(0.25),
            UpperQuartile = distribution.Quantile(0.75),
            Minimum = parts.Min(part => part.Values.Least.Value),
            Maximum = parts.Max(part => part.Values.Greatest.Value),
        };
    }
}
