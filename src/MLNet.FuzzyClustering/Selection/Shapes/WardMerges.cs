using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>
/// Ward's agglomerative clustering of weighted means (Ward, 1963), for <see cref="CountSurvey"/>. It merges two means at a time, always the
/// pair that adds the least scatter, and records the sequence of merges.
/// </summary>
internal sealed class WardMerges
{
    private readonly Matrix _means;
    private readonly double[] _weights;
    private readonly List<(int Kept, int Dropped, double Cost)> _merges = [];

    /// <param name="means">The means to merge (means x features).</param>
    /// <param name="weights">The weight of each mean, which must be above 0.</param>
    public WardMerges(Matrix means, double[] weights)
    {
        (_means, _weights) = (means, weights);
        var (merged, sizes, costs) = (means.Clone(), weights.ToArray(), new Matrix(means.Rows, means.Rows));
        double Cost(int a, int b) => Math.Pow(merged.Distance(a, b), 2) / ((1 / sizes[a]) + (1 / sizes[b]));

        // A pair's cost is at [lower][higher], and all other entries are infinite.
        Array.Fill(costs.Values, double.PositiveInfinity);
        for (int a = 0; a < means.Rows; a++)
        {
            for (int b = a + 1; b < means.Rows; b++)
                costs[a][b] = Cost(a, b);
        }

        while (_merges.Count < means.Rows - 1)
        {
            double least = RowMath.Least(costs.Values);
            var (kept, dropped) = Math.DivRem(costs.Values.IndexOf(least), means.Rows);
            _merges.Add((kept, dropped, least));
            Merge(merged, sizes, kept, dropped);
            for (int other = 0; other < means.Rows; other++)
            {
                costs[Math.Min(other, dropped)][Math.Max(other, dropped)] = double.PositiveInfinity;
                if (other != kept && sizes[other] > 0)
                    costs[Math.Min(other, kept)][Math.Max(other, kept)] = Cost(other, kept);
            }
        }
    }

    /// <summary>The number of means before any merge.</summary>
    public int Count => _means.Rows;

    /// <summary>
    /// Returns the scatter that is added by the merge from <paramref name="count"/> means to one fewer. It is 0 if the count is above
    /// <see cref="Count"/>.
    /// </summary>
    public double MergeCostFrom(int count) => count > _means.Rows ? 0 : _merges[_means.Rows - count].Cost;

    /// <summary>Returns the means (count x features) that remain after merging down to <paramref name="count"/>.</summary>
    public Matrix GetMeans(int count)
    {
        var (merged, sizes) = (_means.Clone(), _weights.ToArray());
        foreach (var (kept, dropped, _) in _merges.Take(_means.Rows - count))
            Merge(merged, sizes, kept, dropped);
        return merged.SelectRows([.. Enumerable.Range(0, sizes.Length).Where(c => sizes[c] > 0)]);
    }

    private static void Merge(Matrix means, double[] sizes, int kept, int dropped)
    {
        double total = sizes[kept] + sizes[dropped];
        RowMath.Scale(means[kept], sizes[kept] / total, 1);
        RowMath.AddScaled(means[kept], sizes[dropped] / total, means[dropped]);
        (sizes[kept], sizes[dropped]) = (total, 0);
    }
}
