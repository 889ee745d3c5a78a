using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.FuzzyEM;
using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering;

/// <summary>
/// A Gaussian mixture for values that are known only imprecisely, fitted by the fuzzy EM algorithm (Quost and Denœux, 2010). Each value is
/// a <see cref="Trapezoid"/>, so precise values, intervals, one-sided limits and missing values can be mixed freely. The four numbers that
/// define a trapezoid are its knots: for the interval from 2 to 5 they are 2, 2, 5 and 5.
/// </summary>
/// <remarks>
/// <list type="table">
/// <listheader><term>Column</term><description>Contents</description></listheader>
/// <item><term>The knots (input)</term>
/// <description>One to four known-size vectors of floats or doubles, all of the same size.</description></item>
/// <item><term>Membership</term><description>For each cluster its posterior probability. They sum to 1.</description></item>
/// <item><term>PredictedLabel</term>
/// <description>The key of the cluster with the largest membership, from 1; 0 if the row cannot be scored.</description></item>
/// <item><term>Score</term><description>−2 ln of the row's likelihood in each cluster, shifted to be 0 or more.</description></item>
/// </list>
/// The features need no normalizing, unless the covariances are spherical. Normalizing the columns separately destroys the trapezoids.
/// </remarks>
public sealed partial class FuzzyEMTrainer : FuzzyClusteringTrainer<FuzzyEMModel>
{
    internal FuzzyEMTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override FuzzyEMModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        var context = FitPreparation.CreateContext(input, options, log);
        var previous = (FuzzyEMModel?)options.Previous?.Model;

        // The rows of an update need no start, and may be too few to say what each feature is like.
        var cores = context.Settings.IsUpdate ? null : new TrapezoidCores(context.Sample, context.Data.Units);
        var setup = cores is null
            ? new EllipticalSetup(context, pointContext: null, options, log)
            : new(context, ImputedSeedRows.Create(context, cores), options, log, cores.IsPrecise);
        var prior = VariancePrior.Of(options, setup);
        var algorithm = new FuzzyEMAlgorithm(setup, options, prior);
        var solution = context.Fit(algorithm);

        double[] statistics = context.Data.Rows.RunPass(algorithm.CreatePass(solution.Parameters, context.Data.Rows), context.Runner);
        if (cores is not null)
        {
            UnidentifiedFeatureWarnings.Warn(context, solution, statistics, options, log);
            UnidentifiedFeatureWarnings.WarnOfThresholds(cores, log);
        }
        var (fit, sums) = (setup.Finish(solution, () => "Ask for fewer clusters."), WeighingPass.GetSums(statistics));
        double logLikelihood = -algorithm.ToUserUnits(sums.Objective + algorithm.GetRememberedRise(solution.Parameters), setup.Units)
            - (context.Settings.Previous?.Objective ?? 0);
        double totalWeight = setup.Units.WeightToUserUnits(sums.Weight + (context.Settings.Previous?.Memory?.Shapes!.TotalWeight ?? 0));
        return new(fit, totalWeight, logLikelihood, prior, cores?.Window ?? ((IFeatureSubstituteModel)previous!).Window)
        {
            HasCensoredValues = cores?.HasCensoredValues == true,
            GainFromCollapse = algorithm.GainFromCollapse(solution.Parameters, fit.Collapsed),
        };
    }
}
