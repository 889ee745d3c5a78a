using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;
using MLNet.FuzzyClustering.Algorithms.CMeans;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Pipeline;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Bayesian possibilistic c-means: a row's degrees are unknowns with a prior, and are summed out by EM. It finds round clusters of one
/// spread among much noise, and has a likelihood.
/// </summary>
/// <remarks>
/// <list type="table">
/// <listheader><term>Column</term><description>Contents</description></listheader>
/// <item><term>Features (input)</term><description>A known-size vector of floats or doubles. Rows with NaN are
/// skipped.</description></item>
/// <item><term>Membership</term><description>For each cluster the expected degree, in [0, 1]. They need not sum to 1.</description></item>
/// <item><term>PredictedLabel</term><description>The key of the largest, from 1; 0 if the row cannot be scored.</description></item>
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

    private protected override BayesianPossibilisticCMeansModel Train(IDataView input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        var fitter = FitPreparation.CreateFitter(input, options, log);
        var (rows, units) = (fitter.Data.Rows, fitter.Data.Units);
        var (algorithm, solution) = Fit(fitter, options);
        var mixture = solution.Parameters;

        double weight = Enumerable.Range(0, algorithm.Measure(mixture).Count).Sum(solution.Cells.Size);
        if (options.WeightSpace == WeightSpace.Pairs)
            WarnOfReplacedClusters(algorithm.Atoms, solution, weight, log);
        if (!options.IsPapersForm)
            FitReport.WarnOfNoise(mixture.Priors[0], log, "normalize the features, leave Lambda null, or ask for more clusters.");
        var summary = FitReport.Summarize(fitter, solution, log, () => options.IsPapersForm
            ? "Most of a fixed prior lies between the centers, which draws them together. Use the WeightSpace Single or Pairs."
            : "Ask for fewer clusters.");

        long parameters = ((long)options.NumberOfClusters * rows.Dimensions) + (options.Lambda is null ? 1 : 0)
            + ((algorithm as LearnedPriorAlgorithm)?.FreeMasses ?? 0);
        var posterior = new AtomPosterior(
            algorithm.Atoms.Relabel(solution.Order), mixture.Priors,
            [.. algorithm.GetOffsets(mixture, rows).Select(offset => offset + algorithm.LogUnit)],
            new([1 / mixture.Lambda], units.LengthExponent));
        return new(solution.GetCenters(units), summary, options.WeightSpace, posterior, parameters, units.WeightToOriginal(weight));
    }

    /// <summary>The atoms of a pair lie on the line between its centers, and can take over a third cluster that lies there too.</summary>
    private static void WarnOfReplacedClusters(AtomSet atoms, Solution<AtomMixture> solution, double weight, TrainingLog log)
    {
        const double LeastShareKept = 0.5;
        double Mass(int c) => solution.Parameters.Priors.Where((_, k) => atoms.Degree(k, c) > 0).Sum();
        int[] replaced = [.. solution.Order.Where(c => Mass(c) * weight < LeastShareKept * solution.Cells.Size(c))];
        if (replaced.Length > 0)
        {
            log.Warn($"Most rows near {solution.Name(replaced)} are taken for the overlap of two other clusters. Use the WeightSpace "
                + "Single, or fewer clusters.");
        }
    }

    /// <summary>Only the smallest space is searched. Its best solution starts the others, and gives the paper's form its λ.</summary>
    private static (AtomAlgorithm, Solution<AtomMixture>) Fit(Fitter fitter, Options options)
    {
        double? lambda = options.Lambda is { } given ? 1 / new SquaredLengths([1 / given], 0).ToWorking(fitter.Data.Units)[0] : null;
        var start = fitter.Settings.InitialCenters;
        NoiseScale? scale = null;
        if (!options.IsPapersForm || lambda is null || start is null)
        {
            scale = NoiseScale.Of(fitter);
            var singles = new LearnedPriorAlgorithm(
                AtomSet.Sparse(options.NumberOfClusters, options.NumberOfLevels, hasPairs: false), scale,
                options.IsPapersForm ? null : lambda);
            if (options.WeightSpace == WeightSpace.Single)
                return (singles, fitter.Fit(singles));
            var found = fitter.Rehearse(singles).Parameters;
            (start, lambda) = (start ?? found.Centers, options.IsPapersForm ? lambda ?? found.Lambda : lambda);
        }

        var atoms = options.CreateAtoms(fitter.Random);
        AtomAlgorithm algorithm = options.IsPapersForm
            ? new FixedPriorAlgorithm(
                atoms, options.GetPriors(atoms.Count), lambda!.Value,
                FixedPriorAlgorithm.DrawReference(fitter, options.NumberOfReferencePoints), fitter)
            : new LearnedPriorAlgorithm(atoms, scale!, lambda);
        return (algorithm, fitter.Fit(algorithm, algorithm.Start(start)));
    }
}
