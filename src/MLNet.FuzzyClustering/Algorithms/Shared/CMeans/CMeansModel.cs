using System.Buffers;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering;

/// <summary>The base class of the models that describe each cluster by its center, without a covariance.</summary>
public abstract class CMeansModel : FuzzyClusteringModel
{
    private PointDistances _distances;

    // The squared length of each center, in the square of the scoring unit. Only sparse rows need it.
    private double[]? _squaredNorms;

    private protected CMeansModel(Matrix centers, TrainingSummary summary, MissingValueHandling missingValues)
        : base(centers, summary) => (MissingValues, _distances) = (missingValues, new(CenterMatrix));

    private protected CMeansModel(ModelReader reader)
        : base(reader) =>
            (MissingValues, _distances) = (reader.ReadEnum<MissingValueHandling>("handling of missing values"), new(CenterMatrix));

    /// <summary>How the model scores a row in which some features are NaN.</summary>
    public MissingValueHandling MissingValues { get; }

    internal override bool TakesSparseRows => true;

    /// <summary>
    /// The scoring unit: the unit of length of the distances from <see cref="TryComputeDistances{TTerm}"/>, in the user's units. It is a
    /// power of two near the largest coordinate of the centers, which keeps squared distances within the range of a double. It is not the
    /// working unit of training.
    /// </summary>
    private protected double ScoringUnit => _distances.Unit;

    private double[] SquaredNorms => _squaredNorms ??= [.. Centers.Select(center => center.Sum(value => Math.Pow(value / ScoringUnit, 2)))];

    /// <summary>Returns the Euclidean distance. If the row has missing values, it is scaled up from the observed features.</summary>
    internal override double MeasureDistance(FeatureRow features, ScoredRow row, int cluster)
    {
        ReadOnlySpan<double> center = CenterMatrix[cluster];
        double inverse = 1 / ScoringUnit, sum = 0, storedNorm = 0;
        int observed = features.Length;
        for (int k = 0; k < features.Values.Length; k++)
        {
            double coordinate = center[features.IndexAt(k)] * inverse, difference = (features.Values[k] * inverse) - coordinate;
            storedNorm += coordinate * coordinate;
            if (double.IsNaN(difference))
                observed--;
            else
                sum += difference * difference;
        }

        // Where a sparse row is 0, the difference is the center's own coordinate.
        sum += features.IsDense ? 0 : Math.Max(SquaredNorms[cluster] - storedNorm, 0);
        return ScoringUnit * Math.Sqrt(sum * features.Length / observed);
    }

    internal override void Renumber(int[] order)
    {
        base.Renumber(order);
        (_distances, _squaredNorms) = (new(CenterMatrix), null);
    }

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.Write((byte)MissingValues);
    }

    /// <summary>
    /// Computes a row's distance to each center, with <see cref="ScoringUnit"/> as the unit of length. If the row has missing values,
    /// the distance is summed over the observed features and then scaled up to the full number of features.
    /// </summary>
    /// <returns>False if the row cannot be used, or is too far from every center for a double.</returns>
    private protected bool TryComputeDistances<TTerm>(FeatureRow features, Span<double> distances) where TTerm : IDistanceTerm
    {
        // A model with a noise cluster passes one more element, which it fills in itself.
        distances = distances[..NumberOfClusters];
        _distances.Compute<TTerm>(features, distances);

        // A NaN or infinite feature would affect every distance, so the first one is enough to rule those out.
        if (double.IsFinite(distances[0]))
            return true;

        int observed = RowCheck.CountUsableFeatures(features, MissingValues);
        if (observed == 0)
            return false;
        if (observed < features.Length)
        {
            _distances.ComputeObserved<TTerm>(features, distances);
            RowMath.Scale(distances, (double)features.Length / observed, 1);
        }

        return double.IsFinite(RowMath.Least(distances));
    }

    /// <summary>
    /// Calls <see cref="TryComputeDistances{TTerm}"/> for a metric. Under the cosine distance the result is the squared distance between
    /// unit vectors.
    /// </summary>
    private protected bool TryComputeDistances(FeatureRow features, DistanceMetric metric, Span<double> distances) => metric switch
    {
        DistanceMetric.Euclidean => TryComputeDistances<Squared>(features, distances),
        DistanceMetric.Manhattan => TryComputeDistances<Absolute>(features, distances),
        _ => TryComputeUnitLengthDistances(features, distances),
    };

    /// <summary>
    /// Returns the second factor in the conversion to the user's units: a score is the computed dissimilarity times
    /// <see cref="ScoringUnit"/> times this factor. A squared distance needs the unit twice, and 1 − cos is half the squared distance
    /// between unit vectors.
    /// </summary>
    private protected double GetScoreFactor(DistanceMetric metric) => metric switch
    {
        DistanceMetric.Euclidean => ScoringUnit,
        DistanceMetric.Cosine => ScoringUnit / 2,
        _ => 1,
    };

    /// <summary>Converts squared distances, in place, from the square of <see cref="ScoringUnit"/> to the user's squared units.</summary>
    private protected void ToUserUnits(Span<double> squaredDistances) => RowMath.Scale(squaredDistances, ScoringUnit, ScoringUnit);

    /// <inheritdoc cref="ToUserUnits(Span{double})"/>
    private protected Formula ToUserUnits(Formula squaredDistances) => squaredDistances * ScoringUnit * ScoringUnit;

    /// <summary>
    /// Builds the ONNX counterpart of <see cref="TryComputeDistances{TTerm}"/>: the distances (rows x clusters), and whether each row can
    /// be scored.
    /// </summary>
    private protected (Formula Distances, Formula IsScorable) ExportDistances<TTerm>(Formula features) where TTerm : IDistanceTerm
    {
        var distances =
            DistanceFormulas.ToPoints<TTerm>(features, CenterMatrix, ScoringUnit, MissingValues == MissingValueHandling.UseAvailable);
        return (distances, distances.RowMin() < double.PositiveInfinity);
    }

    /// <summary>Calls <see cref="ExportDistances{TTerm}"/> for a metric.</summary>
    private protected (Formula Distances, Formula IsScorable) ExportDistances(Formula features, DistanceMetric metric) =>
        metric == DistanceMetric.Manhattan ? ExportDistances<Absolute>(features)
        : ExportDistances<Squared>(metric == DistanceMetric.Cosine ? DistanceFormulas.ToUnitLength(features) : features);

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
