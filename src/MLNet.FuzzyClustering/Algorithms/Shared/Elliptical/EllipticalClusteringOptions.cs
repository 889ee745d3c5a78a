using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The options of the trainers that give each cluster a covariance. Of these trainers, only fuzzy EM uses rows that contain NaN.
/// </summary>
public abstract class EllipticalClusteringOptions : FixedCountClusteringOptions
{
    /// <summary>
    /// The most features for full covariances. For each cluster, the cost of a row grows with the square of the number of features, and the
    /// cost of an update with the cube.
    /// </summary>
    internal const int MostFullFeatures = 256;

    // With full covariances, the sample is sized for at least this many rows per feature in each cluster.
    private const int SampleRowsPerFeature = 10;

    private protected EllipticalClusteringOptions()
    {
    }

    /// <summary>
    /// The fraction of each feature's variance, estimated robustly, that is added to the diagonal of every covariance so that none is
    /// singular. It is from 0 to 1. Even at 0, the small amount that single precision needs is added. The default is 1e-6.
    /// </summary>
    public double Regularization { get; set; } = 1e-6;

    internal virtual CovarianceType CovarianceTypeInUse => CovarianceType.Full;

    /// <summary>The advice to give if there are too many features for full covariances.</summary>
    internal virtual string TooManyFeaturesAdvice => "Reduce the features with Transforms.ProjectToPrincipalComponents (PCA), or use "
        + "GaussianMixture or KLFuzzyCMeans with a CovarianceType of Diagonal.";

    internal override void Check()
    {
        base.Check();
        OptionCheck.Require(
            Regularization is >= 0 and <= 1, nameof(Regularization), Regularization,
            "Set it to a share of each feature's variance, from 0 to 1: 1e-6 is usual.");
    }

    internal override void CheckWidth(int dimensions)
    {
        base.CheckWidth(dimensions);
        if (CovarianceTypeInUse.HasCorrelations() && dimensions > MostFullFeatures)
        {
            throw InputColumns.Mismatch(
                $"{Mention.FeatureColumn(FeatureColumnName, "The")} has {MessageFormat.Count(dimensions, "feature")}, and full "
                + $"covariances take at most {MostFullFeatures}. {MessageText.Advice(TooManyFeaturesAdvice)}");
        }
    }

    internal override int SampleSize(int dimensions)
    {
        bool mayBeFull =
            CovarianceTypeInUse.HasCorrelations() || (CovarianceTypeInUse == CovarianceType.Auto && dimensions <= MostFullFeatures);
        return FitSettings.SampleSizeFor(
            NumberOfClusters, Math.Max(FitSettings.UsualRowsPerCluster, mayBeFull ? SampleRowsPerFeature * dimensions : 0));
    }
}
