using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;

namespace MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;

/// <summary>What a hard fit that ignores outliers says of the clusters' size and of the noise, in working units.</summary>
/// <param name="Length">The distance from a center beyond which a row is taken for noise at the start.</param>
/// <param name="Lambda">The λ to start from.</param>
/// <param name="Dimensions">Those of the density. A constant feature is left out, or it would pass for a narrow cluster.</param>
/// <param name="LogVolume">That of the <see cref="DataBox"/>.</param>
/// <param name="LogUnit">What a log volume gains on the way to the user's units.</param>
internal sealed record NoiseScale(double Length, double Lambda, int Dimensions, double LogVolume, double LogUnit)
{
    // A side of the box spans at least so many of a cluster's deviations. Along a narrow feature the noise would otherwise be
    // denser than any cluster.
    private const double LeastSide = 6;

    // Clusters of one repeated row are taken to have this share of the length as their deviation.
    private const double LeastShareOfLength = 1e-3;

    /// <summary>Clusters cannot close in on repeated rows by more than a hundredth of their first deviation.</summary>
    public double LargestLambda => 1e4 * Lambda;

    public static NoiseScale Of(FitContext context)
    {
        var (clusters, box) = (Enumerable.Range(0, context.Settings.Clusters), DataBox.Of(context));
        int[] features = box.Varying is [] ? [0] : box.Varying;
        double length = NoiseLengthChoice.FromSpread(context, Geometry.Euclidean);
        var hard = CenterAlgorithm.Hard(Geometry.Euclidean, context.Settings.Clusters) with { NoiseLength = length };
        var cells = Solution.Of(context, hard, context.FitOnSample(hard)).NearestRows;
        double scatter = clusters.Sum(c => cells.Weight(c) * cells.Radius(c) * cells.Radius(c));
        double deviation = Math.Max(
            Math.Sqrt(scatter / Math.Max(clusters.Sum(cells.Weight), 1e-300) / features.Length),
            Math.Max(LeastShareOfLength * length, 1e2 * WorkingUnits.ShortestLength));

        return new(
            length, 1 / (2 * deviation * deviation), features.Length,
            features.Sum(j => Math.Log(Math.Max(box.Greatest[j] - box.Least[j], LeastSide * deviation))),
            features.Length * context.Data.Units.LengthExponent * Math.Log(2));
    }
}
