using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>Replaces fill values by NaN as <see cref="BlockReader"/> reads rows, for a trainer that treats them as missing.</summary>
internal sealed class FillValueFilter(FillValue[] fills, int dimensions)
{
    private readonly double[] _filtered = new double[dimensions];

    /// <summary>Returns the row itself if it has no fill value, and otherwise a changed copy that is valid until the next call.</summary>
    public FeatureRow Apply(FeatureRow row)
    {
        foreach (var fill in fills)
        {
            int at = fill.IsInAnySlot || row.IsDense ? fill.Slot : row.Indices.BinarySearch(fill.Slot);
            var (first, end) = fill.IsInAnySlot ? (0, row.Values.Length) : (Math.Max(at, 0), at + 1);
            for (int k = first; k < end; k++)
            {
                if (row.Values[k] != fill.Value)
                    continue;
                row.Values.CopyTo(_filtered);
                _filtered[k] = double.NaN;
                row = row.With(_filtered);
            }
        }

        return row;
    }
}
