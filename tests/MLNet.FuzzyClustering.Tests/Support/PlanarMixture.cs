namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>K-L fuzzy c-means in a plane as Ichihashi et al. (2001) state it, in double, sharing no code with the library.</summary>
internal static class PlanarMixture
{
    /// <summary>The objective at λ = 2 after so many iterations, from equal proportions and one covariance for all.</summary>
    public static double Fit(double[][] rows, double[][] centers, double[][] covariance, bool annealing, int iterations)
    {
        Cluster[] clusters = [.. centers.Select(center =>
            new Cluster(center[0], center[1], covariance[0][0], covariance[0][1], covariance[1][1], 1.0 / centers.Length))];
        for (int t = 0; t < iterations; t++)
        {
            double[][] terms = Terms(rows, clusters, annealing ? Math.Max(2, 8 / Math.Log(2 + t)) : 2);
            double[] totals = [.. terms.Select(row => row.Sum())];
            clusters = [.. clusters.Select((_, c) => Estimate(rows, [.. terms.Select((row, i) => row[c] / totals[i])]))];
        }

        return Terms(rows, clusters, 2).Sum(row => -2 * Math.Log(row.Sum()));
    }

    private static double[][] Terms(double[][] rows, Cluster[] clusters, double lambda) =>
        Array.ConvertAll(rows, row => Array.ConvertAll(clusters, cluster =>
        {
            double x = row[0] - cluster.X, y = row[1] - cluster.Y, determinant = (cluster.XX * cluster.YY) - (cluster.XY * cluster.XY);
            double distance = ((cluster.YY * x * x) - (2 * cluster.XY * x * y) + (cluster.XX * y * y)) / determinant;
            return cluster.Proportion * Math.Exp(-(distance + Math.Log(determinant)) / lambda);
        }));

    private static Cluster Estimate(double[][] rows, double[] u)
    {
        double weight = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            double a = rows[i][0], b = rows[i][1];
            (weight, x, y) = (weight + u[i], x + (u[i] * a), y + (u[i] * b));
            (xx, xy, yy) = (xx + (u[i] * a * a), xy + (u[i] * a * b), yy + (u[i] * b * b));
        }

        (x, y) = (x / weight, y / weight);
        return new(x, y, (xx / weight) - (x * x), (xy / weight) - (x * y), (yy / weight) - (y * y), weight / rows.Length);
    }

    private sealed record Cluster(double X, double Y, double XX, double XY, double YY, double Proportion);
}
