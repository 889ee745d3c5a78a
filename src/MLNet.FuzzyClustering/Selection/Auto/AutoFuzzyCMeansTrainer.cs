using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Shared.Fuzzifiers;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Selection.Auto;
using MLNet.FuzzyClustering.Selection.Shapes;
using MLNet.FuzzyClustering.Selection.Sweeps;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Fuzzy c-means that chooses its own number of clusters. It sweeps the counts on a sample, and then makes the fit that
/// <see cref="FuzzyCMeansTrainer"/> makes for the best, unless that search could miss a rare and far group that a trial has found.
/// </summary>
/// <remarks>Its input and output columns are those of <see cref="FuzzyCMeansTrainer"/>, and it too reads the data once.</remarks>
public sealed class AutoFuzzyCMeansTrainer : FuzzyClusteringTrainer<AutoFuzzyCMeansModel>
{
    // Trials only have to be ranked, which needs fewer starts and iterations than the final answer.
    private const int TrialRestarts = 3;
    private const double TrialTolerance = 1e-3;

    private const int SilhouetteRows = 3000;

    internal AutoFuzzyCMeansTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override AutoFuzzyCMeansModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        long held = FitSettings.LargestUnsampled(FitSettings.SampleSizeFor(options.MinimumNumberOfClusters));
        var data = FitPreparation.Load(input, options, held, log);
        var (sweep, start) = Choose(data, options, log);

        var final = options.ForCount(sweep.Best.NumberOfClusters);
        final.FoundCenters = start;
        return new(FuzzyCMeansTrainer.Train(FitPreparation.CreateContext(data, final), final, log), sweep);
    }

    /// <returns>The sweep, and a start for the last fit if its own search might not find the best trial's clusters.</returns>
    private static (ClusterSweepResult Sweep, double[][]? Start) Choose(TrainingData data, Options options, TrainingLog log)
    {
        var sweepOptions = options.ForSweep();
        var range = CountRange.Of(sweepOptions, data.Rows.Count);

        // One more than is needed, to learn whether the range ends where the data does.
        var distinct = data.Rows.FindDistinct(Math.Max(range.Limit, ShapeSample.FewRows) + 1, options.CancellationToken);
        if (distinct.Count < range.First)
            throw FitPreparation.TooFewRows(nameof(options.MinimumNumberOfClusters), range.First, distinct.Count, data, options);

        var runner = FitPreparation.CreateRunner(options);
        var sample = new TrialSample(data, range, distinct, options.Seed!.Value, runner);
        double fuzzifier = options.Fuzzifier ?? CollapseBound.DefaultFuzzifier(sample.Rows, runner);

        // Coordinates in a subspace keep the distances between rows, but not their lengths.
        var distance = sample.IsProjected ? DistanceMetric.Euclidean : options.Distance;

        // A context of their own keeps the trials' warnings, which concern no model that the user gets, out of the log.
        var trainers = new MLContext(seed: 0).Clustering.Trainers;
        var view = new SampleView(sample.Rows, sample.Units);
        range = CountRange.Of(sweepOptions, data.Rows.Count, distinct.Count, view.TotalWeight);

        // A given start would make every fit look stable.
        bool takesStarts = !sweepOptions.NeedsStability;
        var starts = new OutlyingGroupStarts(sample, runner);
        var sweep = new Sweep(view, sample.Rows.Count, range, sweepOptions, sample.Survey)
        {
            FindCountsToRepeat = takesStarts ? (trials, best) => starts.Find(trials, best, range) : null,
        };
        var result = sweep.Run(
            count =>
            {
                // A remote group may keep its center only at a lower fuzzifier. For many clusters, the survey's start saves a slow search.
                var trial = ForTrial(options, count, fuzzifier, distance);
                if (starts[count] is { } start)
                    (trial.FoundCenters, trial.Fuzzifier) = (start, options.Fuzzifier);
                else if (count > range.Last && takesStarts)
                    trial.InitialCenters = sample.GetCenters(count);
                return trainers.FuzzyCMeans(trial);
            },
            log);
        return (result, starts[result.Best.NumberOfClusters]);
    }

    private static FuzzyCMeansTrainer.Options ForTrial(Options options, int count, double fuzzifier, DistanceMetric distance) => new()
    {
        FeatureColumnName = SampleView.Features,
        ExampleWeightColumnName = SampleView.Weight,
        NumberOfClusters = count,
        Fuzzifier = fuzzifier,
        Distance = distance,
        Accelerate = options.Accelerate,
        IsTrial = true,
        MissingValues = options.MissingValues,
        NumberOfRestarts = Math.Min(options.NumberOfRestarts, TrialRestarts),
        OptimizationTolerance = Math.Max(options.OptimizationTolerance, TrialTolerance),
        MaximumNumberOfIterations = options.MaximumNumberOfIterations,
        NumberOfThreads = 1,
        Seed = options.Seed,
        CancellationToken = options.CancellationToken,
    };

    /// <summary>The options of <see cref="AutoFuzzyCMeansTrainer"/>.</summary>
    public sealed class Options : FuzzyClusteringOptions
    {
        /// <inheritdoc cref="ClusterSweepOptions.MinimumNumberOfClusters"/>
        public int MinimumNumberOfClusters { get; set; } = 2;

        /// <inheritdoc cref="ClusterSweepOptions.MaximumNumberOfClusters"/>
        public int? MaximumNumberOfClusters { get; set; }

        /// <summary>
        /// What chooses the count: any criterion but <see cref="ClusterCountCriterion.Bic"/> and <see cref="ClusterCountCriterion.Aic"/>.
        /// The default is <see cref="ClusterCountCriterion.Consensus"/>.
        /// </summary>
        public ClusterCountCriterion Criterion { get; set; }

        /// <inheritdoc cref="FuzzyCMeansTrainer.Options.Fuzzifier"/>
        public double? Fuzzifier { get; set; }

        /// <inheritdoc cref="FuzzyCMeansTrainer.Options.Distance"/>
        public DistanceMetric Distance { get; set; }

        /// <inheritdoc cref="FuzzyCMeansTrainer.Options.Accelerate"/>
        public bool Accelerate { get; set; }

        /// <inheritdoc cref="CMeansOptions.MissingValues"/>
        public MissingValueHandling MissingValues { get; set; }

        internal override RowRules RowRules => ForCount(1).RowRules with { IgnoresFillValues = true };

        internal FuzzyCMeansTrainer.Options ForCount(int count) => CopyTo(new FuzzyCMeansTrainer.Options
        {
            NumberOfClusters = count,
            Fuzzifier = Fuzzifier,
            Distance = Distance,
            Accelerate = Accelerate,
            MissingValues = MissingValues,
        });

        internal ClusterSweepOptions ForSweep() => new()
        {
            MinimumNumberOfClusters = MinimumNumberOfClusters,
            MaximumNumberOfClusters = MaximumNumberOfClusters,
            Criterion = Criterion,
            Indices = ValidityIndices.None,
            SilhouetteSampleSize = SilhouetteRows,
            WarnsOfOutliers = false,
            ExampleWeightColumnName = SampleView.Weight,
            NumberOfThreads = NumberOfThreads,
            Progress = Progress is null ? null : new TrialProgress(Progress),
            Seed = Seed ?? 0,
            CancellationToken = CancellationToken,
        };

        internal override void Check()
        {
            ForCount(1).Check();
            EvaluationOptions.Checked(ForSweep());
            if (Criterion is ClusterCountCriterion.Bic or ClusterCountCriterion.Aic)
            {
                throw OptionCheck.Refusal(
                    nameof(Criterion), $"is {Criterion}, but fuzzy c-means has no likelihood. Set it to SphericalBic.");
            }
        }
    }

    private sealed class TrialProgress(IProgress<TrainingProgress> progress) : IProgress<ClusterTrial>
    {
        private int _runs;

        public void Report(ClusterTrial value)
        {
            if (value is CompletedClusterTrial { ClusteringModel.Summary: { } summary })
                progress.Report(new(TrainingStage.ChoosingCount, value.NumberOfClusters, ++_runs, summary.Iterations, summary.Objective));
        }
    }
}
