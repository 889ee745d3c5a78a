using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Pipeline;
using static MLNet.FuzzyClustering.Pipeline.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Fuzzy c-means (Bezdek, 1981): finds round clusters of similar spread, and gives each row a degree of membership in each.
/// </summary>
/// <remarks>
/// <list type="table">
/// <listheader><term>Column</term><description>Contents</description></listheader>
/// <item><term>Features (input)</term><description>A known-size vector of <see cref="float"/> or <see cref="double"/>.</description></item>
/// <item><term>Membership</term><description>For each cluster a degree in [0, 1]. They sum to 1.</description></item>
/// <item><term>PredictedLabel</term><description>The key of the largest, from 1; 0 if the row cannot be scored.</description></item>
/// <item><term>Score</term><description>The squared Euclidean distance to each center.</description></item>
/// </list>
/// Features in different units need normalizing first. The data needs no caching: the trainer reads it once and keeps a copy.
/// </remarks>
public sealed class FuzzyCMeansTrainer : FuzzyClusteringTrainer<FuzzyCMeansModel>
{
    internal FuzzyCMeansTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override FuzzyCMeansModel Train(IDataView input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        return Train(FitPreparation.CreateFitter(input, options, options.MissingValues, log), options, log);
    }

    internal static FuzzyCMeansModel Train(Fitter fitter, Options options, TrainingLog log)
    {
        var solution = options.Fuzzifier is { } given ? FuzzifierChoice.Fit(fitter, given) : FuzzifierChoice.Fit(fitter, log);
        var summary = FitReport.Summarize(
            fitter, solution, log, () => options.IsTrial ? "" : FuzzifierChoice.Advise(fitter, options.Fuzzifier));
        var centers = fitter.Data.Units.ToOriginal(solution.Descent.Parameters.SelectRows(solution.Order));
        return new(centers, summary, ((FuzzyCMeansAlgorithm)solution.Algorithm).Fuzzifier, options.MissingValues);
    }

    /// <summary>The options of <see cref="FuzzyCMeansTrainer"/>.</summary>
    public sealed class Options : FixedCountClusteringOptions
    {
        // Rounding errors in u^m grow with m. Here they reach 1e-4, and every membership is long since 1/clusters.
        private const double LargestFuzzifier = 1000;

        /// <summary>
        /// The exponent m, above 1 and at most 1,000. Near 1 the memberships are almost 0 or 1, and they even out as it grows.
        /// The default, null, chooses it from the data: 2 for a few features, and less where 2 would make the centers coincide.
        /// </summary>
        public double? Fuzzifier { get; set; }

        /// <summary>
        /// What to do with a row in which some features are NaN. The default is <see cref="MissingValueHandling.SkipRow"/>.
        /// </summary>
        public MissingValueHandling MissingValues { get; set; }

        /// <summary>Whether nobody will read the warnings, so that the fits that find a better fuzzifier to name can be saved.</summary>
        internal bool IsTrial { get; init; }

        internal override void Check()
        {
            base.Check();
            Require(
                Fuzzifier is null or (> 1 and <= LargestFuzzifier), nameof(Fuzzifier), Fuzzifier ?? 0,
                "It must be greater than 1 and at most 1000: 1.1 to 3 is usual. Leave it null to have it chosen from the data.");
            Require(Enum.IsDefined(MissingValues), nameof(MissingValues), (int)MissingValues, "Set it to SkipRow, UseAvailable or Fail.");
        }
    }
}
