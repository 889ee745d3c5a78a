using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;

/// <summary>
/// Fits a Gaussian mixture by EM, for <see cref="GaussianMixtureTrainer"/> and for the check of whether round clusters suit the data.
/// </summary>
internal static class GaussianMixtureFit
{
    /// <summary>
    /// Fits the mixture as K-L regularized clustering at λ = 2, with the objective converted to −ln L, and logs the warnings.
    /// </summary>
    public static GaussianMixtureModel Train(FitContext context, MixtureOptions options, TrainingLog log)
    {
        // At λ = 2 the K-L objective is −2 ln L − N D ln 2π.
        var variant = MixtureVariant.KullbackLeibler(MixtureVariant.GaussianLambda);
        var (algorithm, solution) = CovarianceChoice.Fit(context, options, log, setup => new MixtureAlgorithm(setup, variant, options)
        {
            RowConstant = setup.Estimator.Dimensions * Math.Log(Math.Tau),
            ObjectiveFactor = 0.5,
        });
        var setup = algorithm.Setup;
        var fit = setup.Finish(solution, () => "Ask for fewer clusters.");
        double totalWeight = setup.Units.WeightToUserUnits(setup.Estimator.WholeData.Weight);
        bool isCompared = options.CovarianceType == CovarianceType.Auto && TrialScope.Current is not null;
        return new(fit, totalWeight)
        {
            LikelihoodSample = isCompared ? new(context, totalWeight) : null,
            GainFromCollapse = algorithm.GainFromCollapse(solution.Parameters, fit.Collapsed),
        };
    }
}
