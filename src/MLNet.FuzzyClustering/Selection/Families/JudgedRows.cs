using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Selection.Families;

/// <summary>The shared sample on which the candidates are judged. A cluster is given to its methods as the indices of its rows.</summary>
/// <param name="rows">The rows (rows x features), as the models take them.</param>
/// <param name="points">The same rows in working units.</param>
/// <param name="counts">The number of observations that each row stands for as evidence.</param>
internal sealed class JudgedRows(Matrix rows, Matrix points, double[] counts)
{
    private double? _stepShare;

    public int Dimensions => points.Columns;

    public double[] Counts => counts;

    public double Total { get; } = counts.Sum();

    /// <summary>The smallest difference between two values of each feature, or 0 if it has one value. No value may be missing.</summary>
    public double[] Steps => field ??= [.. Features.Select(values => values.Distinct().Order().ToList())
        .Select(levels => levels.Skip(1).Zip(levels, (next, level) => next - level).DefaultIfEmpty().Min())];

    /// <summary>The square of the largest of the steps, over the variance of all the features together.</summary>
    public double StepShare => _stepShare ??= Math.Pow(Steps.Max(), 2) / Features.Sum(values =>
    {
        double mean = values.Average();
        return values.Average(value => (value - mean) * (value - mean));
    });

    /// <summary>The values of each feature in turn.</summary>
    private IEnumerable<double[]> Features =>
        Enumerable.Range(0, Dimensions).Select(double[] (j) => [.. Enumerable.Range(0, points.Rows).Select(row => points[row][j])]);

    /// <summary>Returns a model's memberships for each row.</summary>
    public float[][] Score(FuzzyClusteringModel model) => [.. Enumerable.Range(0, rows.Rows).Select(row =>
    {
        float[] memberships = new float[model.NumberOfClusters];
        model.GetMemberships(rows[row], memberships);
        return memberships;
    })];

    /// <summary>Returns the number of observations in a cluster.</summary>
    public double GetSize(int[] members) => members.Sum(row => counts[row]);

    /// <summary>Returns the mean of the values that the rows have in each feature, or 0 where they have none.</summary>
    public double[] GetMean(int[] members)
    {
        double[] sums = new double[Dimensions], totals = new double[Dimensions];
        foreach (int row in members)
        {
            for (int j = 0; j < sums.Length; j++)
            {
                if (!double.IsNaN(points[row][j]))
                    (sums[j], totals[j]) = (sums[j] + (counts[row] * points[row][j]), totals[j] + counts[row]);
            }
        }

        return [.. sums.Zip(totals, (sum, total) => total > 0 ? sum / total : 0)];
    }

    /// <summary>Returns the covariance of rows that have no missing values.</summary>
    public LowerTriangle GetCovariance(int[] members, double[] mean)
    {
        var (covariance, size) = (new LowerTriangle(Dimensions, isFull: true), GetSize(members));
        double[] deviation = new double[Dimensions];
        foreach (int row in members)
        {
            TensorPrimitives.Subtract<double>(points[row], mean, deviation);
            for (int j = 0; j < Dimensions; j++)
                RowMath.AddScaled(covariance[j], counts[row] / size * deviation[j], deviation.AsSpan(0, j + 1));
        }

        return covariance;
    }

    /// <summary>Projects a cluster's rows on a direction. A missing value is taken to be the cluster's mean.</summary>
    public (double Place, double Count)[] Project(int[] members, double[] mean, double[] direction) => Array.ConvertAll(members, row =>
    {
        double place = RowMath.Dot(points[row], direction);
        if (double.IsNaN(place))
            place = direction.Select((factor, j) => factor * (double.IsNaN(points[row][j]) ? mean[j] : points[row][j])).Sum();
        return (place, counts[row]);
    });
}
