using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The base class of the models in which each cluster has a covariance. A row with an infinite feature cannot be scored. A row with NaN can
/// be scored only by a fuzzy EM model.
/// </summary>
public abstract class EllipticalClusteringModel : FuzzyClusteringModel
{
    private readonly PointMahalanobisDistances _distances;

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

    private protected ClusterShapes Shapes { get; }

    /// <summary>
    /// Whether some cluster's mean variance is more than twice that of a sphere of the same volume. In two dimensions, that means a ratio
    /// of about 4 to 1 between its axes.
    /// </summary>
    internal bool IsElongated => Shapes.Covariances.Take(NumberOfClusters).Any(
        covariance => covariance.Matrix.GetDiagonal().Average() > 2 * Math.Exp(covariance.LogDeterminant / NumberOfFeatures));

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
}
