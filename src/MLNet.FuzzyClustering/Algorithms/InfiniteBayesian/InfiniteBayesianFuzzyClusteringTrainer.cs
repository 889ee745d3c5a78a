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
/// Infinite Bayesian fuzzy clustering (Glenn, Zare and Gader, 2015): fuzzy c-means with priors on the centers and on their number, which
/// it finds. It suits separate, round clusters of one spread. For other data, prefer <see cref="AutoFuzzyCMeansTrainer"/>.
/// </summary>
/// <remarks>Its columns are those of <see cref="FuzzyCMeansTrainer"/>. Features in different units need normalizing first.</remarks>
public sealed class InfiniteBayesianFuzzyClusteringTrainer : FuzzyClusteringTrainer<InfiniteBayesianFuzzyClusteringModel>
{
    // The scale-free β was found for this fuzzifier alone.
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

        // At the maximum the count is in doubt already, and the cures of these checks would contradict that warning's.
        if (best.Rows < options.MaximumNumberOfClusters)
            RoundFitChecks.Warn(context, solution, log);
        var summary = FitReport.Summarize(context, solution, log, () => "Lower Fuzzifier or MinimumNumberOfClusters, or raise Beta.");
        SquaredLengths variance = options.Beta is null ? new([posterior.Variance], units.LengthExponent) : new([1], LengthExponent: 0);
        return new(
            solution.GetCenters(units), summary, options.FuzzifierInUse, (posterior.Beta, posterior.Lambda, variance),
            fits.All.ToDictionary(fit => fit.Centers.Rows, posterior.Score));
    }

    /// <returns>The fits and, from a scale-free search, the number of plain groups if there are any.</returns>
    private static (SizeFits Fits, int? Groups) Search(BayesianSetup setup, Options options)
    {
        double lambda = options.Lambda ?? Math.Max(Math.Log(setup.Rows), 1);
        var posterior = options.Beta is { } beta
            ? new CountPosterior(setup, beta, lambda, options.FuzzifierInUse, setup.UnitVariance)
            : new(setup, setup.Context.Sample.Dimensions, lambda, ScaleFreeFuzzifier, Variance: 0);
        var fits = new SizeFits(posterior, options.MinimumNumberOfClusters);
        bool isSweep = options.Search == ClusterCountSearch.Sweep;
        for (int restart = 0; restart < (isSweep ? options.NumberOfRestarts : options.Beta is null ? 1 : 0); restart++)
            SizeSweep.Run(fits);
        int? groups = null;
        if (options.Beta is null)
        {
            (double variance, groups) = ScaleFreeVariance.Choose(fits);
            fits = fits.Under(variance);
        }

        if (isSweep)
            return (fits, groups);

        // Of a sweep, the particles take only the variance.
        fits = new(fits.Posterior, fits.Least);
        for (int restart = 0; restart < options.NumberOfRestarts; restart++)
            new ParticleFilter(fits, options.NumberOfParticles, options.NumberOfThreads ?? Environment.ProcessorCount).Run();
        return (fits, groups);
    }

    /// <summary>The options of <see cref="InfiniteBayesianFuzzyClusteringTrainer"/>.</summary>
    public sealed class Options : VariableCountClusteringOptions
    {
        internal const int DefaultMaximum = 50;

        /// <summary>The defaults. <see cref="FuzzyClusteringOptions.NumberOfRestarts"/>, the number of whole searches, is 1.</summary>
        public Options()
            : base(DefaultMaximum) => NumberOfRestarts = 1;

        /// <summary>
        /// The weight β of sparsity, above 0 and at most 1e100. A larger one gives fewer clusters. The paper uses the number of features
        /// for clusters of unit variance. The default, null, does that after finding the clusters' variance, so that units do not matter.
        /// </summary>
        public double? Beta { get; set; }

        /// <summary>The mean λ of the Poisson prior on the count, above 0. The default, null, is ln N, and at least 1.</summary>
        public double? Lambda { get; set; }

        /// <summary>
        /// The exponent m, above 1 and at most 10. The default, null, is 2, for which the score was made. Without a
        /// <see cref="Beta"/> the count is found at 2, and then fitted with this.
        /// </summary>
        public double? Fuzzifier { get; set; }

        /// <inheritdoc cref="BayesianFuzzyClusteringTrainer.Options.Gamma"/>
        public double Gamma { get; set; } = BayesianSetup.DefaultGamma;

        /// <summary>How the counts are searched. The default is <see cref="ClusterCountSearch.Sweep"/>.</summary>
        public ClusterCountSearch Search { get; set; }

        /// <summary>The particles of <see cref="ClusterCountSearch.ParticleFilter"/>, from 1 to 10,000. The default is 10.</summary>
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
