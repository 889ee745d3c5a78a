using MLNet.FuzzyClustering.Algorithms.Possibilistic;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The clusters that <see cref="PossibilisticCMeansTrainer"/> found. A row's memberships are typicalities, and need not sum to 1. A
/// typicality is 0.5 where the squared distance to the center equals the cluster's scale.
/// </summary>
[SavedAs("PossibilisticCMeans")]
public sealed class PossibilisticCMeansModel : PossibilisticModel
{
    private readonly Typicality _typicality;

    internal PossibilisticCMeansModel(PossibilisticFit fit, MissingValueHandling missingValues)
        : base(fit, missingValues) => _typicality = new(Fuzzifier);

    internal PossibilisticCMeansModel(ModelReader reader)
        : base(reader) => _typicality = new(Fuzzifier);

    internal override ScoringFormulas Export(Formula features)
    {
        var (distances, isScorable) = ExportDistances<Squared>(features);
        var ratios = distances / ScalesInUnit;
        return new(isScorable, ratios, MembershipFormulas.Typical(ratios, Fuzzifier));
    }

    private protected override bool TryScore(FeatureRow features, ScoredRow row)
    {
        var scores = row.Scores;
        if (!TryComputeDistances<Squared>(features, scores))
            return false;

        var memberships = row.Memberships;
        for (int c = 0; c < scores.Length; c++)
            memberships[c] = _typicality.Of(scores[c] /= ScalesInUnit[c]);
        return true;
    }
}
