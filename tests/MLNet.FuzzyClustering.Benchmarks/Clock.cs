using System.Diagnostics;

namespace MLNet.FuzzyClustering.Benchmarks;

internal static class Clock
{
    public static double Milliseconds(Action work)
    {
        GC.Collect();
        long began = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
    }

    /// <summary>The times of each piece of work. They take turns, so that a busy machine slows all.</summary>
    public static double[][] InTurns(int rounds, params Action[] works)
    {
        double[][] times = [.. Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(works, Milliseconds))];
        return [.. works.Select((_, i) => Array.ConvertAll(times, round => round[i]))];
    }

    public static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);
}
