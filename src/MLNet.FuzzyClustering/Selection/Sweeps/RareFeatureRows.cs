using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>
/// Finds the rows that a sample needs besides its own, so that a feature which is seldom filled in, or seldom changes, still has two
/// different values there. A trainer would refuse a feature that is always missing, or find its covariance singular.
/// </summary>
internal static class RareFeatureRows
{
    /// <param name="data">All the rows.</param>
    /// <param name="drawn">The positions of the sample's rows.</param>
    /// <param name="isEligible">Whether the row at a position may be added.</param>
    /// <param name="options">Name the feature column. If the data has none yet, because the estimator makes it, no row is added.</param>
    public static HashSet<long> Find(IDataView data, long[] drawn, Func<long, bool> isEligible, ClusterSweepOptions options)
    {
        if (data.Schema.GetColumnOrNull(options.FeatureColumnName ?? FuzzyClusteringOptions.DefaultFeatureColumnName) is not
            { Type: VectorDataViewType { IsKnownSize: true } type } features
            || (type.ItemType != NumberDataViewType.Single && type.ItemType != NumberDataViewType.Double))
        {
            return [];
        }

        // Many unvarying slots mean sparse rows, for which that is normal, and whose rare values would swamp the sample.
        HashSet<int> unvarying = [.. Enumerable.Range(0, type.Size)];
        FindTwoValues(data, features, unvarying, drawn.ToHashSet().Contains, options.CancellationToken);
        return 2 * unvarying.Count > drawn.Length ? [] : FindTwoValues(data, features, unvarying, isEligible, options.CancellationToken);
    }

    /// <summary>Gives the rows with the first two finite values of each slot, and removes a slot from the set once it has two.</summary>
    private static HashSet<long> FindTwoValues(
        IDataView data, DataViewSchema.Column features, HashSet<int> slots, Func<long, bool> isEligible, CancellationToken cancellation)
    {
        using var cursor = data.GetRowCursor([features]);
        var read = ColumnReaders.Features(cursor, features, onWrongLength: _ => { });
        var (firstValues, rows) = (new Dictionary<int, double>(), new HashSet<long>());
        while (slots.Count > 0 && cursor.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            if (!isEligible(cursor.Position))
                continue;
            var values = read();
            foreach (int slot in slots)
            {
                if (double.IsFinite(values[slot])
                    && (firstValues.TryAdd(slot, values[slot]) || (firstValues[slot] != values[slot] && slots.Remove(slot))))
                {
                    rows.Add(cursor.Position);
                }
            }
        }

        return rows;
    }
}
