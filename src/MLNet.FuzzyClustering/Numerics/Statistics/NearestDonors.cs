using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Statistics;

/// <summary>
/// Nearest-neighbor imputation: fills each missing value of a row from the nearest donor row that has the feature. The distance is the mean
/// scaled absolute difference over the features that both rows have. Fuzzy EM uses it to complete the rows from which it draws seeds, and a
/// sweep to complete the rows on which it examines cluster shapes.
/// </summary>
internal sealed class NearestDonors
{
    // The donors' values, as features x donors. The donors are padded with NaN to whole vectors.
    private readonly Matrix _features;
    private readonly double[] _scales, _distances, _sharedCounts;
    private readonly int _count;

    /// <param name="rows">The data, as rows x features, with NaN for a missing value.</param>
    /// <param name="donors">The indices of the rows that values may be copied from.</param>
    /// <param name="scales">The factor by which each feature's differences are multiplied.</param>
    public NearestDonors(Matrix rows, int[] donors, double[] scales)
    {
        int padded = (donors.Length + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        (_features, _scales, _count) = (new(rows.Columns, padded), scales, donors.Length);
        (_distances, _sharedCounts) = (new double[padded], new double[padded]);
        Array.Fill(_features.Values, double.NaN);
        for (int k = 0; k < donors.Length; k++)
        {
            for (int j = 0; j < rows.Columns; j++)
                _features[j][k] = rows[donors[k]][j];
        }
    }

    /// <summary>Replaces the missing values of a row in place.</summary>
    /// <param name="row">The row to complete. A NaN becomes 0 if no donor has the feature.</param>
    /// <param name="firstDonor">
    /// The donor at which the search starts, and which therefore wins ties. Varying it keeps rows with no usable features from all getting
    /// the same values.
    /// </param>
    [MethodImpl(VectorKernel.HotLoop)]
    public void Fill(Span<double> row, int firstDonor)
    {
        ComputeDonorDistances(row);
        for (int j = 0; j < row.Length; j++)
        {
            if (!double.IsNaN(row[j]))
                continue;
            var values = _features[j];
            (row[j], double least) = (0, double.PositiveInfinity);
            for (int step = 0, k = firstDonor % _count; step < _count; step++, k = k + 1 < _count ? k + 1 : 0)
            {
                if (_distances[k] < least && !double.IsNaN(values[k]))
                    (row[j], least) = (values[k], _distances[k]);
            }
        }
    }

    /// <summary>
    /// Computes the row's distance to each donor. A donor that shares no feature with it gets the largest finite distance.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void ComputeDonorDistances(ReadOnlySpan<double> row)
    {
        var distances = MemoryMarshal.Cast<double, Vector<double>>(_distances.AsSpan());
        var sharedCounts = MemoryMarshal.Cast<double, Vector<double>>(_sharedCounts.AsSpan());
        distances.Clear();
        sharedCounts.Clear();
        for (int j = 0; j < row.Length; j++)
        {
            var values = MemoryMarshal.Cast<double, Vector<double>>(_features[j]);
            var (value, scale) = (Vector.Create(row[j]), Vector.Create(_scales[j]));
            for (int v = 0; v < values.Length; v++)
            {
                var difference = Vector.Abs(values[v] - value);
                var isMissing = Vector.IsNaN(difference);
                distances[v] += Vector.AndNot(difference * scale, isMissing);
                sharedCounts[v] += Vector.AndNot(Vector<double>.One, isMissing);
            }
        }

        for (int v = 0; v < distances.Length; v++)
        {
            var hasNone = Vector.IsZero(sharedCounts[v]);
            distances[v] = Vector.ConditionalSelect(hasNone, Vector.Create(double.MaxValue), distances[v] / sharedCounts[v]);
        }
    }
}
