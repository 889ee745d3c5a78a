using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Bayesian;
using MLNet.FuzzyClustering.Algorithms.InfiniteBayesian;
using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Counts;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Algorithms.Shared.RoundFits;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Pipeline.Training;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Infinite Bayesian fuzzy clustering (Glenn, Zare and Gader, 2015): fuzzy c-means with priors on the centers and on their number, which it
/// finds. It suits separate, round clusters of equal spread. For other data, prefer <see cref="AutoFuzzyCMeansTrainer"/>.
/// </summary>
/// <remarks>It has the same columns as <see cref="FuzzyCMeansTrainer"/>. Features in different units need normalizing first.</remarks>
public sealed class InfiniteBayesianFuzzyClusteringTrainer : FuzzyClusteringTrainer<InfiniteBayesianFuzzyClusteringModel>
{
    // The scale-free search, which is used when no β is given, was worked out only for this fuzzifier.
    private const double ScaleFreeFuzzifier = 2;

    internal InfiniteBayesianFuzzyClusteringTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override InfiniteBayesianFuzzyClusteringModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        var context = FitPreparation.CreateContext(input, options, log);
        var (fits, groups) = Search(new(context, options.Gamma), options);
        var (posterior, best, units) = (fits.Posterior, fits.Best.Centers, context.Data.Units);

        var solution = context.FitFrom((posterior with { Fuzzifier = options.FuzzifierInUse }).CreateAlgorithm(best.Rows), best);
        const string Assumption = "A given Beta suits one scale of the data, and null any.";
        CountWarnings.Warn(
            best.Rows, options, context, log, options.Beta is null ? "A small Beta of your own gives more." : $"Lower Beta. {Assumption}",
            options.Beta is null ? "Raise it." : $"Raise it, or Beta. {Assumption}");
        if (groups is not null && groups != best.Rows)
        {
            log.Warn(
                DiagnosticCode.CountDisagreesWithGroups,
                $"The rows form {groups} round groups with clear space between them, but the best score is at {best.Rows}. It errs with "
                + $"clusters of unequal size, or many features.",
                $"Set MinimumNumberOfClusters and MaximumNumberOfClusters to {groups}.");
        }

        // A count at the maximum already has a warning, and the advice of these checks would contradict the advice of that warning.
        if (best.Rows < options.MaximumNumberOfClusters)
            RoundFitChecks.Warn(context, solution, log);
        var summary = FitReport.Summarize(context, solution, log, () => "Lower Fuzzifier or MinimumNumberOfClusters, or raise Beta.");
        SquaredLengths variance = options.Beta is null ? new([posterior.Variance], units.LengthExponent) : new([1], LengthExponent: 0);
        return new(
            solution.GetCenters(units), summary, options.FuzzifierInUse, (posterior.Beta, posterior.Lambda, variance),
            fits.All.ToDictionary(fit => fit.Centers.Rows, posterior.Score));
    }

    /// <summary>Searches the counts on the sample. If no β is given, it also chooses the variance that the model assumes.</summary>
    /// <returns>The best fit of each count and, if a scale-free search found clearly separate groups of rows, their number.</returns>
    private static (BestFitsByCount Fits, int? Groups) Search(BayesianSetup setup, Options options)
    {
        double lambda = options.Lambda ?? Math.Max(Math.Log(setup.Rows), 1);
        var posterior = options.Beta is { } beta
            ? new CountPosterior(setup, beta, lambda, options.FuzzifierInUse, setup.UnitVariance)
            : new(setup, setup.Context.Sample.Dimensions, lambda, ScaleFreeFuzzifier, Variance: 0);
        var fits = new BestFitsByCount(posterior, options.MinimumNumberOfClusters);
        bool isSweep = options.Search == ClusterCountSearch.Sweep;

        // Without a β, even the particle filter needs one sweep, from which the variance is chosen.
        for (int restart = 0; restart < (isSweep ? options.NumberOfRestarts : options.Beta is null ? 1 : 0); restart++)
            UpDownCountSearch.Run(fits);
        int? groups = null;
        if (options.Beta is null)
        {
            (double variance, groups) = ScaleFreeVariance.Choose(fits);
            fits = fits.WithVariance(variance);
        }

        if (isSweep)
            return (fits, groups);

        // The particle filter keeps only the variance from a sweep, and starts without its fits.
        fits = new(fits.Posterior, fits.MinimumCount);
        for (int restart = 0; restart < options.NumberOfRestarts; restart++)
            new ParticleFilter(fits, options.NumberOfParticles, options.NumberOfThreads ?? Environment.ProcessorCount).Run();
        return (fits, groups);
    }

    /// <summary>The options of <see cref="InfiniteBayesianFuzzyClusteringTrainer"/>.</summary>
    public sealed class Options : VariableCountClusteringOptions
    {
        internal const int DefaultMaximum = 50;

        /// <summary>
        /// Creates the options with their default values. <see cref="FuzzyClusteringOptions.NumberOfRestarts"/> is the number of whole
        /// searches here, and its default is 1.
        /// </summary>
        public Options()
            : base(DefaultMaximum) => NumberOfRestarts = 1;

        /// <summary>
        /// The weight β of sparsity, above 0 and at most 1e100. A larger one gives fewer clusters. Glenn, Zare and Gader (2015) use the
        /// number of features, for clusters of unit variance. The default, null, also uses the number of features, but first estimates the
        /// clusters' variance, so that the units do not matter.
        /// </summary>
        public double? Beta { get; set; }

        /// <summary>The mean λ of the Poisson prior on the count, above 0. The default, null, is ln N for N rows, and at least 1.</summary>
        public double? Lambda { get; set; }

        /// <summary>
        /// The exponent m, above 1 and at most 10. The default, null, is 2, for which the score was designed. Without a <see cref="Beta"/>
        /// the count is found at m = 2, and the clusters are then fitted with this exponent.
        /// </summary>
        public double? Fuzzifier { get; set; }

        /// <inheritdoc cref="BayesianFuzzyClusteringTrainer.Options.Gamma"/>
        public double Gamma { get; set; } = BayesianSetup.DefaultGamma;

        /// <summary>How the counts are searched. The default is <see cref="ClusterCountSearch.Sweep"/>.</summary>
        public ClusterCountSearch Search { get; set; }

        /// <summary>
        /// The number of particles of <see cref="ClusterCountSearch.ParticleFilter"/>, from 1 to 10,000. The default is 10.
        /// </summary>
        public int NumberOfParticles { get; set; } = 10;

        internal double FuzzifierInUse => Fuzzifier ?? ScaleFreeFuzzifier;

        internal override void Check()
        {
            base.Check();
            Require(
                Beta is null or (> 0 and <= 1e100), nameof(Beta), Beta ?? 0,
                "Set it to a number above 0 and at most 1e100, or leave it null to have it follow the data's scale.");
            RequirePositive(Lambda, nameof(Lambda), ", or leave it null for ln N");
            Require(
                FuzzifierInUse is > 1 and <= MembershipRule.LargestExponent, nameof(Fuzzifier), FuzzifierInUse,
                "It must be greater than 1 and at most 10: 2 is usual.");
            BayesianSetup.CheckGamma(Gamma);
            CheckEnum(Search, nameof(Search));
            Require(NumberOfParticles is >= 1 and <= 10_000, nameof(NumberOfParticles), NumberOfParticles, "It must be from 1 to 10,000.");
        }
    }
}
