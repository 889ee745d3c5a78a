using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering;

/// <summary>Clusters with a covariance each. An infinite feature cannot be scored, nor can NaN but by fuzzy EM.</summary>
public abstract class EllipticalClusteringModel : FuzzyClusteringModel
{
    private readonly PointEllipsoids _distances;

    private protected EllipticalClusteringModel(EllipticalFit fit)
        : base(fit.Centers, fit.Summary) => (Shapes, _distances) = (fit.Shapes, fit.Shapes.CreateDistances(CenterMatrix));

    private protected EllipticalClusteringModel(ModelReader reader)
        : base(reader)
    {
        Shapes = ClusterShapes.Read(reader, NumberOfClusters, NumberOfFeatures);
        _distances = Shapes.CreateDistances(CenterMatrix);
    }

    /// <summary>The shapes that the clusters were allowed.</summary>
    public CovarianceType CovarianceType => Shapes.Type;

    /// <summary>
    /// Each cluster's covariance, with its regularization, in the squared units of the feature column. <c>Covariances[c][i][j]</c> is
    /// that of the features i and j, whatever the <see cref="CovarianceType"/>.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<IReadOnlyList<double>>> Covariances =>
        new ComputedList<IReadOnlyList<IReadOnlyList<double>>>(NumberOfClusters, Shapes.View);

    internal override bool HasNoise => Shapes.NoiseCenter is not null;

    private protected ClusterShapes Shapes { get; }

    /// <summary>
    /// Whether some cluster's mean variance is twice that of a ball of its volume. In a plane its axes then differ 4 to 1.
    /// </summary>
    internal bool IsElongated => Shapes.Covariances.Take(NumberOfClusters).Any(
        covariance => covariance.Matrix.GetDiagonal().Average() > 2 * Math.Exp(covariance.LogDeterminant / NumberOfFeatures));

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        Shapes.Write(writer);
    }

    /// <summary>The squared Mahalanobis distance to each cluster.</summary>
    /// <returns>False if the row cannot be used, or is too far from every cluster for a double.</returns>
    private protected bool TryMeasure(ReadOnlySpan<double> features, Span<double> distances)
    {
        if (RowCheck.UsableFeatures(features, MissingValueHandling.SkipRow) == 0)
            return false;

        _distances.Compute(features, distances);
        return IsAnyInReach(distances);
    }

    /// <summary><see cref="TryMeasure"/> as formulas.</summary>
    private protected (Formula Distances, Formula IsMeasured) ExportDistances(Formula features)
    {
        var distances = Shapes.ExportDistances(features, CenterMatrix);
        return (distances, distances.RowLeast() < Furthest);
    }

    private protected static bool IsAnyInReach(ReadOnlySpan<double> distances)
    {
        foreach (double distance in distances)
        {
            if (distance < Furthest)
                return true;
        }

        return false;
    }
}
