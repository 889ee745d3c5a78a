using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The clusters that <see cref="FuzzyCMedoidsTrainer"/> found. Each center is one of the training rows, scaled to length 1 under the cosine
/// distance. A row's memberships sum to 1.
/// </summary>
[SavedAs("FuzzyCMedoids")]
public sealed class FuzzyCMedoidsModel : CMeansModel
{
    private readonly FuzzyMemberships _memberships;
    private readonly long[] _rows;

    internal FuzzyCMedoidsModel(Matrix centers, TrainingSummary summary, double fuzzifier, DistanceMetric distance, long[] rows)
        : base(centers, summary, MissingValueHandling.SkipRow) =>
        (Fuzzifier, Distance, _rows, _memberships) = (fuzzifier, distance, rows, new(fuzzifier));

    internal FuzzyCMedoidsModel(ModelReader reader)
        : base(reader)
    {
        (Fuzzifier, Distance) = (reader.ReadFuzzifier(), reader.ReadEnum<DistanceMetric>("distance"));
        (_rows, _memberships) = (reader.ReadArray(_ => reader.ReadInt64()), new(Fuzzifier));
        BinaryFields.Require(
            _rows.Length == NumberOfClusters && _rows.All(row => row >= 0 && (!IsPrecomputed || row < NumberOfFeatures)),
            "its medoids are not valid");
    }

    /// <summary>The exponent m that the model was trained with, whether it was given or chosen from the data.</summary>
    public double Fuzzifier { get; }

    /// <summary>How a row is compared with a medoid.</summary>
    public DistanceMetric Distance { get; }

    /// <summary>
    /// The number of each cluster's medoid among all the rows that were trained on, counted from 0 and including any skipped ones. With
    /// precomputed distances, scoring reads only these slots of a row, and the others may hold anything. The trial of a sweep with a
    /// <see cref="ClusterSweepOptions.SampleSize"/> was trained on the sample, and so counts within that.
    /// </summary>
    public IReadOnlyList<long> MedoidRows => _rows.AsReadOnly();

    internal override double AnnotatedFuzzifier => Fuzzifier;

    internal override bool ScalesRowsToUnitLength => Distance == DistanceMetric.Cosine;

    internal override int[]? DistanceSlots => IsPrecomputed ? Array.ConvertAll(_rows, row => (int)row) : null;

    private bool IsPrecomputed => Distance == DistanceMetric.Precomputed;

    /// <summary>A precomputed distance that is no lower than this is 0 but for rounding.</summary>
    private double LeastDistance => -DistanceMatrixColumn.RoundingShare * ScoringUnit;

    internal override double MeasureDistance(FeatureRow features, ScoredRow row, int cluster) =>
        Distance == DistanceMetric.Euclidean ? base.MeasureDistance(features, row, cluster) : row.Scores[cluster];

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.Write(Fuzzifier);
        writer.Write((byte)Distance);
        writer.WriteArray(_rows, writer.Write);
    }

    internal override ScoringFormulas Export(Formula features)
    {
        if (DistanceSlots is not { } slots)
        {
            var (distances, isScorable) = ExportDistances(features, Distance);
            return new(isScorable, distances * ScoringUnit * GetScoreFactor(Distance), MembershipFormulas.Fuzzy(distances, Fuzzifier));
        }

        var given = features.Columns(slots);
        var areValid = given > LeastDistance & given < double.PositiveInfinity;
        return new(areValid.As<double>().RowMin() > 0, given.AtLeast(0), MembershipFormulas.Fuzzy(given.AtLeast(0), Fuzzifier));
    }

    private protected override bool TryScore(FeatureRow features, ScoredRow row)
    {
        if (!(IsPrecomputed ? TryReadDistances(features, row.Scores) : TryComputeDistances(features, Distance, row.Scores)))
            return false;

        _memberships.ToMemberships(row.Scores, row.Degrees);
        if (!IsPrecomputed)
            RowMath.Scale(row.Scores, ScoringUnit, GetScoreFactor(Distance));
        return true;
    }

    private bool TryReadDistances(FeatureRow features, Span<double> distances)
    {
        for (int c = 0; c < _rows.Length; c++)
        {
            int at = features.IsDense ? (int)_rows[c] : features.Indices.BinarySearch((int)_rows[c]);
            double distance = at < 0 ? 0 : features.Values[at];
            if (!(distance > LeastDistance && double.IsFinite(distance)))
                return false;

            distances[c] = Math.Max(distance, 0);
        }

        return true;
    }
}
