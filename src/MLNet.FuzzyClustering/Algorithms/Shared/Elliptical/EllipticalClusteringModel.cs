using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The base class of the models in which each cluster has a covariance. A row with an infinite feature cannot be scored. A row with NaN can
/// be scored only by a fuzzy EM model.
/// </summary>
public abstract class EllipticalClusteringModel : FuzzyClusteringModel
{
    private PointMahalanobisDistances _distances;

    private protected EllipticalClusteringModel(EllipticalFit fit)
        : base(fit.Centers, fit.Summary) => (Shapes, _distances) = (fit.Shapes, fit.Shapes.CreateDistances(CenterMatrix));

    private protected EllipticalClusteringModel(ModelReader reader)
        : base(reader)
    {
        Shapes = ClusterShapes.Read(reader, NumberOfClusters, NumberOfFeatures);
        _distances = Shapes.CreateDistances(CenterMatrix);
    }

    /// <summary>The type of the covariances, which is the chosen one if the trainer was left to choose.</summary>
    public CovarianceType CovarianceType => Shapes.Type;

    /// <summary>
    /// Each cluster's covariance matrix, including the regularization, in the squared units of the feature column.
    /// <c>Covariances[c][i][j]</c> is the covariance of features i and j in cluster c, whatever the <see cref="CovarianceType"/>.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<IReadOnlyList<double>>> Covariances =>
        new ComputedList<IReadOnlyList<IReadOnlyList<double>>>(NumberOfClusters, Shapes.GetCovarianceView);

    internal override bool HasNoise => Shapes.NoiseCenter is not null;

    internal override int? ShapeExponent => Shapes.LengthExponent;

    internal override bool HasCorrelations => CovarianceType.HasCorrelations();

    internal ClusterShapes Shapes { get; private set; }

    /// <summary>
    /// Whether some cluster's mean variance is more than twice that of a sphere of the same volume. In two dimensions, that means a ratio
    /// of about 4 to 1 between its axes.
    /// </summary>
    internal bool IsElongated => Shapes.Covariances.Take(NumberOfClusters).Any(
        covariance => covariance.Matrix.GetDiagonal().Average() > 2 * Math.Exp(covariance.LogDeterminant / NumberOfFeatures));

    /// <summary>Returns the proportion of a cluster, or of the noise cluster after the last. Without proportions all are equal.</summary>
    internal virtual double GetProportion(int cluster) => 1.0 / NumberOfClusters;

    internal override double MeasureDistance(FeatureRow features, ScoredRow row, int cluster) =>
        Math.Sqrt(Whiten(features, cluster).Sum(offset => offset * offset));

    internal override double GetHeldOutDistance(FeatureRow features, int cluster, double distance, ClusterSupport support)
    {
        // A row's leverage on a covariance is its squared distance over the rows that share the matrix. Without correlations, each feature
        // has a leverage of its own.
        double sharing = CovarianceType.SharesShape() ? support.AllRows : support.Rows;
        double Inflate(double squared, double influence) =>
            (1 / support.Rows) + (influence / sharing) is < 1 and var leverage
                ? squared / Math.Pow(1 - leverage, 2)
                : double.PositiveInfinity;
        double corrected = CovarianceType switch
        {
            CovarianceType.Diagonal => Whiten(features, cluster).Sum(offset => Inflate(offset * offset, offset * offset)),
            CovarianceType.Spherical => Inflate(distance * distance, distance * distance / NumberOfFeatures),
            _ => Inflate(distance * distance, distance * distance),
        };
        return Math.Sqrt(corrected) / (1 - Math.Min(1 / support.Rows, 1));
    }

    internal override void Renumber(int[] order)
    {
        base.Renumber(order);
        Shapes = Shapes with { Covariances = [.. order.Select(c => Shapes.Covariances[c]), .. Shapes.Covariances[order.Length..]] };
        _distances = Shapes.CreateDistances(CenterMatrix);
    }

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        Shapes.Write(writer);
    }

    /// <summary>Computes a row's squared Mahalanobis distance to each cluster, and last to any noise cluster.</summary>
    /// <returns>False if the row cannot be used, or is too far from every cluster for a double.</returns>
    private protected bool TryComputeDistances(ReadOnlySpan<double> features, Span<double> distances)
    {
        if (RowCheck.CountUsableFeatures(features, MissingValueHandling.SkipRow) == 0)
            return false;

        _distances.Compute(features, distances);
        return IsAnyDistanceUsable(distances);
    }

    /// <summary>
    /// Builds the ONNX counterpart of <see cref="TryComputeDistances"/>: the distances (rows x clusters), and whether each row can be
    /// scored.
    /// </summary>
    private protected (Formula Distances, Formula IsScorable) ExportDistances(Formula features)
    {
        var distances = Shapes.ExportDistances(features, CenterMatrix);
        return (distances, distances.RowMin() < MaximumSquaredDistance);
    }

    /// <summary>Returns whether at least one squared distance is small enough to compute memberships without overflow.</summary>
    private protected static bool IsAnyDistanceUsable(ReadOnlySpan<double> distances)
    {
        foreach (double distance in distances)
        {
            if (distance < MaximumSquaredDistance)
                return true;
        }

        return false;
    }

    /// <summary>Returns a dense row's offset from a center, in coordinates that make the cluster round. A missing value has none.</summary>
    private double[] Whiten(FeatureRow features, int cluster)
    {
        double[] offsets = [.. features.Values];
        for (int j = 0; j < offsets.Length; j++)
            offsets[j] = double.IsNaN(offsets[j]) ? 0 : Math.ScaleB(offsets[j] - CenterMatrix[cluster][j], -Shapes.LengthExponent);
        return Shapes.Covariances[cluster].Whitener.Multiply(offsets);
    }
}
