using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>A division of some rows in two.</summary>
/// <param name="Gain">The fall in scatter.</param>
/// <param name="Share">
/// That as a share of the scatter along the line between the halves. It is 64% for one Gaussian, 75% for uniform rows or two
/// Gaussians that are three deviations apart, and 90% at six.
/// </param>
/// <param name="SmallerHalf">The rows in the smaller half.</param>
internal readonly record struct Cut(double Gain, double Share, int SmallerHalf);

/// <summary>One or more weighted rows, as their mean and their differences from it.</summary>
internal sealed class Cluster
{
    private const int PowerSteps = 8, MeansSteps = 4;

    private readonly double[] _weights;

    /// <param name="rows">All the rows.</param>
    /// <param name="members">Those of the cluster.</param>
    /// <param name="weights">Of all the rows; null for 1.</param>
    [MethodImpl(VectorKernel.HotLoop)]
    public Cluster(Matrix rows, IReadOnlyList<int> members, double[]? weights = null)
    {
        (Residuals, Mean, _weights) = (rows.SelectRows(members), new double[rows.Columns], new double[members.Count]);
        for (int i = 0; i < Size; i++)
            Weight += _weights[i] = weights?[members[i]] ?? 1;

        // Summed as differences from one row, so that the repeats of a row have exactly that for their mean.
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

    public Matrix Residuals { get; }

    public double[] SquaredRadii { get; }

    /// <summary>The weighted sum of the squared distances to the mean.</summary>
    public double Scatter { get; }

    public int Size => Residuals.Rows;

    public double Weight { get; }

    public static Cluster OfAll(Matrix rows, double[]? weights = null) => new(rows, [.. Enumerable.Range(0, rows.Rows)], weights);

    /// <summary>Σ weight (residual · direction) residual: the scatter matrix times a vector, without the matrix.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public double[] ScatterTimes(double[] direction)
    {
        var product = new double[direction.Length];
        for (int i = 0; i < Size; i++)
            RowMath.AddScaled(product, _weights[i] * RowMath.Dot(Residuals[i], direction), Residuals[i]);
        return product;
    }

    /// <summary>Cuts the rows across their longest axis, and improves the cut by 2-means.</summary>
    public Cut Split()
    {
        if (Scatter == 0)
            return default;
        double[] direction = Residuals[Array.IndexOf(SquaredRadii, SquaredRadii.Max())].ToArray();
        for (int step = 0; step < PowerSteps; step++)
            direction = ScatterTimes(Normalized(direction));

        (double threshold, double gain, int smaller) = (0, 0, 0);
        for (int step = 0; step < MeansSteps; step++)
        {
            var (sum, count, beyond, rest) = SumBeyond(Normalized(direction), threshold);
            double length = Math.Sqrt(RowMath.Dot(sum, sum));
            if (count == 0 || count == Size || length == 0)
                break;

            // The weighted residuals add up to 0, so the halves' means are sum / beyond and −sum / rest.
            (direction, threshold) = (sum, length * ((1 / beyond) - (1 / rest)) / 2);
            (gain, smaller) = (length * length * ((1 / beyond) + (1 / rest)), Math.Min(count, Size - count));
        }

        return new(gain, gain / RowMath.Dot(ScatterTimes(Normalized(direction)), direction), smaller);
    }

    private static double[] Normalized(double[] vector)
    {
        UnitLength.TryScale(vector, vector);
        return vector;
    }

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
