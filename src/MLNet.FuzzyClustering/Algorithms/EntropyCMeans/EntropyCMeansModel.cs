using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering;

/// <summary>The clusters that <see cref="EntropyCMeansTrainer"/> found. A row's memberships sum to 1.</summary>
[SavedAs("EntropyCMeans")]
public sealed class EntropyCMeansModel : CMeansModel
{
    // λ in the square of the scoring unit, like the distances that it divides.
    private readonly double _temperature;

    internal EntropyCMeansModel(Matrix centers, TrainingSummary summary, MissingValueHandling missingValues, SquaredLengths lambda)
        : base(centers, summary, missingValues) => (ExactLambda, _temperature) = (lambda, lambda.InUnit(ScoringUnit)[0]);

    internal EntropyCMeansModel(ModelReader reader)
        : base(reader)
    {
        ExactLambda = SquaredLengths.Read(reader, count: 1, "lambda");
        _temperature = ExactLambda.InUnit(ScoringUnit)[0];
    }

    /// <summary>The λ that the model was trained with, given or chosen from the data, in the squared units of the feature column.</summary>
    public double Lambda => ExactLambda.InUserUnits()[0];

    /// <summary>λ with its own unit, in which it always fits a double.</summary>
    internal SquaredLengths ExactLambda { get; }

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        ExactLambda.Write(writer);
    }

    internal override ScoringFormulas Export(Formula features)
    {
        var (distances, isScorable) = ExportDistances<Squared>(features);
        return new(isScorable, ToUserUnits(distances), MembershipFormulas.Soft(distances, NumberOfClusters, _temperature).Memberships);
    }

    private protected override bool TryScore(FeatureRow features, ScoredRow row)
    {
        if (!TryComputeDistances<Squared>(features, row.Scores))
            return false;
        SoftMinimum.ToMemberships(row.Scores, _temperature, row.Degrees);
        ToUserUnits(row.Scores);
        return true;
    }
}
