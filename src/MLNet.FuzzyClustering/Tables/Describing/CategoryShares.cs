using System.Collections.ObjectModel;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Describing;

/// <summary>The weight of each frequent value of a field in each cluster, and the trait that those show.</summary>
/// <remarks>
/// A blank counts as a value of its own. Left out, it would make the only value of a mostly blank field seem to be in every row.
/// </remarks>
internal sealed class CategoryShares
{
    // A value is called rare only if that tells this much more than the commonest value does.
    private const double RareValueAdvantage = 1.25;

    private readonly string[] _names;

    // Indexed by cluster and then by value. The last entry of each array is for all the clusters together.
    private readonly double[][] _weights;
    private readonly Tally[] _totals;

    /// <param name="values">The values that were counted in each cluster.</param>
    /// <param name="totals">The rows of each cluster that are not blank.</param>
    /// <param name="sizes">All the rows of each cluster.</param>
    public CategoryShares(IEnumerable<Category>[] values, Tally[] totals, Tally[] sizes)
    {
        var (total, size) = (totals.Aggregate((sum, rows) => sum + rows), sizes.Aggregate((sum, rows) => sum + rows));
        Category[] all = [.. values.SelectMany(cluster => cluster).GroupBy(value => value.Name)
            .Select(same => same.First() with { Rows = same.Aggregate(default(Tally), (sum, value) => sum + value.Rows) })];
        var frequent = Category.ChooseFrequent(all, total, Category.DefaultMinimumShare, Category.DefaultMaximumCount);
        bool hasOther = frequent.Sum(value => value.Rows.Rows) < total.Rows, hasBlanks = total.Rows < size.Rows;
        (Frequent, CoverMostRows, _totals) = (frequent, Category.CoverMostRows(frequent, total), [.. sizes, size]);
        _names = [.. frequent.Select(value => value.Name).Concat(hasOther ? [Category.OtherName] : [])
            .Concat(hasBlanks ? [Category.BlankName] : []).Distinct()];
        _weights = [.. values.Append(all).Zip(totals.Append(total), _totals).Select(cluster =>
        {
            var (counted, present, whole) = cluster;
            var byName = counted.ToLookup(value => value.Name, value => value.Rows.Weight);
            double[] weights = Array.ConvertAll(_names, name => byName[name].Sum());
            if (hasOther)
                weights[Array.IndexOf(_names, Category.OtherName)] += Math.Max(present.Weight - weights.Sum(), 0);
            if (present.Rows < whole.Rows)
                weights[Array.IndexOf(_names, Category.BlankName)] += Math.Max(whole.Weight - present.Weight, 0);
            return weights;
        })];
    }

    public Category[] Frequent { get; }

    /// <inheritdoc cref="Category.CoverMostRows"/>
    public bool CoverMostRows { get; }

    /// <summary>Returns each value's share of a cluster. The index after the last cluster's stands for all the rows.</summary>
    public ReadOnlyDictionary<string, double> Of(int cluster) =>
        new(new OrderedDictionary<string, double>(_names.Select((name, k) => KeyValuePair.Create(name, Share(cluster, k)))));

    /// <summary>Returns the value that best tells a cluster from the other rows, or null if none does.</summary>
    public ClusterTrait? FindTrait(string field, int cluster)
    {
        double threshold = Contrast.Threshold(_totals[cluster], _totals[^1]);
        if (double.IsInfinity(threshold) || _names.Length == 0)
            return null;
        double[] excess = [.. _names.Select((_, k) =>
            Contrast.OfShares(_weights[cluster][k], _totals[cluster].Weight, _weights[^1][k], _totals[^1].Weight))];
        bool isRare = -excess.Min() > RareValueAdvantage * excess.Max();
        int best = Array.IndexOf(excess, isRare ? excess.Min() : excess.Max());
        string text = $"{MessageFormat.Shorten(field)} is {(isRare ? "seldom " : "")}{MessageFormat.Shorten(_names[best])} "
            + $"({MessageFormat.Percent(Share(cluster, best))} against {MessageFormat.Percent(Share(_totals.Length - 1, best))} overall)";
        return Math.Abs(excess[best]) < threshold
            ? null
            : new(field, isRare ? ClusterTraitKind.RareValue : ClusterTraitKind.CommonValue, Math.Abs(excess[best]), text)
            {
                Value = _names[best],
            };
    }

    private double Share(int cluster, int value) => Math.Min(_weights[cluster][value] / _totals[cluster].Weight, 1);
}
