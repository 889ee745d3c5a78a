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
/// Competitive agglomeration (Frigui and Krishnapuram, 1997): starts with many clusters, lets the large ones take rows from the small
/// ones, and drops those that dwindle. Fuzzy c-means at m = 2 then finishes those that are left.
/// </summary>
/// <remarks>Its columns are those of <see cref="FuzzyCMeansTrainer"/>. Features in different units need normalizing first.</remarks>
public sealed class CompetitiveAgglomerationTrainer : FuzzyClusteringTrainer<CompetitiveAgglomerationModel>
{
    internal const double Fuzzifier = 2;

    private const int WarmUpSteps = 5;

    // The competition ends after so many times τ, when it has less than 1% of its strength.
    private const int Decays = 5;

    // The default least size of a cluster: so many rows, or this share of them.
    private const double LeastRows = 5, LeastShare = 0.005;

    internal CompetitiveAgglomerationTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override CompetitiveAgglomerationModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        var context = FitPreparation.CreateContext(input, options, log);
        double weight = context.Sample.Blocks.Sum(block => (double)TensorPrimitives.Sum(block.Weights.Values[..block.Count]));
        double rows = context.Data.CountRows(weight), leastRows = options.MinimumClusterSize ?? Math.Max(LeastRows, LeastShare * rows);

        // Clusters that all start below the least size would all be dropped at once.
        double room = options.RepairClusters ? Math.Max(rows / leastRows, options.MinimumNumberOfClusters) : double.MaxValue;
        var seeder = new GreedySeeder(context.Sample, (int)Math.Min(room, context.Settings.Clusters), context.Runner);

        // The objective cannot compare counts, so the restarts vote.
        var runs = Enumerable.Range(0, options.NumberOfRestarts)
            .Select(_ => Compete(context, seeder.Seed(context.Random), leastRows * weight / rows, options)).ToList();
        var (left, history) = runs.GroupBy(run => run.Left.Parameters.Rows).OrderBy(votes => votes.Key).MaxBy(votes => votes.Count())!
            .MinBy(run => run.Left.Objective);

        int count = left.Parameters.Rows;
        var solution = context.FitFrom(CenterAlgorithm.Fuzzy(Geometry.Euclidean, count, Fuzzifier), left.Parameters);
        CountWarnings.Warn(count, options, context, log, "Lower Eta.", "Raise it or, if these are too many, Eta.");
        if (count < options.MaximumNumberOfClusters)
            RoundFitChecks.Warn(context, solution, log);
        var summary = FitReport.Summarize(
            context, solution, log, () => "At m = 2 that happens with many features, or too few centers for them: use AutoFuzzyCMeans.");
        return new(solution.GetCenters(context.Data.Units), summary, history);
    }

    private static (OptimizationRun<Matrix> Left, int[] History) Compete(FitContext context, Matrix seeds, double leastSize, Options options)
    {
        var (sample, report) = (context.Sample, context.BeginRun(TrainingStage.Searching));
        var state = new Agglomerate(seeds, [.. Enumerable.Repeat(1.0, seeds.Rows)], Scatter: 0);
        for (int step = 0; step < WarmUpSteps; step++)
            state = state.Step(strength: 0, sample, context.Runner);

        List<int> history = [state.Centers.Rows];
        for (int step = 0; step < Math.Min(Decays * options.Tau, options.MaximumNumberOfIterations); step++)
        {
            // Once no cluster can be dropped, competing would only distort the centers.
            double strength = state.Centers.Rows > options.MinimumNumberOfClusters ? options.Eta * Math.Exp(-step / options.Tau) : 0;
            state = state.Step(strength, sample, context.Runner).Prune(leastSize, options.MinimumNumberOfClusters);
            history.Add(state.Centers.Rows);
            report(state.Centers.Rows, step + 1, context.Data.Units.ScatterToOriginal(state.Scatter));
        }

        var left = state.Centers;
        if (options.RepairClusters)
        {
            left = SplitClusters.Merge(left, options.MinimumNumberOfClusters, context);
            left = Islands.Restore(left, Islands.Find(seeds, leastSize, context), seeds.Rows);
        }

        return (context.RunToRankingTolerance(CenterAlgorithm.Fuzzy(Geometry.Euclidean, left.Rows, Fuzzifier), left), [.. history]);
    }

    /// <summary>The options of <see cref="CompetitiveAgglomerationTrainer"/>.</summary>
    public sealed class Options : VariableCountClusteringOptions
    {
        internal const int DefaultMaximum = 20;

        /// <summary>The defaults.</summary>
        public Options()
            : base(DefaultMaximum)
        {
        }

        /// <summary>
        /// The first strength η₀ of the competition, above 0 and at most 1,000. More gives fewer clusters. The default is 4.
        /// </summary>
        public double Eta { get; set; } = 4;

        /// <summary>
        /// The iterations τ in which the strength falls by a factor of e, above 0. The competition lasts 5τ. The default is 10.
        /// </summary>
        public double Tau { get; set; } = 10;

        /// <summary>
        /// A cluster is dropped when its memberships sum to fewer rows than this, which is above 0. The default, null, is 5, or 0.5% of
        /// the rows if that is more.
        /// </summary>
        public double? MinimumClusterSize { get; set; }

        /// <summary>
        /// Whether the pieces of one cluster that outlast the competition are merged, and clearly separate clusters that it swallowed
        /// are restored. The default is true. Without it, large data keeps too many clusters, and wide data too few.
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
