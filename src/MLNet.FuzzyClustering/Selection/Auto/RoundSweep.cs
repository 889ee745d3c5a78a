using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Shared.Fuzzifiers;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Selection.Shapes;
using MLNet.FuzzyClustering.Selection.Sweeps;

namespace MLNet.FuzzyClustering.Selection.Auto;

/// <summary>A sweep of fuzzy c-means over the counts, on a sample of loaded rows, and the final fit of its best count.</summary>
internal sealed class RoundSweep
{
    // Trials only have to be ranked, which needs fewer starts and iterations than the final answer.
    private const int TrialRestarts = 3;
    private const double TrialTolerance = 1e-3;

    // Among the 64 coordinates of a wide sample, the radius that a tolerance refers to is mostly noise, and moves within it go on longer.
    private const double WideTrialTolerance = 5e-3;

    private readonly TrainingData _data;
    private readonly AutoFuzzyCMeansTrainer.Options _options;
    private readonly OutlyingGroupStarts _starts;
    private readonly double _fuzzifier;

    /// <summary>Draws the sample and runs the sweep, which logs its reason and its warnings.</summary>
    /// <param name="data">All the training rows.</param>
    /// <param name="options">The trainer's options.</param>
    /// <param name="log">Receives the reason and the warnings.</param>
    /// <param name="timeLimit">The time after which no further trial starts.</param>
    /// <param name="keepsDenseFeatures">Whether the sample of dense rows must have their own features, however many those are.</param>
    public RoundSweep(TrainingData data, AutoFuzzyCMeansTrainer.Options options, TrainingLog log, TimeSpan? timeLimit =
        null, bool keepsDenseFeatures = false)
    {
        (_data, _options) = (data, options);
        var sweepOptions = options.ForSweep();
        sweepOptions.TimeLimit = timeLimit;
        var range = CountRange.Of(sweepOptions, data.Rows.Count);

        // Look for one more distinct row than is needed, to learn whether the data would allow a count beyond the end of the range.
        var distinct = data.Rows.FindDistinct(Math.Max(range.Limit, ShapeSample.SmallDataRows) + 1, options.CancellationToken);
        if (distinct.Count < range.First)
            throw FitPreparation.TooFewRows(nameof(options.MinimumNumberOfClusters), range.First, distinct.Count, data, options);

        var runner = FitPreparation.CreateRunner(options);
        Sample = new(data, range, distinct, keepsDenseFeatures, options.Seed!.Value, runner);
        _fuzzifier = options.Fuzzifier ?? CollapseBound.DefaultFuzzifier(Sample.Rows, runner);
        View = new(Sample.Rows, Sample.Units);
        range = CountRange.Of(sweepOptions, data.Rows.Count, distinct.Count, View.TotalWeight);
        MostClusters = Math.Min(range.Limit, Sample.Rows.FindDistinct(range.Limit, options.CancellationToken).Count);

        // Given initial centers would make every fit look stable, so they are not used when stability is measured.
        bool canUseGivenStarts = !sweepOptions.NeedsStability;
        _starts = new(Sample, runner);
        var sweep = new Sweep(new(View, Sample.Rows.Count), range, sweepOptions, Sample.Survey)
        {
            FindCountsToRepeat = canUseGivenStarts ? (trials, best) => _starts.Find(trials, best, range) : null,
        };

        // The trials get a separate MLContext, so that their warnings stay out of the user's log. The user never receives those models.
        var trainers = new MLContext(seed: 0).Clustering.Trainers;
        Result = sweep.Run(
            count =>
            {
                // An outlying group may keep its center only at a lower fuzzifier, so a trial with such a start may lower a default one.
                // For large counts, starting from the survey's centers saves a slow search. It does for the small counts of wide
                // data too, if those are unlikely to win.
                var trial = CreateTrialOptions(count);
                if (_starts[count] is { } start)
                    (trial.WarmStartCenters, trial.Fuzzifier) = (start, options.Fuzzifier);
                else if ((count > range.Last || Sample is { IsWide: true, Survey.PromisingCount: not null }) && canUseGivenStarts)
                    trial.InitialCenters = Sample.GetCenters(count);
                return trainers.FuzzyCMeans(trial);
            },
            log);
    }

    public TrialSample Sample { get; }

    /// <summary>The sample as the trials see it.</summary>
    public SampleView View { get; }

    /// <summary>The largest count that the range and the sample allow.</summary>
    public int MostClusters { get; }

    public ClusterSweepResult Result { get; }

    public static TrainingData Load(IRowSource input, AutoFuzzyCMeansTrainer.Options options, TrainingLog log) => FitPreparation.Load(
        input, options, FitSettings.MostRowsWithoutSampling(FitSettings.SampleSizeFor(options.MinimumNumberOfClusters)), log);

    /// <summary>Fits the best count to all rows. It starts from a trial only if its own search might miss an outlying group.</summary>
    public FuzzyCMeansModel Finish(TrainingLog log)
    {
        var final = _options.ForCount(Result.Best.NumberOfClusters);
        final.WarmStartCenters = _starts[final.NumberOfClusters] is { } start ? Sample.ToFeatures(start) : null;
        return FuzzyCMeansTrainer.Train(FitPreparation.CreateContext(_data, final), final, log);
    }

    /// <summary>
    /// Returns the options of one trial on the <see cref="View"/>. It has at most <see cref="TrialRestarts"/> restarts and a loose
    /// tolerance, and uses one thread because trials run in parallel.
    /// </summary>
    public FuzzyCMeansTrainer.Options CreateTrialOptions(int count) => new()
    {
        FeatureColumnName = SampleView.FeatureColumnName,
        ExampleWeightColumnName = SampleView.WeightColumnName,
        NumberOfClusters = count,
        Fuzzifier = _fuzzifier,

        // Projection onto a subspace preserves the distances between rows but not their lengths, so the trials then use Euclidean distance.
        Distance = Sample.IsProjected ? DistanceMetric.Euclidean : _options.Distance,
        GivenAcceleration = _options.GivenAcceleration ?? Sample.IsWide,
        IsTrial = true,
        MissingValues = _options.MissingValues,
        NumberOfRestarts = Math.Min(_options.NumberOfRestarts, TrialRestarts),
        OptimizationTolerance = Math.Max(_options.OptimizationTolerance, Sample.IsWide ? WideTrialTolerance : TrialTolerance),
        MaximumNumberOfIterations = _options.MaximumNumberOfIterations,
        NumberOfThreads = 1,
        Seed = _options.Seed,
        CancellationToken = _options.CancellationToken,
    };
}
