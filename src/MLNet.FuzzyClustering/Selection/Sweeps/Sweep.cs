using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Microsoft.ML;
using MLNet.FuzzyClustering.Pipeline;
using MLNet.FuzzyClustering.Selection.Shapes;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>One sweep: runs the trials, and chooses among them.</summary>
internal sealed class Sweep(IDataView data, long rows, CountRange range, ClusterSweepOptions options)
{
    private readonly long _began = Stopwatch.GetTimestamp();
    private readonly TrialRunner _runner = new(data, rows, ShapeSample.Size(Math.Min(range.Limit, 2 * range.Last)), options);
    private readonly SortedList<int, ClusterTrial> _trials = [];

    public ClusterSweepResult Run(Func<int, IEstimator<ITransformer>> createEstimator, TrainingLog log)
    {
        var judge = new SweepJudge(_runner, options);
        ClusterTrial[] trials;
        Criteria criteria;
        int planned = range.First - 1;
        do
        {
            int first = planned + 1;
            planned = first == range.First ? range.Last : Math.Min(planned + CountRange.Step, range.Limit);
            RunTrials(first, planned, createEstimator, log);
            trials = [.. _trials.Values];
            ThrowIfAllFailed(trials);
            criteria = judge.Judge(trials);
        }
        while (planned < range.Limit
            && _trials.GetValueOrDefault(planned) is CompletedClusterTrial { Shape.HasRowsForMore: true }
            && (criteria.WantsMore || criteria.Choices.GetValueOrDefault(ClusterCountCriterion.Consensus) == planned));

        bool hasNoClusters = judge.HasNoClusters(criteria);
        criteria = hasNoClusters ? new(trials, hasNoClusters: true) : criteria;
        if (!criteria.Choices.TryGetValue(options.Criterion, out int count))
        {
            throw new InvalidOperationException(
                $"Criterion is {options.Criterion}, which has no value for any count tried. {criteria.WhyNoChoice(options.Criterion)}");
        }

        var report = new SweepReport(trials, criteria, options.Criterion, range with { Last = planned }, hasNoClusters);
        string[] warnings = [.. report.Warnings()];
        log.Info(report.Reason);
        Array.ForEach(warnings, log.Warn);
        return new(trials, criteria[count], criteria, report.Reason, warnings)
        {
            Criterion = options.Criterion,
            ShowsNoClusters = hasNoClusters,
        };
    }

    private static void ThrowIfAllFailed(ClusterTrial[] trials)
    {
        if (trials.Any(trial => trial.Error is null))
            return;

        // A missing column or a bad option is the caller's, and is the same in every trial.
        var first = trials[0].Error!;
        if (first is ArgumentException)
            ExceptionDispatchInfo.Throw(first);
        throw new InvalidOperationException($"Every trial failed. For {trials[0].NumberOfClusters} clusters: {first.Message}", first);
    }

    private void RunTrials(int first, int last, Func<int, IEstimator<ITransformer>> createEstimator, TrainingLog log)
    {
        // All the estimators are made first and in order, since each may draw a seed from the context.
        options.CancellationToken.ThrowIfCancellationRequested();
        var trials = Enumerable.Range(first, last - first + 1).Select(count => _runner.Prepare(count, createEstimator)).ToList();
        TrialQueue.Run(trials, options.NumberOfThreads ?? Environment.ProcessorCount, MayStart, trial =>
        {
            if (trial.Error is not null)
                options.CancellationToken.ThrowIfCancellationRequested();
            _trials.Add(trial.NumberOfClusters, trial);
            log.Info($"The trial of {trial.NumberOfClusters} clusters "
                + (trial.Error is { } error ? $"failed: {error.Message}" : "completed."));
            options.Progress?.Report(trial);
        });
        options.CancellationToken.ThrowIfCancellationRequested();
    }

    private bool MayStart()
    {
        if (options.CancellationToken.IsCancellationRequested)
            return false;

        // Past the limit, trials go on only until there is something to choose. The knee takes three.
        int needed = options.Criterion == ClusterCountCriterion.XieBeniKnee ? 3 : 1;
        return !(Stopwatch.GetElapsedTime(_began) > options.TimeLimit)
            || _trials.Values.Count(trial => trial is { Error: null, NumberOfClusters: > 1 }) < needed;
    }
}
