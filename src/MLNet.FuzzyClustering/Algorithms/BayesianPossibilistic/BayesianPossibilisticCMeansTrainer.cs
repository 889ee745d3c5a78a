using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;
using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Bayesian possibilistic c-means: a row's degrees in the clusters are latent variables with a prior, and EM sums them out. The model comes
/// from the manuscript "Bayesian Possibilistic C-Means Clustering", which has no author's name or year. Its default form differs from the
/// manuscript's: see <see cref="WeightSpace"/>. It finds round clusters of equal spread among much noise, and has a likelihood.
/// </summary>
/// <remarks>
/// <list type="table">
/// <listheader><term>Column</term><description>Contents</description></listheader>
/// <item><term>Features (input)</term><description>A known-size vector of floats or doubles. Rows with NaN are
/// skipped.</description></item>
/// <item><term>Membership</term><description>For each cluster the expected degree, in [0, 1]. They need not sum to 1.</description></item>
/// <item><term>PredictedLabel</term>
/// <description>The key of the cluster with the largest membership, from 1; 0 if the row cannot be scored.</description></item>
/// <item><term>Score</term><description>−ln of each membership, which still tells far rows apart.</description></item>
/// <item><term>Noise</term><description>The probability that every degree is 0.</description></item>
/// </list>
/// Features in different units need normalizing first.
/// </remarks>
public sealed partial class BayesianPossibilisticCMeansTrainer : FuzzyClusteringTrainer<BayesianPossibilisticCMeansModel>
{
    internal BayesianPossibilisticCMeansTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override BayesianPossibilisticCMeansModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        var context = FitPreparation.CreateContext(input, options, log);
        var (rows, units) = (context.Data.Rows, context.Data.Units);
        var (algorithm, solution) = Fit(context, options);
        var mixture = solution.Parameters;

        // The count of the dissimilarities includes any noise cluster, so this is the weight of all rows.
        double totalWeight = Enumerable.Range(0, algorithm.CreateDissimilarities(mixture).Count).Sum(solution.NearestRows.Weight);
        if (algorithm is LearnedPriorAlgorithm learned)
            WarnOfPriors(learned, solution, totalWeight, options, log);
        var summary = FitReport.Summarize(context, solution, log, () => options.HasFixedPrior
            ? "Most of a fixed prior lies between the centers, which draws them together. Use the WeightSpace Single or Pairs."
            : "Ask for fewer clusters.");

        long parameterCount = ((long)options.NumberOfClusters * rows.Dimensions) + (options.Lambda is null ? 1 : 0)
            + ((algorithm as LearnedPriorAlgorithm)?.FreePriors ?? 0);
        var posterior = new AtomPosterior(
            algorithm.Atoms.Relabel(solution.Order), mixture.Priors,
            [.. algorithm.GetOffsets(mixture, rows).Select(offset => offset + algorithm.LogUnitVolume)],
            new([1 / mixture.Lambda], units.LengthExponent));
        return new(
            solution.GetCenters(units), summary, options.WeightSpace, posterior, parameterCount, units.WeightToUserUnits(totalWeight));
    }

    /// <summary>
    /// Warns of what the learned priors show: clusters that collapsed onto repeated rows, a large share of noise, or a cluster that was
    /// taken for an overlap. <paramref name="totalWeight"/> is the sum of the row weights, in working units. The first prior is that of the
    /// all-zero atom, and so is the share of noise.
    /// </summary>
    private static void WarnOfPriors(
        LearnedPriorAlgorithm algorithm, Solution<AtomMixture> solution, double totalWeight, Options options, TrainingLog log)
    {
        const double LeastNoise = 0.01;
        double noise = solution.Parameters.Priors[0];
        if (algorithm.HasCollapsed(solution.Parameters) && noise > LeastNoise)
        {
            log.Warn(
                DiagnosticCode.CollapsedOnRepeatedRows,
                $"The clusters have closed in on repeated rows, and left {MessageFormat.Number(Math.Round(100 * noise))}% of the rows to "
                + $"the noise.",
                "Set Lambda to 1 over the variance that a cluster should have in each feature, or leave the repeats out.");
            return;
        }

        FitReport.WarnOfNoise(
            noise, log, $"normalize the features, {(options.Lambda is null ? "" : "lower Lambda, ")}or ask for more clusters.");
        if (options.WeightSpace == WeightSpace.Pairs)
            WarnOfReplacedClusters(algorithm.Atoms, solution, totalWeight, log);
    }

    /// <summary>
    /// Warns of clusters whose atoms explain far less weight than their center's nearest rows have. The means of a pair's atoms lie on the
    /// line between its two centers, so they can take over the rows of a third cluster that also lies on that line.
    /// </summary>
    private static void WarnOfReplacedClusters(AtomSet atoms, Solution<AtomMixture> solution, double totalWeight, TrainingLog log)
    {
        const double LeastShareKept = 0.5;
        double noise = solution.Parameters.Priors[0];
        double PriorOf(int c) => solution.Parameters.Priors.Where((_, k) => atoms.Degree(k, c) > 0).Sum();
        int[] replaced =
            [.. solution.Order.Where(c => PriorOf(c) * totalWeight < LeastShareKept * (1 - noise) * solution.NearestRows.Weight(c))];
        if (replaced.Length > 0)
        {
            log.Warn(
                DiagnosticCode.ClusterTakenForOverlap,
                $"Most rows near {solution.MentionClusters(replaced)} are taken for the overlap of two other clusters.",
                "Use the WeightSpace Single, or fewer clusters.");
        }
    }

    /// <summary>
    /// Fits the model. Starts are searched only in the smallest weight space, <see cref="WeightSpace.Single"/>. Its best solution is the
    /// start for any other space, and gives the manuscript's form its λ if the options do not.
    /// </summary>
    private static (AtomAlgorithm, Solution<AtomMixture>) Fit(FitContext context, Options options)
    {
        double? lambda = options.Lambda is { } given ? 1 / new SquaredLengths([1 / given], 0).ToWorking(context.Data.Units)[0] : null;
        if (options.Previous?.Model is BayesianPossibilisticCMeansModel previous)
            return Continue(context, options, previous.Posterior, lambda);
        var start = context.Settings.InitialCenters;
        NoiseScale? scale = null;
        if (!options.HasFixedPrior || lambda is null || start is null)
        {
            scale = NoiseScale.Of(context);
            OptionCheck.Require(
                lambda is null || Math.Abs(Math.Log10(lambda.Value / scale.Lambda)) < 12, nameof(Options.Lambda), options.Lambda ?? 0,
                "That is more than 1e12 times off the scale of the data. Set it to about 1 over a cluster's variance, or leave it null.");
            var singleAtoms = AtomSet.Sparse(options.NumberOfClusters, options.NumberOfLevels, hasPairs: false);
            LearnedPriorAlgorithm Singles(bool seedsOutlyingRows) =>
                new(singleAtoms, scale, options.HasFixedPrior ? null : lambda) { SeedsOutlyingRows = seedsOutlyingRows };
            var singles = Singles(seedsOutlyingRows: false);
            if (options.WeightSpace == WeightSpace.Single && start is not null)
                return (singles, context.Fit(singles));

            LearnedPriorAlgorithm[] searches = start is null ? [singles, Singles(seedsOutlyingRows: true)] : [singles];
            var found = searches.Select(context.FitOnSample).MinBy(run => run.Objective)!.Parameters;
            if (options.WeightSpace == WeightSpace.Single)
                return (singles, context.FitFrom(singles, found));
            (start, lambda) = (start ?? found.Centers, options.HasFixedPrior ? lambda ?? found.Lambda : lambda);
        }

        var atoms = options.CreateAtoms(context.Random);
        AtomAlgorithm algorithm = options.HasFixedPrior
            ? new FixedPriorAlgorithm(
                atoms, options.GetPriors(atoms.Count), lambda!.Value,
                FixedPriorAlgorithm.DrawReference(context, options.NumberOfReferencePoints), context)
            : new LearnedPriorAlgorithm(atoms, scale!, lambda);
        return (algorithm, context.FitFrom(algorithm, algorithm.StartFromCenters(start)));
    }

    /// <summary>
    /// Runs from the previous model's centers, λ and priors, with its atoms. A given λ, in working units, replaces its own.
    /// </summary>
    private static (AtomAlgorithm, Solution<AtomMixture>) Continue(
        FitContext context, Options options, AtomPosterior previous, double? givenLambda)
    {
        double lambda = givenLambda ?? (1 / previous.InverseLambda.ToWorking(context.Data.Units)[0]);
        AtomAlgorithm algorithm = options.HasFixedPrior
            ? new FixedPriorAlgorithm(
                previous.Atoms, previous.Priors, lambda, FixedPriorAlgorithm.DrawReference(context, options.NumberOfReferencePoints),
                context)
            : new LearnedPriorAlgorithm(previous.Atoms, NoiseScale.Of(context), givenLambda);
        return (algorithm, context.FitFrom(algorithm, new(context.Settings.InitialCenters!, lambda, previous.Priors)));
    }
}
