using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The clusters that <see cref="HardCMeansTrainer"/> found. A row's membership is 1 for its nearest center and 0 for the others. A tie goes
/// to the first of the nearest centers.
/// </summary>
[SavedAs("HardCMeans")]
public sealed class HardCMeansModel : CMeansModel
{
    internal HardCMeansModel(Matrix centers, TrainingSummary summary, MissingValueHandling missingValues)
        : base(centers, summary, missingValues)
    {
    }

    internal HardCMeansModel(ModelReader reader)
        : base(reader)
    {
    }

    internal override ScoringFormulas Export(Formula features)
    {
        var (distances, isScorable) = ExportDistances<Squared>(features);
        return new(isScorable, ToUserUnits(distances), MembershipFormulas.Soft(distances, NumberOfClusters, temperature: 0).Memberships);
    }

    private protected override bool TryScore(FeatureRow features, ScoredRow row)
    {
        if (!TryComputeDistances<Squared>(features, row.Scores))
            return false;
        SoftMinimum.ToMemberships(row.Scores, temperature: 0, row.Degrees);
        ToUserUnits(row.Scores);
        return true;
    }
}
