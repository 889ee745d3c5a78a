using MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;
using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Numerics;
using MLNet.FuzzyClustering.Pipeline;

namespace MLNet.FuzzyClustering;

/// <summary>The clusters that <see cref="FuzzyCMeansTrainer"/> found. A row's memberships sum to 1.</summary>
[SavedAs("FuzzyCMeans")]
public class FuzzyCMeansModel : FuzzyClusteringModel
{
    private readonly PointDistances _distances;
    private readonly FuzzyMemberships _memberships;

    internal FuzzyCMeansModel(Matrix centers, TrainingSummary summary, double fuzzifier, MissingValueHandling missingValues)
        : base(centers, summary)
    {
        (Fuzzifier, MissingValues) = (fuzzifier, missingValues);
        (_distances, _memberships) = (new(CenterMatrix), new(Fuzzifier));
    }

    internal FuzzyCMeansModel(BinaryReader reader)
        : base(reader)
    {
        (Fuzzifier, MissingValues) = (reader.ReadDouble(), (MissingValueHandling)reader.ReadByte());
        BinaryFields.Require(Fuzzifier > 1 && double.IsFinite(Fuzzifier), "its fuzzifier is not above 1");
        BinaryFields.Require(Enum.IsDefined(MissingValues), "its handling of missing values is unknown");
        (_distances, _memberships) = (new(CenterMatrix), new(Fuzzifier));
    }

    /// <summary>The exponent m that the model was trained with, whether it was given or chosen from the data.</summary>
    public double Fuzzifier { get; }

    /// <summary>How the model scores a row in which some features are NaN.</summary>
    public MissingValueHandling MissingValues { get; }

    internal override double AnnotatedFuzzifier => Fuzzifier;

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.Write(Fuzzifier);
        writer.Write((byte)MissingValues);
    }

    private protected override bool TryScore(ReadOnlySpan<double> features, Span<double> scores, Span<float> memberships)
    {
        int observed = RowCheck.UsableFeatures(features, MissingValues);
        if (observed == 0)
            return false;

        _distances.Compute(features, scores);
        double nearest = double.PositiveInfinity;
        foreach (double distance in scores)
            nearest = double.MinNative(nearest, distance);
        if (double.IsInfinity(nearest))
            return false;

        // Memberships depend only on ratios of distances, and those fit a float where the distances may not.
        double inverse = 1 / Math.Max(nearest, 1e-300), unit = _distances.Unit, completion = (double)features.Length / observed;
        for (int c = 0; c < scores.Length; c++)
        {
            memberships[c] = (float)(scores[c] * inverse);
            scores[c] = scores[c] * completion * unit * unit;
        }

        _memberships.ToMemberships(memberships);
        return true;
    }
}
