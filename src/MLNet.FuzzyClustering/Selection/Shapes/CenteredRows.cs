using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>The result of splitting a cluster's rows in two.</summary>
/// <param name="Gain">The decrease in scatter (the weighted sum of squared distances to the mean) that the split gives.</param>
/// <param name="ExplainedShare">
/// The gain as a fraction of the scatter along the line between the halves. It is 64% for one Gaussian, 75% for uniform rows or for two
/// Gaussians that are three standard deviations apart, and 90% for two that are six apart.
/// </param>
/// <param name="RowsInSmallerHalf">The number of rows in the smaller half.</param>
internal readonly record struct Bisection(double Gain, double ExplainedShare, int RowsInSmallerHalf);

/// <summary>
/// One or more weighted rows, stored as their mean and their differences from it, in the units of the given rows.
/// <see cref="PartitionShape"/> and <see cref="StructureTest"/> use it to measure and split a cluster.
/// </summary>
internal sealed class CenteredRows
{
    private const int PowerIterations = 8, TwoMeansIterations = 4;

    private readonly double[] _weights;

    /// <param name="rows">All the rows (rows x features).</param>
    /// <param name="members">The indices of the rows that belong to the cluster.</param>
    /// <param name="weights">The weights of all the rows, or null to give each a weight of 1.</param>
    [MethodImpl(VectorKernel.HotLoop)]
    public CenteredRows(Matrix rows, IReadOnlyList<int> members, double[]? weights = null)
    {
        (Residuals, Mean, _weights) = (rows.SelectRows(members), new double[rows.Columns], new double[members.Count]);
        for (int i = 0; i < Size; i++)
            Weight += _weights[i] = weights?[members[i]] ?? 1;

        // The mean is summed as differences from the first row, so that the mean of identical rows is exactly that row.
        var first = rows[members[0]];
        for (int i = 0; i < Size; i++)
        {
            RowMath.AddScaled(Residuals[i], -1, first);
            RowMath.AddScaled(Mean, _weights[i] / Weight, Residuals[i]);
        }

        SquaredRadii = new double[Size];
        for (int i = 0; i < Size; i++)
        {
            RowMath.AddScaled(Residuals[i], -1, Mean);
            SquaredRadii[i] = RowMath.Dot(Residuals[i], Residuals[i]);
        }

        RowMath.AddScaled(Mean, 1, first);
        Scatter = RowMath.Dot(SquaredRadii, _weights);
    }

    public double[] Mean { get; }

    /// <summary>Each row minus the mean (rows x features).</summary>
    public Matrix Residuals { get; }

    /// <summary>The squared distance of each row from the mean.</summary>
    public double[] SquaredRadii { get; }

    /// <summary>The weighted sum of the squared distances to the mean.</summary>
    public double Scatter { get; }

    public int Size => Residuals.Rows;

    public double Weight { get; }

    public static CenteredRows OfAll(Matrix rows, double[]? weights = null) => new(rows, [.. Enumerable.Range(0, rows.Rows)], weights);

    /// <summary>Returns the scatter matrix times a vector, without forming the matrix: Σ weight (residual · direction) residual.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public double[] ScatterTimes(double[] direction)
    {
        var product = new double[direction.Length];
        for (int i = 0; i < Size; i++)
            RowMath.AddScaled(product, _weights[i] * RowMath.Dot(Residuals[i], direction), Residuals[i]);
        return product;
    }

    /// <summary>
    /// Splits the rows across their first principal axis, which is found by power iteration, and improves the split by 2-means.
    /// </summary>
    public Bisection Split()
    {
        if (Scatter == 0)
            return default;
        double[] direction = Residuals[Array.IndexOf(SquaredRadii, SquaredRadii.Max())].ToArray();
        for (int step = 0; step < PowerIterations; step++)
            direction = ScatterTimes(Normalized(direction));

        (double threshold, double gain, int smaller) = (0, 0, 0);
        for (int step = 0; step < TwoMeansIterations; step++)
        {
            var (sum, count, weightBeyond, otherWeight) = SumBeyond(Normalized(direction), threshold);
            double length = Math.Sqrt(RowMath.Dot(sum, sum));
            if (count == 0 || count == Size || length == 0)
                break;

            // The weighted residuals add up to 0, so the halves' means are sum / weightBeyond and −sum / otherWeight.
            (direction, threshold) = (sum, length * ((1 / weightBeyond) - (1 / otherWeight)) / 2);
            (gain, smaller) = (length * length * ((1 / weightBeyond) + (1 / otherWeight)), Math.Min(count, Size - count));
        }

        return new(gain, gain / RowMath.Dot(ScatterTimes(Normalized(direction)), direction), smaller);
    }

    /// <summary>Scales a vector to unit length in place, and returns it.</summary>
    private static double[] Normalized(double[] vector)
    {
        UnitLength.TryScale(vector, vector);
        return vector;
    }

    /// <summary>
    /// Returns the weighted sum of the residuals whose projection on a direction exceeds the threshold, with their number and their weight,
    /// and the weight of the other rows.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private (double[] Sum, int Count, double Weight, double OtherWeight) SumBeyond(double[] direction, double threshold)
    {
        var (sum, count, weight, otherWeight) = (new double[direction.Length], 0, 0.0, 0.0);
        for (int i = 0; i < Size; i++)
        {
            if (RowMath.Dot(Residuals[i], direction) > threshold)
            {
                RowMath.AddScaled(sum, _weights[i], Residuals[i]);
                (count, weight) = (count + 1, weight + _weights[i]);
            }
            else
            {
                otherWeight += _weights[i];
            }
        }

        return (sum, count, weight, otherWeight);
    }
}
