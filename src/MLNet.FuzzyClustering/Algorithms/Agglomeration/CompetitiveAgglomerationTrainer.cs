using System.Numerics.Tensors;
using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Agglomeration;
using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Counts;
using MLNet.FuzzyClustering.Algorithms.Shared.RoundFits;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Training;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Competitive agglomeration (Frigui and Krishnapuram, 1997): starts with many clusters, lets the large ones take rows from the small ones,
/// and drops those that become too small. Fuzzy c-means at m = 2 then refines the remaining clusters.
/// </summary>
/// <remarks>It has the same columns as <see cref="FuzzyCMeansTrainer"/>. Features in different units need normalizing first.</remarks>
public sealed class CompetitiveAgglomerationTrainer : FuzzyClusteringTrainer<CompetitiveAgglomerationModel>
{
    internal const double Fuzzifier = 2;

    // The number of plain fuzzy c-means updates before the competition starts.
    private const int WarmUpSteps = 5;

    // The competition ends after this many times τ iterations, when it has less than 1% of its initial strength.
    private const int DurationInTaus = 5;

    // The default minimum size of a cluster is the larger of this number of rows and this share of all rows.
    private const double LeastRows = 5, LeastShare = 0.005;

    internal CompetitiveAgglomerationTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override CompetitiveAgglomerationModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        var context = FitPreparation.CreateContext(input, options, log);
        double totalWeight = context.Sample.Blocks.Sum(block => (double)TensorPrimitives.Sum(block.Weights.Values[..block.Count]));
        double rows = context.Data.EffectiveRowCount(totalWeight),
            leastRows = options.MinimumClusterSize ?? Math.Max(LeastRows, LeastShare * rows);

        // The initial count is limited, because clusters that all start below the minimum size would all be dropped at once.
        double countLimit = options.RepairClusters ? Math.Max(rows / leastRows, options.MinimumNumberOfClusters) : double.MaxValue;
        var seeder = new GreedySeeder(context.Sample, (int)Math.Min(countLimit, context.Settings.Clusters), context.Runner);

        // The objective cannot compare different counts, so the count that most restarts end with wins (the smaller in a tie), and then the
        // run with the lowest objective for that count.
        var runs = Enumerable.Range(0, options.NumberOfRestarts)
            .Select(_ => Compete(context, seeder.Seed(context.Random), leastRows * totalWeight / rows, options)).ToList();
        var (best, history) = runs.GroupBy(run => run.Run.Parameters.Rows).OrderBy(votes => votes.Key)
            .MaxBy(votes => votes.Count())!.MinBy(run => run.Run.Objective);

        int count = best.Parameters.Rows;
        var solution = context.FitFrom(CenterAlgorithm.Fuzzy(Geometry.Euclidean, count, Fuzzifier), best.Parameters);
        CountWarnings.Warn(count, options, context, log, "Lower Eta.", "Raise it or, if these are too many, Eta.");
        if (count < options.MaximumNumberOfClusters)
            RoundFitChecks.Warn(context, solution, log);
        var summary = FitReport.Summarize(
            context, solution, log, () => "At m = 2 that happens with many features, or too few centers for them: use AutoFuzzyCMeans.");
        return new(solution.GetCenters(context.Data.Units), summary, history);
    }

    /// <summary>
    /// Runs the competition on the sample from one set of seeds, and then fuzzy c-means on the remaining clusters. The minimum size of a
    /// cluster is a sum of the sample's row weights.
    /// </summary>
    /// <returns>The run of fuzzy c-means, and the count at the start of the competition and after each iteration.</returns>
    private static (OptimizationRun<Matrix> Run, int[] History) Compete(
        FitContext context, Matrix seeds, double leastSize, Options options)
    {
        var (sample, report) = (context.Sample, context.BeginRun(TrainingStage.Searching));
        var state = new AgglomerationState(seeds, [.. Enumerable.Repeat(1.0, seeds.Rows)], Scatter: 0);
        for (int step = 0; step < WarmUpSteps; step++)
            state = state.Step(strength: 0, sample, context.Runner);

        List<int> history = [state.Centers.Rows];
        for (int step = 0; step < Math.Min(DurationInTaus * options.Tau, options.MaximumNumberOfIterations); step++)
        {
            // Once no cluster can be dropped, competing would only distort the centers.
            double strength = state.Centers.Rows > options.MinimumNumberOfClusters ? options.Eta * Math.Exp(-step / options.Tau) : 0;
            state = state.Step(strength, sample, context.Runner).Prune(leastSize, options.MinimumNumberOfClusters);
            history.Add(state.Centers.Rows);
            report(state.Centers.Rows, step + 1, context.Data.Units.ScatterToUserUnits(state.Scatter));
        }

        var centers = state.Centers;
        if (options.RepairClusters)
        {
            centers = FragmentedClusters.Merge(centers, options.MinimumNumberOfClusters, context);
            centers = SeparatedGroups.Restore(centers, SeparatedGroups.Find(seeds, leastSize, context), seeds.Rows);
        }

        return (context.RunToRankingTolerance(CenterAlgorithm.Fuzzy(Geometry.Euclidean, centers.Rows, Fuzzifier), centers), [.. history]);
    }

    /// <summary>The options of <see cref="CompetitiveAgglomerationTrainer"/>.</summary>
    public sealed class Options : VariableCountClusteringOptions
    {
        internal const int DefaultMaximum = 20;

        /// <summary>Creates the options with their default values.</summary>
        public Options()
            : base(DefaultMaximum)
        {
        }

        /// <summary>
        /// The initial strength η₀ of the competition, above 0 and at most 1,000. A larger value gives fewer clusters. The default is 4.
        /// </summary>
        public double Eta { get; set; } = 4;

        /// <summary>
        /// The number of iterations τ over which the strength falls by a factor of e, above 0. The competition lasts 5τ iterations. The
        /// default is 10.
        /// </summary>
        public double Tau { get; set; } = 10;

        /// <summary>
        /// The minimum size of a cluster in rows, above 0. A cluster is dropped when its memberships sum to less. The default, null, is 5
        /// rows, or 0.5% of the rows if that is more.
        /// </summary>
        public double? MinimumClusterSize { get; set; }

        /// <summary>
        /// Whether two kinds of error are repaired after the competition: the pieces of a cluster that is still split are merged, and
        /// clearly separate clusters that a larger one absorbed are restored. The default is true. Without the repair, data with many rows
        /// ends with too many clusters, and data with many features with too few.
        /// </summary>
        public bool RepairClusters { get; set; } = true;

        internal override void Check()
        {
            base.Check();
            Require(Eta is > 0 and <= 1000, nameof(Eta), Eta, "Set it to a number above 0 and at most 1,000: 4 is usual.");
            RequirePositive(Tau, nameof(Tau));
            RequirePositive(MinimumClusterSize, nameof(MinimumClusterSize), ", or leave it null to have it follow the number of rows");
        }
    }
}
