using MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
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
public class FuzzyCMeansModel : CMeansModel, INeighborhoodModel
{
    private readonly FuzzyMemberships _memberships;

    internal FuzzyCMeansModel(
        Matrix centers, TrainingSummary summary, MissingValueHandling missingValues, double fuzzifier,
        DistanceMetric distance = DistanceMetric.Euclidean, double? noiseDistance = null,
        double? spatialWeight = null)
        : base(centers, summary, missingValues) =>
        (Fuzzifier, Distance, NoiseDistance, SpatialWeight, _memberships) =
            (fuzzifier, distance, noiseDistance, spatialWeight, new(fuzzifier));

    internal FuzzyCMeansModel(ModelReader reader)
        : base(reader)
    {
        (Fuzzifier, Distance) = (reader.ReadFuzzifier(), reader.ReadComputedDistance());
        NoiseDistance = reader.ReadBoolean() ? reader.ReadDouble(OptionCheck.IsPositive, "noise distance") : null;
        SpatialWeight = reader.FormatVersion > 1 && reader.ReadBoolean()
            ? reader.ReadDouble(weight => weight >= 0 && double.IsFinite(weight) && Distance == DistanceMetric.Euclidean, "spatial weight")
            : null;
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

    /// <summary>
    /// The weight α of a row's neighborhood, or null if the model was trained without one. The methods that take only a row's features
    /// score it as a row without neighbors.
    /// </summary>
    public double? SpatialWeight { get; }

    internal override double AnnotatedFuzzifier => Fuzzifier;

    internal override bool HasNoise => NoiseDistance is not null;

    internal override bool ScalesRowsToUnitLength => Distance == DistanceMetric.Cosine;

    private double ScoreFactor => GetScoreFactor(Distance) * (1 + (SpatialWeight ?? 0));

    /// <summary>Computes the memberships of a row with neighbors, as the membership column gives them.</summary>
    /// <param name="features"><see cref="FuzzyClusteringModel.NumberOfFeatures"/> values, in the units of the feature column.</param>
    /// <param name="neighborhood">As many values: the mean features of the row's neighbors.</param>
    /// <param name="destination">Receives a degree for each cluster. They are all NaN if the row cannot be scored.</param>
    /// <exception cref="ArgumentException">There are too many or too few values, or the destination is too short.</exception>
    /// <exception cref="InvalidOperationException">The model was trained without a neighborhood column.</exception>
    public void GetMemberships(ReadOnlySpan<double> features, ReadOnlySpan<double> neighborhood, Span<float> destination)
    {
        double weight = SpatialWeight ?? throw Errors.InvalidOperation(
            DiagnosticCode.UnsuitableModel, "The model was trained without a neighborhood column. Pass only the row's features.");
        CheckWidth(features);
        CheckWidth(neighborhood);
        double[] blend = new double[features.Length];
        using var row = ScoredRow.Rent(NumberOfClusters, HasNoise);
        ((INeighborhoodModel)this).ScoreOrFillWithNaN(blend, Neighborhood.Blend(features, neighborhood, weight, blend), row);
        CopyDegrees(row.Memberships, destination);
    }

    /// <inheritdoc cref="GetMemberships(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{float})"/>
    public void GetMemberships(ReadOnlySpan<float> features, ReadOnlySpan<float> neighborhood, Span<float> destination) =>
        GetMemberships(
            Array.ConvertAll(features.ToArray(), double.CreateChecked),
            Array.ConvertAll(neighborhood.ToArray(), double.CreateChecked),
            destination);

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
        writer.Write(SpatialWeight is not null);
        if (SpatialWeight is { } weight)
            writer.Write(weight);
    }

    internal override ScoringFormulas Export(Formula features) => Export(ExportDistances(features, Distance));

    ScoringFormulas INeighborhoodModel.Export(Formula features, Formula neighborhood)
    {
        double weight = SpatialWeight!.Value, share = weight / (1 + weight);
        var differences = Formula.If(neighborhood < double.PositiveInfinity | neighborhood > 0, neighborhood, features) - features;
        var (distances, isScorable) = ExportDistances(features + (share * differences), Distance);
        var squaredGaps = DistanceFormulas.ToPoints<Squared>(differences, new(1, NumberOfFeatures), ScoringUnit, skipsNaN: true);
        return Export((distances + (share / (1 + weight) * squaredGaps), isScorable));
    }

    bool INeighborhoodModel.ScoreOrFillWithNaN(ReadOnlySpan<double> blend, double gap, ScoredRow row)
    {
        bool isScored = TryScore(blend, gap, row);
        if (!isScored)
            row.FillWithNaN();
        return isScored;
    }

    private protected override bool TryScore(FeatureRow features, ScoredRow row) => TryScore(features, gap: 0, row);

    private bool TryScore(FeatureRow features, double gap, ScoredRow row)
    {
        var scores = row.Scores;
        if (!TryComputeDistances(features, Distance, scores))
            return false;

        if (gap > 0)
        {
            double squaredGap = Math.Min(ToDissimilarity(gap), MaximumSquaredDistance);
            foreach (ref double score in scores)
                score += squaredGap;
        }

        if (NoiseDistance is { } noise)
            scores[^1] = ToDissimilarity(noise);
        _memberships.ToMemberships(scores, row.Degrees);
        RowMath.Scale(scores, ScoringUnit, ScoreFactor);
        return true;
    }

    private ScoringFormulas Export((Formula Distances, Formula IsScorable) computed)
    {
        var (distances, isScorable) = computed;
        if (NoiseDistance is { } noise)
            distances = Formula.Concat(axis: 1, [distances, Formula.If(isScorable, ToDissimilarity(noise), 0)]);
        return new(isScorable, distances * ScoringUnit * ScoreFactor, MembershipFormulas.Fuzzy(distances, Fuzzifier));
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
}
