using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Bayesian;
using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Fuzzifiers;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Training;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Bayesian fuzzy clustering (Glenn, Zare and Gader, 2015): fuzzy c-means with a Dirichlet prior on the memberships and a Gaussian one on
/// the centers. It takes any fuzzifier but 0, and a Markov chain gives each center's posterior spread.
/// </summary>
/// <remarks>
/// It has the same columns as <see cref="FuzzyCMeansTrainer"/>. The model assumes a variance of about 1 within a cluster, so the units of
/// the features matter. Rows with NaN are skipped. <see cref="FuzzyClusteringOptions.MaximumNumberOfIterations"/> is the length of the
/// chain, and also limits the exact updates that follow it.
/// </remarks>
public sealed class BayesianFuzzyClusteringTrainer : FuzzyClusteringTrainer<BayesianFuzzyClusteringModel>
{
    // Training warns if the prior moves the center of a cluster of average weight more than this share of the way to the data's mean.
    private const double LargestShrinkageWithoutWarning = 0.1;

    internal BayesianFuzzyClusteringTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override BayesianFuzzyClusteringModel Train(IRowSource input, TrainingLog log)
    {
        const string Advice = "Lower Fuzzifier or Alpha, scale the features up, or ask for fewer clusters.";
        var options = (Options)CheckedOptions;
        var context = FitPreparation.CreateContext(input, options, log);
        var setup = new BayesianSetup(context, options.Gamma);
        var solver = new MembershipSolver(
            options.Fuzzifier ?? CollapseBound.DefaultFuzzifier(context.Sample, context.Runner), options.Alpha, options.MembershipFloor);
        var exact = CreateAlgorithm(setup, solver);

        // The paper's random start suits a long chain, but the exact finish needs a start that is already in the basin of the best optimum.
        // The search for that start uses the most similar model whose memberships have a closed form.
        var start = context.Settings.InitialCenters ?? (options.ExactFinish
            ? context.FitOnSample(CreateAlgorithm(setup, new(Math.Max(solver.Fuzzifier, 1), Alpha: 1, Floor: 0))).Parameters
            : null);
        var chain = Enumerable.Range(0, start is null ? options.NumberOfRestarts : 1)
            .Select(_ => MarkovChain.Run(setup, solver, options.Delta, start)).MinBy(next => next.History[^1])!;

        var solution = options.ExactFinish
            ? context.FitFrom(exact, chain.BestCenters)
            : Solution.Of(context, exact, new(exact, chain.BestCenters, context.Data.Rows, context.Runner));
        WarnOfStrongPrior(exact, solution.Parameters, context, log);
        if (!options.ExactFinish)
            FitReport.WarnOfClusters(context, solution, log, () => Advice, Advice);
        var summary = options.ExactFinish
            ? FitReport.Summarize(context, solution, log, () => Advice, Advice)
            : new(converged: false, [.. chain.History.Select(context.Data.Units.ScatterToUserUnits)], context.Data.SkippedRows,
                [.. log.Warnings]);
        return new(solution.GetCenters(context.Data.Units), summary, solver, chain.CreateReport(solution.Order));
    }

    /// <summary>Creates the alternating algorithm whose updates are the most probable memberships and the most probable centers.</summary>
    private static CenterAlgorithm CreateAlgorithm(BayesianSetup setup, MembershipSolver solver)
    {
        // Hard memberships never make centers coincide. Below m = 1 the memberships can still be soft and do so, if α is above 1 or m is
        // negative.
        int clusters = setup.Context.Settings.Clusters;
        double leastContrast = solver.Fuzzifier < 0 || solver.Alpha > 1
            ? FuzzyMemberships.LeastContrast(2)
            : Math.Max(FuzzyMemberships.LeastContrast(solver.Fuzzifier), CenterAlgorithm.Hard(Geometry.Euclidean, clusters).LeastContrast);
        return new(PosteriorModeRule.For(solver, setup.UnitVariance), Geometry.Euclidean, clusters, leastContrast)
        {
            Prior = setup.GetPrior(setup.UnitVariance),
        };
    }

    /// <summary>
    /// Warns if the prior moves the center of a cluster of average weight too far toward the mean of the data. It runs one pass over the
    /// sample to find that weight.
    /// </summary>
    private static void WarnOfStrongPrior(CenterAlgorithm algorithm, Matrix centers, FitContext context, TrainingLog log)
    {
        var (sample, prior) = (context.Sample, algorithm.Prior!);
        double[] statistics = sample.RunPass(algorithm.CreatePass(centers, sample), context.Runner);
        double weight = new WeightedMeans(centers.Rows, sample).TotalWeight(statistics) / algorithm.WeightScale / centers.Rows;

        // The prior moves a center least along its axis of largest variance, so this is a lower bound.
        double pull = prior.ShrinkageFactor(weight, Array.IndexOf(prior.Variances, prior.Variances.Max()));
        if (pull > LargestShrinkageWithoutWarning && centers.Rows > 1)
        {
            log.Warn(
                DiagnosticCode.StrongPrior,
                $"The prior draws the centers at least {MessageFormat.Number(Math.Floor(100 * pull))}% of the way to the mean of the data. "
                + $"The model assumes a variance of about 1 within a cluster:",
                "scale the features up, raise Gamma, or lower Fuzzifier.");
        }
    }

    /// <summary>The options of <see cref="BayesianFuzzyClusteringTrainer"/>.</summary>
    public sealed class Options : FixedCountClusteringOptions
    {
        /// <summary>
        /// The exponent m, from −100 to 100 but not 0. From above 0 to 1 the partition is hard, unless <see cref="Alpha"/> is above 1.
        /// Below 0 a row belongs most to its furthest center. The default, null, chooses it from the data, as fuzzy c-means does.
        /// </summary>
        public double? Fuzzifier { get; set; }

        /// <summary>
        /// The concentration α of the memberships' Dirichlet prior, above 0 and at most 1e12. Above 1 it evens the memberships out, and
        /// below 1 it gives each cluster a crisp core. The default is 1, a uniform prior, which has no effect.
        /// </summary>
        public double Alpha { get; set; } = 1;

        /// <summary>
        /// The factor γ by which the data's covariance is multiplied to give the covariance of the centers' prior, from 1e-6 to 1e12. The
        /// default is 3.
        /// </summary>
        public double Gamma { get; set; } = BayesianSetup.DefaultGamma;

        /// <summary>
        /// The chain proposes a new center with the covariance of the prior divided by this δ, which is 1e-6 or more; Glenn, Zare and Gader
        /// (2015) use 10. The default, null, draws each center from its exact distribution given the memberships, and such a draw is always
        /// accepted.
        /// </summary>
        public double? Delta { get; set; }

        /// <summary>
        /// The lower bound on a membership. It applies if <see cref="Alpha"/> is below 1 and the fuzzifier is above 0, because the
        /// posterior then has no maximum without it. It must be 1e-20 or more, and below 1 / C for C clusters. The default is 1e-3.
        /// </summary>
        public double MembershipFloor { get; set; } = 1e-3;

        /// <summary>
        /// Whether the chain starts from the result of a search over several starts, and exact updates then take the chain's best state to
        /// the optimum. The default is true. False runs only Algorithm 1 of Glenn, Zare and Gader (2015), once for each restart.
        /// </summary>
        public bool ExactFinish { get; set; } = true;

        internal static bool IsFuzzifier(double value) => value != 0 && Math.Abs(value) <= 100;

        internal static bool IsAlpha(double value) => value is > 0 and <= 1e12;

        internal override void ContinueFrom(PreviousModel previous)
        {
            if (previous.IsUpdate)
                throw previous.CannotUpdate("its chain samples the memberships of all the rows together");
            base.ContinueFrom(previous);
            Fuzzifier ??= ((BayesianFuzzyClusteringModel)previous.Model).Fuzzifier;
        }

        internal override void Check()
        {
            base.Check();
            Require(
                IsFuzzifier(Fuzzifier ?? 2), nameof(Fuzzifier), Fuzzifier ?? 0,
                "Set it to a number from -100 to 100, but not 0, at which the memberships do not count. 1.5 and 2 are usual.");
            Require(IsAlpha(Alpha), nameof(Alpha), Alpha, "Set it to a number above 0 and at most 1e12: 1 is no prior.");
            BayesianSetup.CheckGamma(Gamma);
            Require(
                Delta is null or (>= 1e-6 and <= double.MaxValue), nameof(Delta), Delta ?? 0,
                "Set it to 1e-6 or more, such as 10, or leave it null for exact draws.");
            Require(
                MembershipFloor is >= 1e-20 and < 1
                    && new MembershipSolver(Fuzzifier ?? 2, Alpha, MembershipFloor).EffectiveFloor * NumberOfClusters < 1,
                nameof(MembershipFloor), MembershipFloor, $"Set it to 1e-20 or more, and below 1 / {NumberOfClusters}.");
        }
    }
}
