using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Algorithms.Agglomeration;

/// <summary>
/// Merges the clusters that are pieces of one. The competition's strength follows the largest clusters, so the pieces of a smaller one
/// outlast it, and with many rows none of them is small enough to be dropped.
/// </summary>
internal static class SplitClusters
{
    /// <summary>Merges the likeliest pair for as long as one round Gaussian has a better BIC for its rows than two.</summary>
    public static Matrix Merge(Matrix centers, int leastCount, Fitter fitter)
    {
        while (centers.Rows > leastCount)
        {
            var means = Cells.Means(centers, fitter.Sample, fitter.Runner);
            var (cells, all) = (Cells.Survey(means, fitter.Sample, fitter.Runner), Enumerable.Range(0, centers.Rows));

            // The evidence is that of the sample's own rows, however many they stand for.
            double total = all.Sum(cells.Size);
            double rows = fitter.Sample.Count < fitter.Data.Rows.Count ? fitter.Sample.Count : fitter.Data.CountRows(total);
            var (kept, gone, gain) = all
                .SelectMany(a => all.Skip(a + 1).Select(b => (a, b, Gain: GainOfSplit(means, cells, a, b, rows / total))))
                .MinBy(pair => pair.Gain);
            if (gain > 0)
                break;

            double share = cells.Size(gone) > 0 ? cells.Size(gone) / (cells.Size(kept) + cells.Size(gone)) : 0;
            for (int j = 0; j < means.Columns; j++)
                means[kept][j] = double.Lerp(means[kept][j], means[gone][j], share);
            centers = means.SelectRows([.. all.Where(c => c != gone)]);
        }

        return centers;
    }

    /// <summary>For each of the pair's rows, the rise in the log likelihood of its hard label, less the penalty.</summary>
    private static double GainOfSplit(Matrix means, Cells cells, int a, int b, double rowsPerWeight)
    {
        double first = cells.Size(a), second = cells.Size(b), both = first + second, rows = Math.Max(both * rowsPerWeight, 1);
        if (first == 0 || second == 0)
            return double.NegativeInfinity;

        double between = first * second / both * Math.Pow(means.Distance(a, b), 2);
        double within = (first * Math.Pow(cells.Radius(a), 2)) + (second * Math.Pow(cells.Radius(b), 2));
        double entropy = ((first * Math.Log(both / first)) + (second * Math.Log(both / second))) / both;
        return (means.Columns / 2.0 * double.LogP1(between / within)) - entropy - ((means.Columns + 1) / 2.0 * Math.Log(rows) / rows);
    }
}
