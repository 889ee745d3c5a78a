using MathNet.Numerics.LinearAlgebra;

namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>Pieces of the textbook formulas, in double, sharing no code with the library.</summary>
internal static class Plain
{
    public static double[] Normalized(this IEnumerable<double> values) => [.. values.Select(value => value / values.Sum())];

    /// <summary>Bezdek's memberships, for distances that are not 0.</summary>
    public static double[] Fuzzy(double[] distances, double m) =>
        distances.Select(d => Math.Pow(distances.Min() / d, 1 / (m - 1))).Normalized();

    /// <summary>The mean of each feature over the rows that have it.</summary>
    public static double[] Mean(double[][] rows, double[] weights) => [.. rows[0].Select((_, j) =>
        rows.Select((row, i) => double.IsNaN(row[j]) ? 0 : weights[i] * row[j]).Sum()
        / rows.Select((row, i) => double.IsNaN(row[j]) ? 0 : weights[i]).Sum())];

    /// <summary>For each cluster, each row's weight times a function of its degree there.</summary>
    public static double[][] Weigh(double[][] degrees, double[] weights, Func<double, double> raise) =>
        [.. degrees[0].Select((_, c) => degrees.Select((row, i) => weights[i] * raise(row[c])).ToArray())];

    public static Matrix<double> Scatter(double[][] rows, double[] weights, IEnumerable<double> center) =>
        rows.Select((row, i) => Offset(row, center).OuterProduct(Offset(row, center)) * weights[i])
            .Aggregate((a, b) => a + b) / weights.Sum();

    public static double Mahalanobis(double[] row, IEnumerable<double> center, Matrix<double> covariance) =>
        Offset(row, center) * covariance.Solve(Offset(row, center));

    public static Matrix<double> ToMatrix(this IEnumerable<IEnumerable<double>> rows) => Matrix<double>.Build.DenseOfRows(rows);

    private static Vector<double> Offset(double[] row, IEnumerable<double> center) =>
        Vector<double>.Build.DenseOfEnumerable(row.Zip(center, (x, v) => x - v));
}
