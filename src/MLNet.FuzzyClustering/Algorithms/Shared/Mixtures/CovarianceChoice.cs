using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;

/// <summary>Fits a mixture with the covariance type of its options, or else with the type that has the lowest BIC on the sample.</summary>
internal static class CovarianceChoice
{
    // A full matrix is considered only with this many rows for each feature and each cluster. With fewer, it is singular or nearly so, and
    // its likelihood says more about the ridge than about the data.
    private const double LeastRowsPerUnknown = 2;

    // In a tie, the type that comes first here is kept.
    private static readonly CovarianceType[] SimplestFirst =
        [CovarianceType.Spherical, CovarianceType.Diagonal, CovarianceType.Tied, CovarianceType.Proportional, CovarianceType.Full];

    /// <param name="context">The fit in progress.</param>
    /// <param name="options">The trainer's options.</param>
    /// <param name="log">Receives the BIC of each type, and later the warnings.</param>
    /// <param name="create">Creates the algorithm for one type.</param>
    public static (T Algorithm, Solution<EllipticalClusters> Solution) Fit<T>(
        FitContext context, MixtureOptions options, TrainingLog log, Func<EllipticalSetup, T> create) where T : MixtureAlgorithm
    {
        T CreateFor(CovarianceType type) => create(new(context, pointContext: null, options.WithType(type), log));
        if (options.CovarianceType != CovarianceType.Auto)
        {
            var only = CreateFor(options.CovarianceType);
            return (only, context.Fit(only));
        }

        List<(T Algorithm, EllipticalClusters Parameters, double Bic)> fits = [];
        foreach (var type in SimplestFirst.Where(options.Allows))
        {
            int dimensions = context.Data.Rows.Dimensions;
            if (type.HasCorrelations() && (dimensions > EllipticalClusteringOptions.MostFullFeatures
                || fits[0].Algorithm.Setup.Estimator.RowCount < LeastRowsPerUnknown * (dimensions + context.Settings.Clusters)))
            {
                break;
            }

            var algorithm = CreateFor(type);
            var run = context.FitOnSample(algorithm);
            fits.Add((algorithm, run.Parameters, algorithm.GetBicPerRow(run.Parameters, run.Objective)));
            log.Info($"{type} covariances have a BIC of {MessageFormat.Number(fits[^1].Bic)} for each row, up to a constant.");
        }

        var best = fits.MinBy(fit => fit.Bic);
        return (best.Algorithm, context.FitFrom(best.Algorithm, best.Parameters));
    }
}
