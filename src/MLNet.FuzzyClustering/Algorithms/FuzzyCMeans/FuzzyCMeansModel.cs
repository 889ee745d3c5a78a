using System.Buffers;
using MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The clusters that <see cref="FuzzyCMeansTrainer"/> found. A row's memberships sum to 1, together with its degree of noise if there is a
/// noise cluster.
/// </summary>
[SavedAs("FuzzyCMeans")]
public class FuzzyCMeansModel : CMeansModel
{
    private readonly FuzzyMemberships _memberships;

    internal FuzzyCMeansModel(
        Matrix centers, TrainingSummary summary, MissingValueHandling missingValues, double fuzzifier,
        DistanceMetric distance = DistanceMetric.Euclidean, double? noiseDistance = null)
        : base(centers, summary, missingValues) =>
        (Fuzzifier, Distance, NoiseDistance, _memberships) = (fuzzifier, distance, noiseDistance, new(fuzzifier));

    internal FuzzyCMeansModel(ModelReader reader)
        : base(reader)
    {
        (Fuzzifier, Distance) = (reader.ReadFuzzifier(), reader.ReadEnum<DistanceMetric>("distance"));
        NoiseDistance = reader.ReadBoolean() ? reader.ReadDouble(OptionCheck.IsPositive, "noise distance") : null;
        _memberships = new(Fuzzifier);
    }

    /// <summary>The exponent m that the model was trained with, whether it was given or chosen from the data.</summary>
    public double Fuzzifier { get; }

    /// <summary>How a row is compared with a center.</summary>
    public DistanceMetric Distance { get; }

    /// <summary>
    /// The distance of the noise cluster, or null if the model has none. A row that is farther than this from every center belongs more to
    /// the noise than to any cluster. It is in the units of the feature column and not squared. With the cosine distance it is a value of 1
    /// − cos.
    /// </summary>
    public double? NoiseDistance { get; }

    internal override double AnnotatedFuzzifier => Fuzzifier;

    internal override bool HasNoise => NoiseDistance is not null;

    internal override bool ScalesRowsToUnitLength => Distance == DistanceMetric.Cosine;

    /// <summary>
    /// The second factor in the conversion to the user's units: a score is the computed dissimilarity times
    /// <see cref="CMeansModel.ScoringUnit"/> times this factor. A squared distance needs the unit twice, and 1 − cos is half the squared
    /// distance between unit vectors.
    /// </summary>
    private double ScoreFactor =>
        Distance switch { DistanceMetric.Euclidean => ScoringUnit, DistanceMetric.Manhattan => 1, _ => ScoringUnit / 2 };

    /// <summary>
    /// Returns the degree to which a row belongs to no cluster. It is 0 if the model has no noise cluster, and NaN if the row cannot be
    /// scored.
    /// </summary>
    /// <param name="features"><see cref="FuzzyClusteringModel.NumberOfFeatures"/> values, in the units of the feature column.</param>
    /// <exception cref="ArgumentException">There are too many or too few features.</exception>
    public float GetNoise(ReadOnlySpan<float> features) => ReadNoiseAndDispose(Score(features));

    /// <inheritdoc cref="GetNoise(ReadOnlySpan{float})"/>
    public float GetNoise(ReadOnlySpan<double> features) => ReadNoiseAndDispose(Score(features));

    internal override double MeasureDistance(FeatureRow features, ScoredRow row, int cluster) =>
        Distance == DistanceMetric.Euclidean ? base.MeasureDistance(features, row, cluster) : row.Scores[cluster];

    internal override double GetHeldOutDistance(FeatureRow features, int cluster, double distance, ClusterSupport support)
    {
        if (Distance != DistanceMetric.Cosine)
            return base.GetHeldOutDistance(features, cluster, distance, support);

        // A row turns the sum of its cluster's rows toward itself, which adds sin² over the length of that sum to its cosine.
        double length = (support.Rows * (1 - support.MeanDistance)) - 1;
        return length > 0 ? distance + (2 * distance * (2 - distance) / length) : double.PositiveInfinity;
    }

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.Write(Fuzzifier);
        writer.Write((byte)Distance);
        writer.Write(HasNoise);
        if (NoiseDistance is { } distance)
            writer.Write(distance);
    }

    internal override ScoringFormulas Export(Formula features)
    {
        var (distances, isScorable) = Distance == DistanceMetric.Manhattan
            ? ExportDistances<Absolute>(features)
            : ExportDistances<Squared>(ScalesRowsToUnitLength ? DistanceFormulas.ToUnitLength(features) : features);
        if (NoiseDistance is { } noise)
            distances = Formula.Concat(axis: 1, [distances, Formula.If(isScorable, ToDissimilarity(noise), 0)]);
        return new(isScorable, distances * ScoringUnit * ScoreFactor, MembershipFormulas.Fuzzy(distances, Fuzzifier));
    }

    private protected override bool TryScore(FeatureRow features, ScoredRow row)
    {
        var scores = row.Scores;
        bool isScorable = Distance switch
        {
            DistanceMetric.Euclidean => TryComputeDistances<Squared>(features, scores),
            DistanceMetric.Manhattan => TryComputeDistances<Absolute>(features, scores),
            _ => TryComputeUnitLengthDistances(features, scores),
        };
        if (!isScorable)
            return false;

        if (NoiseDistance is { } noise)
            scores[^1] = ToDissimilarity(noise);
        _memberships.ToMemberships(scores, row.Degrees);
        RowMath.Scale(scores, ScoringUnit, ScoreFactor);
        return true;
    }

    /// <summary>
    /// Converts a distance in the user's units to a dissimilarity that is comparable with those of
    /// <see cref="CMeansModel.TryComputeDistances{TTerm}"/>.
    /// </summary>
    private double ToDissimilarity(double distance)
    {
        double length = (Distance == DistanceMetric.Cosine ? CosineGeometry.ToChord(distance) : distance) / ScoringUnit;
        return Distance == DistanceMetric.Manhattan ? length : length * length;
    }

    /// <summary>Scales a row to length 1, and computes its squared Euclidean distance to each center.</summary>
    private bool TryComputeUnitLengthDistances(FeatureRow features, Span<double> distances)
    {
        double[] direction = ArrayPool<double>.Shared.Rent(features.Values.Length);
        bool isScorable = UnitLength.TryScale(features.Values, direction)
            && TryComputeDistances<Squared>(features.With(direction), distances);
        ArrayPool<double>.Shared.Return(direction);
        return isScorable;
    }
}
