using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>
/// Finds the rows that must be added to a <see cref="SweepSample"/>, so that a feature which is seldom filled in, or seldom changes, still
/// has two different values in the sample. Otherwise a trainer would reject the feature as always missing, or find the covariance singular.
/// </summary>
internal static class RareFeatureRows
{
    /// <summary>Returns the positions of the rows to add. Some of them may be in the sample already.</summary>
    /// <param name="data">All the rows.</param>
    /// <param name="drawn">The positions of the sample's rows.</param>
    /// <param name="isEligible">Tells whether the row at a position may be added.</param>
    /// <param name="options">
    /// The options, which name the feature column. If the data lacks that column, because the estimator creates it, no row is added.
    /// </param>
    public static HashSet<long> Find(IDataView data, long[] drawn, Func<long, bool> isEligible, ClusterSweepOptions options)
    {
        if (data.Schema.GetColumnOrNull(options.FeatureColumnName ?? FuzzyClusteringOptions.DefaultFeatureColumnName) is not
            { Type: VectorDataViewType { IsKnownSize: true } type } features
            || (type.ItemType != NumberDataViewType.Single && type.ItemType != NumberDataViewType.Double))
        {
            return [];
        }

        // If many slots do not vary in the sample, the rows are sparse. That is normal for such data, and adding rows for all of its rare
        // values would swamp the sample, so none are added.
        HashSet<int> unvarying = [.. Enumerable.Range(0, type.Size)];
        FindTwoValues(data, features, unvarying, drawn.ToHashSet().Contains, options.CancellationToken);
        return 2 * unvarying.Count > drawn.Length ? [] : FindTwoValues(data, features, unvarying, isEligible, options.CancellationToken);
    }

    /// <summary>
    /// Returns the positions of the eligible rows that hold the first two distinct finite values of each slot in <paramref name="slots"/>.
    /// A slot is removed from that set once two values have been found.
    /// </summary>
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
