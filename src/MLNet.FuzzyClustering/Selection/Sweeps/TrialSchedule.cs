using System.Diagnostics;
using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Selection.Views;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>Runs a sweep's trials within its threads, its time and its memory, and keeps their results. It serves one thread.</summary>
internal sealed class TrialSchedule : IDisposable
{
    // Estimators are made before their trials start, so a huge range is taken in parts.
    private const int CountsAtOnce = 64;

    private readonly long _began = Stopwatch.GetTimestamp();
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

    /// <summary>By rising count. A trial that the time limit stopped is not among them.</summary>
    public ClusterTrial[] Trials => [.. _trials.Values];

    /// <summary>Whether the time limit kept a count that was asked for from being tried.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>Past the limit, trials go on only until there is something to choose. The knee takes three.</summary>
    private bool HasChoice => _trials.Values.Count(trial => trial is { Error: null, NumberOfClusters: > 1 })
        >= (_options.Criterion == ClusterCountCriterion.XieBeniKnee ? 3 : 1);

    /// <summary>Whether the time allows further work. If not, the sweep counts as cut short.</summary>
    public bool MayGoOn()
    {
        _options.CancellationToken.ThrowIfCancellationRequested();
        WasCutShort |= _stop.IsCancellationRequested || (Stopwatch.GetElapsedTime(_began) > _options.TimeLimit && HasChoice);
        return !WasCutShort;
    }

    /// <summary>A count that has been tried before gets a new trial in place of the old.</summary>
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
    /// A trial that ran out of memory says nothing about its count, so the choice is never made without it. It stays among the waiting
    /// ones, which then run one at a time.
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
                Keep(trial);
                return;
            }

            if (threads == 1)
            {
                throw Errors.InvalidOperation(
                    DiagnosticCode.NotEnoughMemory,
                    $"The trial of {MessageFormat.Count(trial.NumberOfClusters, "cluster")} ran out of memory even when it ran alone, and a choice "
                    + "without it could be wrong. Lower MaximumNumberOfClusters, sweep a sample of the rows, or give the process more "
                    + $"memory. {trial.Error!.Message}",
                    trial.Error);
            }

            _log.Info($"The trial of {trial.NumberOfClusters} clusters ran out of memory. Trials now run one at a time.");
            _threads = 1;
        });
    }

    private void Keep(ClusterTrial trial)
    {
        _trials[trial.NumberOfClusters] = trial;
        string outcome = trial.Error is { } error ? $"failed: {error.Message}" : "completed.";
        _log.Info($"The trial of {trial.NumberOfClusters} clusters {outcome}");
        _options.Progress?.Report(trial);

        // A timer counts no further than about 24 days.
        if (HasChoice && _options.TimeLimit - Stopwatch.GetElapsedTime(_began) is { TotalMilliseconds: < int.MaxValue } left)
            _stop.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
    }
}
