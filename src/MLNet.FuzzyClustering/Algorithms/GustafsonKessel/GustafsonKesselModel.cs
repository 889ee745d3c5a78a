using MLNet.FuzzyClustering.Algorithms.GustafsonKessel;
using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The clusters that <see cref="GustafsonKesselTrainer"/> found. A row's memberships sum to 1. The covariances are fuzzy covariances, in
/// which each row is weighted by its membership to the power m.
/// </summary>
[SavedAs("GustafsonKessel")]
public sealed class GustafsonKesselModel : EllipticalClusteringModel
{
    private readonly FuzzyMemberships _memberships;

    // Each cluster's (ρ det F)^(1/D), for its volume ρ and covariance F, in the same squared unit as the covariances. It turns a squared
    // Mahalanobis distance into a score.
    private readonly double[] _factors;

    internal GustafsonKesselModel(EllipticalFit fit, double fuzzifier, double[] volumes)
        : base(fit)
    {
        (Fuzzifier, Volumes) = (fuzzifier, volumes.AsReadOnly());
        (_memberships, _factors) = (new(Fuzzifier), GetFactors());
    }

    internal GustafsonKesselModel(ModelReader reader)
        : base(reader)
    {
        BinaryFields.Require(!HasNoise, "it has a noise cluster");
        (Fuzzifier, Volumes) =
            (reader.ReadFuzzifier(), reader.ReadDoubles(NumberOfClusters, OptionCheck.IsPositive, "volumes").AsReadOnly());
        (_memberships, _factors) = (new(Fuzzifier), GetFactors());
    }

    /// <summary>The exponent m that the model was trained with, whether it was given or chosen from the data.</summary>
    public double Fuzzifier { get; }

    /// <summary>Each cluster's volume ρ, which is the determinant of the matrix that defines its distance.</summary>
    public IReadOnlyList<double> Volumes { get; }

    internal override double AnnotatedFuzzifier => Fuzzifier;

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.WriteDoubles([Fuzzifier, .. Volumes]);
    }

    internal override ScoringFormulas Export(Formula features)
    {
        var (distances, isScorable) = ExportDistances(features);
        var (scores, unit) = (distances * _factors, Math.ScaleB(1, Shapes.LengthExponent));
        return new(isScorable, scores * unit * unit, MembershipFormulas.Fuzzy(scores, Fuzzifier));
    }

    private protected override bool TryScore(FeatureRow features, ScoredRow row)
    {
        var scores = row.Scores;
        if (!TryComputeDistances(features.Values, scores))
            return false;

        for (int c = 0; c < scores.Length; c++)
            scores[c] *= _factors[c];
        _memberships.ToMemberships(scores, row.Degrees);
        foreach (ref double score in scores)
            score = Math.ScaleB(score, 2 * Shapes.LengthExponent);
        return true;
    }

    private double[] GetFactors() => [.. Shapes.Covariances.Zip(Volumes, GustafsonKesselAlgorithm.DistanceFactor)];
}
