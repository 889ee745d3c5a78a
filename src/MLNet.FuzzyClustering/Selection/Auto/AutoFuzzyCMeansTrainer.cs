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
/// Fuzzy c-means that chooses its own number of clusters. It compares the candidate numbers on a sample of the rows, and then makes the
/// same fit as <see cref="FuzzyCMeansTrainer"/> would for the best number. The exception is when a trial has found a small, distant group
/// of rows that the usual search could miss. The final fit then starts from centers that include that group.
/// </summary>
/// <remarks>
/// Its input and output columns are those of <see cref="FuzzyCMeansTrainer"/>. Like that trainer, it reads the data once.
/// </remarks>
public sealed class AutoFuzzyCMeansTrainer : FuzzyClusteringTrainer<AutoFuzzyCMeansModel>
{
    // Trials only have to be ranked, which needs fewer starts and iterations than the final answer.
    private const int TrialRestarts = 3;
    private const double TrialTolerance = 1e-3;

    private const int SilhouetteSampleRows = 3000;

    internal AutoFuzzyCMeansTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override AutoFuzzyCMeansModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        long mostRowsWithoutSampling = FitSettings.MostRowsWithoutSampling(FitSettings.SampleSizeFor(options.MinimumNumberOfClusters));
        var data = FitPreparation.Load(input, options, mostRowsWithoutSampling, log);
        var (sweep, start) = ChooseCount(data, options, log);

        var final = options.ForCount(sweep.Best.NumberOfClusters);
        final.WarmStartCenters = start;
        return new(FuzzyCMeansTrainer.Train(FitPreparation.CreateContext(data, final), final, log), sweep);
    }

    /// <summary>Runs the sweep over the counts on a sample of the rows.</summary>
    /// <returns>
    /// The sweep's result, and the initial centers of the final fit (clusters x features, in the user's units) if its own search might not
    /// find the best trial's clusters. Otherwise the centers are null.
    /// </returns>
    private static (ClusterSweepResult Sweep, double[][]? Start) ChooseCount(TrainingData data, Options options, TrainingLog log)
    {
        var sweepOptions = options.ForSweep();
        var range = CountRange.Of(sweepOptions, data.Rows.Count);

        // Look for one more distinct row than is needed, to learn whether the data would allow a count beyond the end of the range.
        var distinct = data.Rows.FindDistinct(Math.Max(range.Limit, ShapeSample.SmallDataRows) + 1, options.CancellationToken);
        if (distinct.Count < range.First)
            throw FitPreparation.TooFewRows(nameof(options.MinimumNumberOfClusters), range.First, distinct.Count, data, options);

        var runner = FitPreparation.CreateRunner(options);
        var sample = new TrialSample(data, range, distinct, options.Seed!.Value, runner);
        double fuzzifier = options.Fuzzifier ?? CollapseBound.DefaultFuzzifier(sample.Rows, runner);

        // Projection onto a subspace preserves the distances between rows but not their lengths, so the trials then use Euclidean distance.
        var distance = sample.IsProjected ? DistanceMetric.Euclidean : options.Distance;

        // The trials get a separate MLContext, so that their warnings stay out of the user's log. The user never receives those models.
        var trainers = new MLContext(seed: 0).Clustering.Trainers;
        var view = new SampleView(sample.Rows, sample.Units);
        range = CountRange.Of(sweepOptions, data.Rows.Count, distinct.Count, view.TotalWeight);

        // Given initial centers would make every fit look stable, so they are not used when stability is measured.
        bool canUseGivenStarts = !sweepOptions.NeedsStability;
        var starts = new OutlyingGroupStarts(sample, runner);
        var sweep = new Sweep(new(view, sample.Rows.Count), range, sweepOptions, sample.Survey)
        {
            FindCountsToRepeat = canUseGivenStarts ? (trials, best) => starts.Find(trials, best, range) : null,
        };
        var result = sweep.Run(
            count =>
            {
                // An outlying group may keep its center only at a lower fuzzifier, so a trial with such a start may lower a default one.
                // For large counts, starting from the survey's centers saves a slow search.
                var trial = CreateTrialOptions(options, count, fuzzifier, distance);
                if (starts[count] is { } start)
                    (trial.WarmStartCenters, trial.Fuzzifier) = (start, options.Fuzzifier);
                else if (count > range.Last && canUseGivenStarts)
                    trial.InitialCenters = sample.GetCenters(count);
                return trainers.FuzzyCMeans(trial);
            },
            log);
        return (result, starts[result.Best.NumberOfClusters]);
    }

    /// <summary>
    /// Returns the options of one trial on the <see cref="SampleView"/>. It has at most <see cref="TrialRestarts"/> restarts and a loose
    /// tolerance, and uses one thread because trials run in parallel.
    /// </summary>
    private static FuzzyCMeansTrainer.Options CreateTrialOptions(
        Options options, int count, double fuzzifier, DistanceMetric distance) => new()
        {
            FeatureColumnName = SampleView.FeatureColumnName,
            ExampleWeightColumnName = SampleView.WeightColumnName,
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
        private MissingValueHandling? _missingValues;

        /// <inheritdoc cref="ClusterSweepOptions.MinimumNumberOfClusters"/>
        public int MinimumNumberOfClusters { get; set; } = 2;

        /// <inheritdoc cref="ClusterSweepOptions.MaximumNumberOfClusters"/>
        public int? MaximumNumberOfClusters { get; set; }

        /// <summary>
        /// The criterion that chooses the number of clusters. It can be any except <see cref="ClusterCountCriterion.Bic"/> and
        /// <see cref="ClusterCountCriterion.Aic"/>. The default is <see cref="ClusterCountCriterion.Consensus"/>.
        /// </summary>
        public ClusterCountCriterion Criterion { get; set; }

        /// <inheritdoc cref="FuzzyCMeansTrainer.Options.Fuzzifier"/>
        public double? Fuzzifier { get; set; }

        /// <inheritdoc cref="FuzzyCMeansTrainer.Options.Distance"/>
        public DistanceMetric Distance { get; set; }

        /// <inheritdoc cref="FuzzyCMeansTrainer.Options.Accelerate"/>
        public bool Accelerate { get; set; }

        /// <inheritdoc cref="CMeansOptions.MissingValues"/>
        public MissingValueHandling MissingValues
        {
            get => _missingValues ?? MissingValueHandling.SkipRow;
            set => _missingValues = value;
        }

        internal override RowRules RowRules => ForCount(1).RowRules with { IgnoresFillValues = true };

        /// <summary>Returns the options of the final fit on all rows, for the given number of clusters.</summary>
        internal FuzzyCMeansTrainer.Options ForCount(int count) => CopyTo(new FuzzyCMeansTrainer.Options
        {
            NumberOfClusters = count,
            Fuzzifier = Fuzzifier,
            Distance = Distance,
            Accelerate = Accelerate,
            MissingValues = MissingValues,
        });

        /// <summary>Returns the options of the sweep, which runs on a <see cref="SampleView"/>.</summary>
        internal ClusterSweepOptions ForSweep() => new()
        {
            MinimumNumberOfClusters = MinimumNumberOfClusters,
            MaximumNumberOfClusters = MaximumNumberOfClusters,
            Criterion = Criterion,
            Indices = ValidityIndices.None,
            SilhouetteSampleSize = SilhouetteSampleRows,
            WarnsOfOutliers = false,
            ExampleWeightColumnName = SampleView.WeightColumnName,
            NumberOfThreads = NumberOfThreads,
            Progress = Progress is null ? null : new TrialProgress(Progress),
            Seed = Seed ?? 0,
            CancellationToken = CancellationToken,
        };

        internal override void PreferAvailableValues()
        {
            if (!RowRules.ToUnitLength)
                _missingValues ??= MissingValueHandling.UseAvailable;
        }

        internal override void Check()
        {
            ForCount(1).Check();
            EvaluationOptions.ValidatedCopy(ForSweep());
            if (Criterion is ClusterCountCriterion.Bic or ClusterCountCriterion.Aic)
            {
                throw OptionCheck.OptionError(
                    nameof(Criterion), $"is {Criterion}, but fuzzy c-means has no likelihood. Set it to SphericalBic.");
            }
        }
    }

    /// <summary>Reports each completed trial of the sweep to the user's training progress callback.</summary>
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
