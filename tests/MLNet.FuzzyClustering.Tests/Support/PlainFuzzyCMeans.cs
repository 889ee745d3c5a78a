namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>Bezdek's formulas as textbooks give them, in double, sharing no code with the library.</summary>
internal static class PlainFuzzyCMeans
{
    /// <summary>The squared distance over the values that are not NaN, scaled up to all the features.</summary>
    public static double Distance(double[] row, IReadOnlyList<double> center)
    {
        double sum = 0, observed = 0;
        for (int j = 0; j < row.Length; j++)
        {
            if (!double.IsNaN(row[j]))
                (sum, observed) = (sum + Math.Pow(row[j] - center[j], 2), observed + 1);
        }

        return sum * row.Length / observed;
    }

    public static double[] Memberships(double[] row, IReadOnlyList<IReadOnlyList<double>> centers, double m)
    {
        double[] d = [.. centers.Select(center => Distance(row, center))];
        int onCenters = d.Count(distance => distance == 0);
        return onCenters > 0
            ? Array.ConvertAll(d, distance => distance == 0 ? 1.0 / onCenters : 0)
            : Array.ConvertAll(d, distance => 1 / d.Sum(other => Math.Pow(distance / other, 1 / (m - 1))));
    }

    public static double Objective(double[][] rows, IReadOnlyList<IReadOnlyList<double>> centers, double m, double[]? weights = null) =>
        rows.Select((row, i) => (weights?[i] ?? 1)
            * Memberships(row, centers, m).Select((u, c) => Math.Pow(u, m) * Distance(row, centers[c])).Sum()).Sum();

    /// <summary>One iteration. A coordinate is NaN if the weight behind it is too small for a float, where the library has none.</summary>
    public static double[][] Update(double[][] rows, IReadOnlyList<IReadOnlyList<double>> centers, double m, double[]? weights = null)
    {
        double[][] u = Array.ConvertAll(rows, row => Memberships(row, centers, m));
        return [.. centers.Select((center, c) => center.Select((_, j) =>
        {
            double sum = 0, total = 0;
            for (int i = 0; i < rows.Length; i++)
            {
                if (double.IsNaN(rows[i][j]))
                    continue;
                double weight = (weights?[i] ?? 1) * Math.Pow(u[i][c], m);
                (sum, total) = (sum + (weight * rows[i][j]), total + weight);
            }

            return total > Math.Pow(centers.Count, -m) * 1e-32 ? sum / total : double.NaN;
        }).ToArray())];
    }
}
