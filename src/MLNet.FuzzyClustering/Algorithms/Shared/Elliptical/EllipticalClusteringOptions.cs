using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering;

/// <summary>The options of a trainer that gives each cluster a covariance. Only fuzzy EM uses the rows with NaN.</summary>
public abstract class EllipticalClusteringOptions : FixedCountClusteringOptions
{
    /// <summary>A row costs the square of this for each cluster, and an update the cube.</summary>
    internal const int MostFullFeatures = 256;

    private const int SampleRowsPerFeature = 10;

    private protected EllipticalClusteringOptions()
    {
    }

    /// <summary>
    /// The share of each feature's own spread, as a variance, that is added to the diagonal of every covariance so that none is
    /// singular. It is from 0 to 1. Even at 0, as much is added as single precision needs. The default is 1e-6.
    /// </summary>
    public double Regularization { get; set; } = 1e-6;

    internal virtual CovarianceType Shape => CovarianceType.Full;

    /// <summary>What to do if there are too many features for full covariances.</summary>
    internal virtual string CureForWidth => "Reduce the features with Transforms.ProjectToPrincipalComponents (PCA), or use "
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
        if (Shape == CovarianceType.Full && dimensions > MostFullFeatures)
        {
            throw InputColumns.Mismatch($"{Mention.FeatureColumn(FeatureColumnName, "The")} has {MessageFormat.Count(dimensions, "feature")}, and full "
                + $"covariances take at most {MostFullFeatures}. {MessageText.Advice(CureForWidth)}");
        }
    }

    internal override int SampleSize(int dimensions) => FitSettings.SampleSizeFor(
        NumberOfClusters, Math.Max(FitSettings.UsualRowsPerCluster, Shape == CovarianceType.Full ? SampleRowsPerFeature * dimensions : 0));
}
