using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>Turns fill values into NaN.</summary>
internal sealed class FillValueFilter(FillValue[] fills, int dimensions)
{
    private readonly double[] _filtered = new double[dimensions];

    /// <summary>The row itself, or a copy that is valid until the next call.</summary>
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
