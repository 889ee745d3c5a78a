using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The base class of the models in which each cluster has a covariance and a proportion. A row's memberships sum to 1, together with its
/// degree of noise if there is a noise cluster.
/// </summary>
public abstract class MixtureModel : EllipticalClusteringModel
{
    private ScoringConstants? _scoringConstants;

    private protected MixtureModel(EllipticalFit fit)
        : base(fit) => AllProportions = fit.Proportions;

    private protected MixtureModel(ModelReader reader)
        : base(reader) => AllProportions = reader.ReadDoubles(Shapes.Covariances.Length, share => share is > 0 and <= 1, "proportions");

    /// <summary>
    /// Each cluster's share of the training rows. The shares sum to 1, together with that of the noise cluster if there is one.
    /// </summary>
    public IReadOnlyList<double> Proportions => new ArraySegment<double>(AllProportions, 0, NumberOfClusters).AsReadOnly();

    /// <summary>The proportions in label order, followed by that of the noise cluster if there is one.</summary>
    private protected double[] AllProportions { get; private set; }

    private protected abstract MixtureVariant Variant { get; }

    /// <summary>
    /// Returns Fisher's discriminant for two clusters, up to a factor: the direction along which they overlap least, given the difference
    /// between their means.
    /// </summary>
    internal double[] Discriminate(int first, int second, double[] difference)
    {
        var sum = Shapes.Covariances[first].Matrix.Plus(1, Shapes.Covariances[second].Matrix);
        return (Covariance.TryCreate(sum) ?? Shapes.Covariances[first]).Solve(difference);
    }

    /// <summary>Returns the geometric mean of a cluster's deviations along its axes, in working units.</summary>
    internal double GetSpread(int cluster) => Math.Exp(Shapes.Covariances[cluster].LogDeterminant / (2 * NumberOfFeatures));

    internal override double GetProportion(int cluster) => AllProportions[cluster];

    internal override void Renumber(int[] order)
    {
        base.Renumber(order);
        (AllProportions, _scoringConstants) = ([.. order.Select(c => AllProportions[c]), .. AllProportions[order.Length..]], null);
    }

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.WriteDoubles(AllProportions);
    }

    internal override ScoringFormulas Export(Formula features)
    {
        var (distances, isScorable) = ExportDistances(features);
        var (offsets, temperature, logNormalizer) = CreateScoringConstants();
        var scores = distances + offsets;
        var (degrees, logTotal) = MembershipFormulas.Soft(scores, offsets.Length, temperature);
        return new(isScorable, scores, degrees) { LogDensity = temperature > 0 ? logTotal - logNormalizer : null };
    }

    private protected override bool TryScore(FeatureRow features, ScoredRow row)
    {
        var scores = row.Scores;
        if (!TryComputeDistances(features.Values, scores))
            return false;

        // The constants are computed on first use, because they depend on the subclass, which is not yet initialized in this class's
        // constructor. Threads that race compute equal values.
        var (offsets, temperature, logNormalizer) = _scoringConstants ??= CreateScoringConstants();
        for (int c = 0; c < scores.Length; c++)
            scores[c] += offsets[c];
        row.LogDensity = SoftMinimum.ToMemberships(scores, temperature, row.Degrees) - logNormalizer;
        return true;
    }

    private ScoringConstants CreateScoringConstants()
    {
        double[] offsets = Variant.GetOffsets(Shapes.Covariances, AllProportions, out double least);
        double logDeterminantOfUnit = ClusterShapes.LogDeterminantOfUnit(Shapes.LengthExponent, NumberOfFeatures);
        return new(offsets, Variant.Temperature, (least + logDeterminantOfUnit + (NumberOfFeatures * Math.Log(Math.Tau))) / 2);
    }

    /// <summary>
    /// The values that scoring needs for every row. Subtracting the log normalizer gives a true log density only for a Gaussian mixture.
    /// </summary>
    private sealed record ScoringConstants(double[] Offsets, double Temperature, double LogNormalizer);
}
