using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Statistics;

/// <summary>
/// Fills each missing value of a row from the most similar of some donor rows that has it. Similarity is the mean absolute
/// difference over the features that both have.
/// </summary>
internal sealed class NearestDonors
{
    // A row for each feature and a column for each donor, padded with NaN to whole vectors.
    private readonly Matrix _features;
    private readonly double[] _scales, _distances, _shared;
    private readonly int _count;

    /// <param name="rows">A missing value is NaN.</param>
    /// <param name="donors">The rows that lend their values.</param>
    /// <param name="scales">What each feature's differences are multiplied by.</param>
    public NearestDonors(Matrix rows, int[] donors, double[] scales)
    {
        int padded = (donors.Length + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        (_features, _scales, _count) = (new(rows.Columns, padded), scales, donors.Length);
        (_distances, _shared) = (new double[padded], new double[padded]);
        Array.Fill(_features.Values, double.NaN);
        for (int k = 0; k < donors.Length; k++)
        {
            for (int j = 0; j < rows.Columns; j++)
                _features[j][k] = rows[donors[k]][j];
        }
    }

    /// <param name="row">Its NaN are replaced, by 0 where no donor has the feature.</param>
    /// <param name="firstDonor">Decides ties, so that rows with nothing to go by need not all get the same values.</param>
    [MethodImpl(VectorKernel.HotLoop)]
    public void Fill(Span<double> row, int firstDonor)
    {
        MeasureFrom(row);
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

    [MethodImpl(VectorKernel.HotLoop)]
    private void MeasureFrom(ReadOnlySpan<double> row)
    {
        var distances = MemoryMarshal.Cast<double, Vector<double>>(_distances.AsSpan());
        var shared = MemoryMarshal.Cast<double, Vector<double>>(_shared.AsSpan());
        distances.Clear();
        shared.Clear();
        for (int j = 0; j < row.Length; j++)
        {
            var values = MemoryMarshal.Cast<double, Vector<double>>(_features[j]);
            var (value, scale) = (Vector.Create(row[j]), Vector.Create(_scales[j]));
            for (int v = 0; v < values.Length; v++)
            {
                var difference = Vector.Abs(values[v] - value);
                var isMissing = Vector.IsNaN(difference);
                distances[v] += Vector.AndNot(difference * scale, isMissing);
                shared[v] += Vector.AndNot(Vector<double>.One, isMissing);
            }
        }

        for (int v = 0; v < distances.Length; v++)
        {
            var hasNone = Vector.IsZero(shared[v]);
            distances[v] = Vector.ConditionalSelect(hasNone, Vector.Create(double.MaxValue), distances[v] / shared[v]);
        }
    }
}
