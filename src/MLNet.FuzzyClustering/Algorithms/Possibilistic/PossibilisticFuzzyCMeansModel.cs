using MLNet.FuzzyClustering.Algorithms.Possibilistic;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The clusters that <see cref="PossibilisticFuzzyCMeansTrainer"/> found. A row has memberships, which sum to 1, and typicalities,
/// which need not.
/// </summary>
[SavedAs("PossibilisticFuzzyCMeans")]
public sealed class PossibilisticFuzzyCMeansModel : PossibilisticModel
{
    private readonly FuzzyMemberships _memberships;
    private readonly Typicality _typicality;

    internal PossibilisticFuzzyCMeansModel(PossibilisticFit fit, MissingValueHandling missingValues)
        : base(fit, missingValues)
    {
        (MembershipWeight, TypicalityWeight) = (fit.Weighting.MembershipWeight, fit.Weighting.TypicalityWeight);
        TypicalityExponent = fit.Weighting.TypicalityExponent ?? Fuzzifier;
        (_memberships, _typicality) = (new(Fuzzifier), new(TypicalityExponent));
    }

    internal PossibilisticFuzzyCMeansModel(ModelReader reader)
        : base(reader)
    {
        MembershipWeight = reader.ReadDouble(OptionCheck.IsPositive, "membership weight");
        TypicalityWeight = reader.ReadDouble(OptionCheck.IsPositive, "typicality weight");
        TypicalityExponent = reader.ReadFuzzifier();
        (_memberships, _typicality) = (new(Fuzzifier), new(TypicalityExponent));
    }

    /// <summary>The weight a of the memberships.</summary>
    public double MembershipWeight { get; }

    /// <summary>
    /// The weight b of the typicalities. A typicality is 0.5 where b times the squared distance equals the cluster's scale.
    /// </summary>
    public double TypicalityWeight { get; }

    /// <summary>The exponent η of the typicalities, whether it was given or chosen.</summary>
    public double TypicalityExponent { get; }

    /// <summary>Computes how typical a row is of each cluster, as the typicality column gives it.</summary>
    /// <inheritdoc cref="FuzzyClusteringModel.GetMemberships(ReadOnlySpan{float}, Span{float})"/>
    public void GetTypicalities(ReadOnlySpan<float> features, Span<float> destination)
    {
        using var row = Score(features);
        CopyDegrees(row.Typicalities, destination);
    }

    /// <inheritdoc cref="GetTypicalities(ReadOnlySpan{float}, Span{float})"/>
    public void GetTypicalities(ReadOnlySpan<double> features, Span<float> destination)
    {
        using var row = Score(features);
        CopyDegrees(row.Typicalities, destination);
    }

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.WriteDoubles([MembershipWeight, TypicalityWeight, TypicalityExponent]);
    }

    internal override ScoringFormulas Export(Formula features)
    {
        var (distances, isScorable) = ExportDistances<Squared>(features);
        return new(isScorable, ToUserUnits(distances), MembershipFormulas.Fuzzy(distances, Fuzzifier))
        {
            Typicalities = MembershipFormulas.Typical(TypicalityWeight * distances / ScalesInUnit, TypicalityExponent),
        };
    }

    private protected override bool TryScore(FeatureRow features, ScoredRow row)
    {
        var scores = row.Scores;
        if (!TryComputeDistances<Squared>(features, scores))
            return false;

        _memberships.ToMemberships(scores, row.Degrees);
        var typicalities = row.Typicalities;
        for (int c = 0; c < scores.Length; c++)
            typicalities[c] = _typicality.Of(TypicalityWeight * scores[c] / ScalesInUnit[c]);
        ToUserUnits(scores);
        return true;
    }
}
