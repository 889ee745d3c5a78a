using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>
/// Recovers m from memberships made elsewhere. Those of fuzzy c-means obey ln(d₂/d₁) = (m − 1) ln(u₁/u₂) for any two clusters of
/// a row, so a slope gives m, m gives better centers, and those a better slope.
/// </summary>
internal static class FuzzifierEstimate
{
    private const int MostRows = 10_000, MostValues = 1 << 21, MostIterations = 100;
    private const double Tolerance = 1e-7;

    // The share of the variation in ln(d₂/d₁) that the line must explain. Memberships of other kinds fall well short of it.
    private const double LeastFit = 0.97;

    /// <returns>Null if the memberships do not follow the law.</returns>
    public static double? Of(ScoredRows rows, int seed)
    {
        var sample = Draw(rows, seed);
        (double fuzzifier, double fit) = (Prototypes.UsualFuzzifier, 0);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double previous = fuzzifier;
            (double slope, fit) = Regress(sample, Centers(sample, fuzzifier, rows));
            fuzzifier = 1 + slope;
            if (!(slope > 0) || Math.Abs(fuzzifier - previous) <= Tolerance * fuzzifier)
                break;
        }

        return fuzzifier > 1 && fit >= LeastFit ? fuzzifier : null;
    }

    private static Sampled<Row>[] Draw(ScoredRows rows, int seed)
    {
        var sample = new PrioritySample<Row>(Math.Clamp(MostValues / (rows.Clusters + rows.Dimensions), 100, MostRows), seed);
        foreach (var block in rows.Read())
            block.Offer(sample, Copy, completeOnly: true);
        return sample.ToArray();
    }

    private static Row Copy(ScoredBlock block, int row)
    {
        var copy = new Row(block.Row(row).ToDense(), new double[block.Clusters], block.Label(row));

        block.CopyMemberships(row, copy.Memberships);
        return copy;
    }

    private static double[][] Centers(Sampled<Row>[] sample, double fuzzifier, ScoredRows rows) =>
    [
        .. Enumerable.Range(0, rows.Clusters).Select(c =>
        {
            var mean = new MeanSums(rows.Dimensions);
            foreach (var (row, weight, _) in sample)
                mean.Add(new FeatureRow(row.Features, [], rows.Dimensions), weight * Math.Pow(row.Memberships[c], fuzzifier));
            return mean.Mean();
        }),
    ];

    /// <summary>Fits a line through the origin. A pair counts by its smaller membership, as tiny ones have lost their digits.</summary>
    private static (double Slope, double Fit) Regress(Sampled<Row>[] sample, double[][] centers)
    {
        double xx = 0, xy = 0, yy = 0;
        foreach (var ((features, memberships, label), rowWeight, _) in sample)
        {
            double own = TensorPrimitives.Distance<double>(features, centers[label]);
            for (int c = 0; c < centers.Length; c++)
            {
                double x = Math.Log(memberships[label] / memberships[c]), weight = rowWeight * memberships[c];
                double y = 2 * Math.Log(TensorPrimitives.Distance<double>(features, centers[c]) / own);
                if (double.IsFinite(x) && double.IsFinite(y))
                    (xx, xy, yy) = (xx + (weight * x * x), xy + (weight * x * y), yy + (weight * y * y));
            }
        }

        return (xy / xx, xy / xx * (xy / yy));
    }

    private sealed record Row(double[] Features, double[] Memberships, int Label);
}
