using System.Diagnostics;
using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Selection.Views;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>
/// Runs the trials of a <see cref="Sweep"/> within its limits on threads, time and memory, and keeps their results. Only one thread may
/// call it.
/// </summary>
internal sealed class TrialSchedule : IDisposable
{
    // Estimators are created before their trials start, so a very large range is processed this many counts at a time.
    private const int CountsAtOnce = 64;

    private readonly long _startTime = Stopwatch.GetTimestamp();
    private readonly TrialRunner _runner;
    private readonly Func<int, IEstimator<ITransformer>> _createEstimator;
    private readonly ClusterSweepOptions _options;
    private readonly TrainingLog _log;
    private readonly SortedList<int, ClusterTrial> _trials = [];
    private readonly SharedRows _rows = new();
    private readonly CancellationTokenSource _stop;
    private readonly IDataView _data;
    private int _threads;

    public TrialSchedule(
        IDataView data, TrialRunner runner, Func<int, IEstimator<ITransformer>> createEstimator, ClusterSweepOptions options,
        TrainingLog log)
    {
        (_runner, _createEstimator, _options, _log) = (runner, createEstimator, options, log);
        _stop = CancellationTokenSource.CreateLinkedTokenSource(options.CancellationToken);
        _threads = options.NumberOfThreads ?? Environment.ProcessorCount;
        _data = new CancelableView(data, _stop.Token);
    }

    /// <summary>The trials that have ended, in ascending order of count. A trial that the time limit stopped is not among them.</summary>
    public ClusterTrial[] Trials => [.. _trials.Values];

    /// <summary>Whether the time limit kept a count that was asked for from being tried.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>
    /// Whether enough trials have completed for a count to be chosen: one with at least two clusters, or three such trials for the Xie-Beni
    /// knee. The time limit takes effect only once this is true.
    /// </summary>
    private bool HasChoice => _trials.Values.Count(trial => trial is { Error: null, NumberOfClusters: > 1 })
        >= (_options.Criterion == ClusterCountCriterion.XieBeniKnee ? 3 : 1);

    /// <summary>
    /// Returns whether the time limit allows more work, and sets <see cref="WasCutShort"/> if it does not. It throws if the user has
    /// canceled the sweep.
    /// </summary>
    public bool MayGoOn()
    {
        _options.CancellationToken.ThrowIfCancellationRequested();
        WasCutShort |= _stop.IsCancellationRequested || (Stopwatch.GetElapsedTime(_startTime) > _options.TimeLimit && HasChoice);
        return !WasCutShort;
    }

    /// <summary>Runs a trial for each count. If a count has been tried before, the new trial replaces the old one.</summary>
    public void Run(IEnumerable<int> counts)
    {
        foreach (int[] part in counts.Chunk(CountsAtOnce).TakeWhile(_ => MayGoOn()))
        {
            // The estimators are made first and in order, since each may draw a seed from the context.
            var waiting = part.TakeWhile(_ => MayGoOn()).ToDictionary(count => count, Prepare);
            while (waiting.Count > 0 && MayGoOn())
                RunUntilOutOfMemory(waiting);
        }

        _options.CancellationToken.ThrowIfCancellationRequested();
    }

    public void Dispose()
    {
        _stop.Dispose();
        _rows.Dispose();
    }

    private Func<ClusterTrial> Prepare(int count) => _runner.Prepare(count, _createEstimator, _data, new TrialScope(_rows, _stop.Token));

    /// <summary>
    /// Runs the waiting trials until all have ended or one runs out of memory. Such a trial says nothing about its count, so the choice is
    /// never made without it. It stays among the waiting trials, which from then on run one at a time.
    /// </summary>
    private void RunUntilOutOfMemory(Dictionary<int, Func<ClusterTrial>> waiting)
    {
        int threads = _threads;
        var trials = waiting.OrderBy(entry => entry.Key).Select(entry => entry.Value);
        TrialQueue.Run(trials, threads, () => _threads == threads && MayGoOn(), trial =>
        {
            if (trial.Error is not null && _stop.IsCancellationRequested)
                return;
            if (!NotEnoughMemoryException.IsCauseOf(trial.Error))
            {
                waiting.Remove(trial.NumberOfClusters);
                Record(trial);
                return;
            }

            if (threads == 1)
            {
                throw Errors.InvalidOperation(
                    DiagnosticCode.NotEnoughMemory,
                    $"The trial of {MessageFormat.Count(trial.NumberOfClusters, "cluster")} ran out of memory "
                    + $"even when it ran alone, and a choice "
                    + "without it could be wrong. Lower MaximumNumberOfClusters, sweep a sample of the rows, or give the process more "
                    + $"memory. {trial.Error!.Message}",
                    trial.Error);
            }

            _log.Info($"The trial of {trial.NumberOfClusters} clusters ran out of memory. Trials now run one at a time.");
            _threads = 1;
        });
    }

    private void Record(ClusterTrial trial)
    {
        _trials[trial.NumberOfClusters] = trial;
        string outcome = trial.Error is { } error ? $"failed: {error.Message}" : "completed.";
        _log.Info($"The trial of {trial.NumberOfClusters} clusters {outcome}");
        _options.Progress?.Report(trial);

        // Stop the running trials when the time is up. A timer cannot be set for more than about 24 days.
        if (HasChoice && _options.TimeLimit - Stopwatch.GetElapsedTime(_startTime) is { TotalMilliseconds: < int.MaxValue } left)
            _stop.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
    }
}
