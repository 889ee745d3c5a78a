using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;

namespace MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;

/// <summary>
/// The size of the clusters and the volume of the noise that <see cref="LearnedPriorAlgorithm"/> starts from, in working units. They are
/// estimated from a fit of hard c-means with a noise cluster, which ignores outliers.
/// </summary>
/// <param name="NoiseDistance">The distance (not squared) from a center beyond which a row is taken for noise at the start.</param>
/// <param name="Lambda">The λ to start from, in 1 / squared working units.</param>
/// <param name="Dimensions">
/// The number of features in the density. A constant feature is left out, or it would pass for a narrow cluster.
/// </param>
/// <param name="LogVolume">The logarithm of the volume of the <see cref="DataBox"/>, after its narrow sides are widened.</param>
/// <param name="LogUnitVolume">The constant that is added to a log volume to convert it from working units to the user's units.</param>
internal sealed record NoiseScale(double NoiseDistance, double Lambda, int Dimensions, double LogVolume, double LogUnitVolume)
{
    // A side of the box spans at least this many standard deviations of a cluster. Along a narrow feature the noise would otherwise be
    // denser than any cluster.
    private const double LeastSide = 6;

    // The floor on the clusters' standard deviation, as a share of the noise distance. It applies to clusters of one repeated row.
    private const double LeastShareOfNoiseDistance = 1e-3;

    /// <summary>
    /// The upper limit on a learned λ. Clusters that collapse onto repeated rows stop at a hundredth of their initial deviation.
    /// </summary>
    public double LargestLambda => 1e4 * Lambda;

    /// <summary>
    /// Fits hard c-means with a noise cluster on the sample. The pooled variance per feature within its clusters gives λ, and the data's
    /// box gives the volume of the noise. If every feature is constant, the first is kept so that the density has a dimension.
    /// </summary>
    public static NoiseScale Of(FitContext context)
    {
        var (clusters, box) = (Enumerable.Range(0, context.Settings.Clusters), DataBox.Of(context));
        int[] features = box.Varying is [] ? [0] : box.Varying;
        double noiseDistance = NoiseLengthChoice.FromSpread(context, Geometry.Euclidean);
        var hard = CenterAlgorithm.Hard(Geometry.Euclidean, context.Settings.Clusters) with { NoiseLength = noiseDistance };
        var nearestRows = Solution.Of(context, hard, context.FitOnSample(hard)).NearestRows;
        double scatter = clusters.Sum(c => nearestRows.Weight(c) * nearestRows.Radius(c) * nearestRows.Radius(c));
        double deviation = Math.Max(
            Math.Sqrt(scatter / Math.Max(clusters.Sum(nearestRows.Weight), 1e-300) / features.Length),
            Math.Max(LeastShareOfNoiseDistance * noiseDistance, 1e2 * WorkingUnits.ShortestLength));

        return new(
            noiseDistance, 1 / (2 * deviation * deviation), features.Length,
            features.Sum(j => Math.Log(Math.Max(box.Greatest[j] - box.Least[j], LeastSide * deviation))),
            features.Length * context.Data.Units.LengthExponent * Math.Log(2));
    }
}
