using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering;

/// <summary>Elliptical clusters with a proportion each. A row's memberships, with its noise if any, sum to 1.</summary>
public abstract class MixtureModel : EllipticalClusteringModel
{
    private Scoring? _scoring;

    private protected MixtureModel(EllipticalFit fit)
        : base(fit) => AllProportions = fit.Proportions;

    private protected MixtureModel(ModelReader reader)
        : base(reader) => AllProportions = reader.ReadDoubles(Shapes.Covariances.Length, share => share is > 0 and <= 1, "proportions");

    /// <summary>Each cluster's share of the rows. With that of any noise cluster, they sum to 1.</summary>
    public IReadOnlyList<double> Proportions => new ArraySegment<double>(AllProportions, 0, NumberOfClusters).AsReadOnly();

    private protected double[] AllProportions { get; }

    private protected abstract MixtureLaw Law { get; }

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.WriteDoubles(AllProportions);
    }

    internal override ScoringFormulas Export(Formula features)
    {
        var (distances, isMeasured) = ExportDistances(features);
        var (offsets, temperature, logNormalizer) = CreateScoring();
        var scores = distances + offsets;
        var (degrees, logTotal) = MembershipFormulas.Soft(scores, offsets.Length, temperature);
        return new(isMeasured, scores, degrees) { LogDensity = temperature > 0 ? logTotal - logNormalizer : null };
    }

    private protected override bool TryScore(FeatureRow features, ScoredRow row)
    {
        var scores = row.Scores;
        if (!TryMeasure(features.Values, scores))
            return false;

        // Made on first use, when the subclass has its law. Threads that race make equal ones.
        var (offsets, temperature, logNormalizer) = _scoring ??= CreateScoring();
        for (int c = 0; c < scores.Length; c++)
            scores[c] += offsets[c];
        row.LogDensity = SoftMinimum.ToMemberships(scores, temperature, row.Degrees) - logNormalizer;
        return true;
    }

    private Scoring CreateScoring()
    {
        double[] offsets = Law.GetOffsets(Shapes.Covariances, AllProportions, out double least);
        double unit = ClusterShapes.LogDeterminantOfUnit(Shapes.LengthExponent, NumberOfFeatures);
        return new(offsets, Law.Temperature, (least + unit + (NumberOfFeatures * Math.Log(Math.Tau))) / 2);
    }

    /// <summary>The normalizer makes a density only under the law of a Gaussian mixture.</summary>
    private sealed record Scoring(double[] Offsets, double Temperature, double LogNormalizer);
}
