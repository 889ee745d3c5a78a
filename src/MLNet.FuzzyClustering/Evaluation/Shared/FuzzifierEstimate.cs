using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>
/// Estimates the fuzzifier m of memberships that do not come from this library, for <see cref="Prototypes"/>. Fuzzy c-means memberships
/// obey ln(d₂/d₁) = (m − 1) ln(u₁/u₂) for any two clusters of a row, where d is the squared distance to a center. The estimate alternates
/// between two steps: the slope of that line gives m, and m gives better centers for the next slope.
/// </summary>
internal static class FuzzifierEstimate
{
    // The sample is limited both in rows and in values (features plus memberships).
    private const int MaxSampleRows = 10_000, MaxSampleValues = 1 << 21, MaxIterations = 100;

    // The iteration stops when the relative change in m is at most this.
    private const double Tolerance = 1e-7;

    // The share of the variation in ln(d₂/d₁) that the line must explain. Memberships of other kinds fall well short of it.
    private const double MinRSquared = 0.97;

    /// <returns>The estimate of m, or null if the memberships do not follow the fuzzy c-means relation.</returns>
    public static double? Estimate(ScoredRows rows, int seed)
    {
        var sample = DrawSample(rows, seed);
        (double fuzzifier, double rSquared) = (Prototypes.DefaultFuzzifier, 0);
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            double previous = fuzzifier;
            (double slope, rSquared) = Regress(sample, ComputeCenters(sample, fuzzifier, rows));
            fuzzifier = 1 + slope;
            if (!(slope > 0) || Math.Abs(fuzzifier - previous) <= Tolerance * fuzzifier)
                break;
        }

        return fuzzifier > 1 && rSquared >= MinRSquared ? fuzzifier : null;
    }

    private static Sampled<Row>[] DrawSample(ScoredRows rows, int seed)
    {
        var sample = new PrioritySample<Row>(Math.Clamp(MaxSampleValues / (rows.Clusters + rows.Dimensions), 100, MaxSampleRows), seed);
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

    /// <summary>Returns the centers (clusters x features) as means of the sample weighted by u^m.</summary>
    private static double[][] ComputeCenters(Sampled<Row>[] sample, double fuzzifier, ScoredRows rows) =>
    [
        .. Enumerable.Range(0, rows.Clusters).Select(c =>
        {
            var mean = new MeanSums(rows.Dimensions);
            foreach (var (row, weight, _) in sample)
                mean.Add(new FeatureRow(row.Features, [], rows.Dimensions), weight * Math.Pow(row.Memberships[c], fuzzifier));
            return mean.Mean();
        }),
    ];

    /// <summary>
    /// Fits a line through the origin to ln(d₂/d₁) against ln(u₁/u₂), pairing each row's best cluster with each of its other clusters. A
    /// pair is weighted by its smaller membership, because tiny memberships have lost precision.
    /// </summary>
    private static (double Slope, double RSquared) Regress(Sampled<Row>[] sample, double[][] centers)
    {
        double xx = 0, xy = 0, yy = 0;
        foreach (var ((features, memberships, label), rowWeight, _) in sample)
        {
            double distanceToBest = TensorPrimitives.Distance<double>(features, centers[label]);
            for (int c = 0; c < centers.Length; c++)
            {
                double x = Math.Log(memberships[label] / memberships[c]), weight = rowWeight * memberships[c];
                double y = 2 * Math.Log(TensorPrimitives.Distance<double>(features, centers[c]) / distanceToBest);
                if (double.IsFinite(x) && double.IsFinite(y))
                    (xx, xy, yy) = (xx + (weight * x * x), xy + (weight * x * y), yy + (weight * y * y));
            }
        }

        return (xy / xx, xy / xx * (xy / yy));
    }

    private sealed record Row(double[] Features, double[] Memberships, int Label);
}
