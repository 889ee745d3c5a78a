using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Fitting;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;

/// <summary>
/// Fits a Gaussian mixture by EM, for <see cref="GaussianMixtureTrainer"/> and for the check of whether round clusters suit the data.
/// </summary>
internal static class GaussianMixtureFit
{
    /// <summary>
    /// Fits the mixture as K-L regularized clustering at λ = 2, with the objective converted to −ln L, and logs the warnings.
    /// </summary>
    public static GaussianMixtureModel Train(EllipticalSetup setup, MixtureOptions options)
    {
        // At λ = 2 the K-L objective is −2 ln L − N D ln 2π.
        var algorithm = new MixtureAlgorithm(setup, MixtureVariant.KullbackLeibler(MixtureVariant.GaussianLambda), options)
        {
            RowConstant = setup.Estimator.Dimensions * Math.Log(Math.Tau),
            ObjectiveFactor = 0.5,
        };
        var solution = setup.Context.Fit(algorithm);
        var fit = setup.Finish(solution, () => "Ask for fewer clusters.");
        return new(fit, setup.Units.WeightToUserUnits(setup.Estimator.WholeData.Weight))
        {
            GainFromCollapse = algorithm.GainFromCollapse(solution.Parameters, fit.Collapsed),
        };
    }
}
