using System.Diagnostics;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>Times the iterations that a fit makes on all rows, from its reports of progress.</summary>
internal sealed class IterationPace : IProgress<TrainingProgress>
{
    private readonly List<double> _times = [];
    private long _last;

    /// <summary>The mean, or null if no run had two iterations.</summary>
    public double? Milliseconds => _times.Count > 0 ? _times.Average() : null;

    public void Report(TrainingProgress value)
    {
        if (value is { Stage: TrainingStage.Finishing, Iteration: > 1 })
            _times.Add(Stopwatch.GetElapsedTime(_last).TotalMilliseconds);
        _last = Stopwatch.GetTimestamp();
    }
}
