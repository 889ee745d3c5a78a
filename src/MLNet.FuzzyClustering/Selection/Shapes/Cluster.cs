using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>A division of some rows in two.</summary>
/// <param name="Gain">The fall in scatter.</param>
/// <param name="Share">
/// That as a share of the scatter along the line between the halves. It is 64% for one Gaussian, 75% for uniform rows or two
/// Gaussians that are three deviations apart, and 90% at six.
/// </param>
/// <param name="SmallerHalf">The rows in the smaller half.</param>
internal readonly record struct Cut(double Gain, double Share, int SmallerHalf);

/// <summary>One or more rows, as their mean and their differences from it.</summary>
internal sealed class Cluster
{
    private const int PowerSteps = 8, MeansSteps = 4;

    [MethodImpl(VectorKernel.HotLoop)]
    public Cluster(Matrix rows, IReadOnlyList<int> members)
    {
        (Residuals, Mean) = (rows.SelectRows(members), new double[rows.Columns]);
        for (int i = 0; i < Size; i++)
            RowMath.AddScaled(Mean, 1, Residuals[i]);
        TensorPrimitives.Divide(Mean, Size, Mean);
        SquaredRadii = new double[Size];
        for (int i = 0; i < Size; i++)
        {
            RowMath.AddScaled(Residuals[i], -1, Mean);
            SquaredRadii[i] = RowMath.Dot(Residuals[i], Residuals[i]);
        }

        Scatter = SquaredRadii.Sum();
    }

    public double[] Mean { get; }

    public Matrix Residuals { get; }

    public double[] SquaredRadii { get; }

    /// <summary>The sum of the squared distances to the mean.</summary>
    public double Scatter { get; }

    public int Size => Residuals.Rows;

    public static Cluster OfAll(Matrix rows) => new(rows, [.. Enumerable.Range(0, rows.Rows)]);

    /// <summary>The rise in scatter if the two were one (Ward's distance).</summary>
    public double MergeCost(Cluster other) =>
        Math.Pow(TensorPrimitives.Distance<double>(Mean, other.Mean), 2) / ((1.0 / Size) + (1.0 / other.Size));

    /// <summary>Σ (residual · direction) residual: the scatter matrix times a vector, without the matrix.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public double[] ScatterTimes(double[] direction)
    {
        var product = new double[direction.Length];
        for (int i = 0; i < Size; i++)
            RowMath.AddScaled(product, RowMath.Dot(Residuals[i], direction), Residuals[i]);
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
            var (sum, count) = SumBeyond(Normalized(direction), threshold);
            double length = TensorPrimitives.Norm<double>(sum);
            if (count == 0 || count == Size || length == 0)
                break;

            // The residuals add up to 0, so the halves' means are sum / count and −sum / rest.
            double rest = Size - count;
            (direction, threshold) = (sum, length * ((1.0 / count) - (1 / rest)) / 2);
            (gain, smaller) = (length * length * ((1.0 / count) + (1 / rest)), Math.Min(count, Size - count));
        }

        return new(gain, gain / ScatterAlong(Normalized(direction)), smaller);
    }

    /// <summary>The cut that parts this cluster from another, if the two were one.</summary>
    public Cut CutFrom(Cluster other)
    {
        double[] direction = Normalized([.. Mean.Zip(other.Mean, (x, y) => x - y)]);
        double gain = MergeCost(other);
        return new(gain, gain / (gain + ScatterAlong(direction) + other.ScatterAlong(direction)), Math.Min(Size, other.Size));
    }

    private double ScatterAlong(double[] direction) => RowMath.Dot(ScatterTimes(direction), direction);

    private static double[] Normalized(double[] vector)
    {
        TensorPrimitives.Divide(vector, Math.Abs(TensorPrimitives.MaxMagnitude<double>(vector)), vector);
        TensorPrimitives.Divide(vector, TensorPrimitives.Norm<double>(vector), vector);
        return vector;
    }

    [MethodImpl(VectorKernel.HotLoop)]
    private (double[] Sum, int Count) SumBeyond(double[] direction, double threshold)
    {
        var (sum, count) = (new double[direction.Length], 0);
        for (int i = 0; i < Size; i++)
        {
            if (RowMath.Dot(Residuals[i], direction) > threshold)
            {
                RowMath.AddScaled(sum, 1, Residuals[i]);
                count++;
            }
        }

        return (sum, count);
    }
}
