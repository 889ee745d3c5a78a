using System.Diagnostics;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>An iteration of fuzzy EM, beside the same equations as plain loops on one thread.</summary>
internal static class ImpreciseSpeedBenchmark
{
    private const int Rows = 100_000, Features = 8, Clusters = 5, ShortFit = 5, LongFit = 25, Repeats = 3;

    public static void Run()
    {
        var random = new Random(1);
        double[][] precise = DataSets.WideBlobs(Features, gap: 5, [.. Enumerable.Repeat(Rows / Clusters, Clusters)], seed: 1).Rows;
        double[][] means = precise[..Clusters];
        var start = new PlainFuzzyEM([.. means.Select(_ => 1.0 / Clusters)], means, means.Map((_, _) => 2))
        {
            Moments = PlainFuzzyEM.InClosedForm,
        };
        var trapezoids = precise.Blur(value => random.Fuzzify(value, r: 0.5, s: 2));

        var plain = start;
        double plainTime = Enumerable.Range(0, ShortFit).Min(_ => Time(() => plain = plain.Step(trapezoids)).Milliseconds);
        var ours = Fit(trapezoids.AsKnots(), start, ShortFit, threads: 1);
        double difference = plain.Means.SelectMany((mean, c) => mean.Select((value, j) => Math.Abs(value - ours.Centers[c][j]))).Max();
        Console.WriteLine($"{IterationTime.Machine}\nMilliseconds for each iteration on {Rows:N0} x {Features}, with {Clusters} clusters.");
        Console.WriteLine($"The plain loops take {plainTime:F0} on trapezoids. "
            + $"After {ShortFit} iterations the means differ by {difference:G2}.\n");

        Console.WriteLine("| values | 1 thread | 2 threads | bytes allocated in an iteration |\n|---|---|---|---|");
        Row("trapezoids", trapezoids, start, plainTime);
        Row("intervals", precise.Blur(value => Trapezoids.Rounded(value, 1)), start, null);
        Row("precise", precise.Blur(Trapezoid.Precise), start, null);
        Row("every kind, mixed", precise.Blur(random.AnyKind), start, null);

        var data = trapezoids.AsKnots();
        double whole = Time(() => new MLContext(seed: 1).Clustering.Trainers.FuzzyEM(Trapezoids.Options(Clusters)).Fit(data)).Milliseconds;
        Console.WriteLine($"\nA whole default fit of the trapezoids takes {whole:F0}.");
    }

    private static void Row(string name, Trapezoid[][] rows, PlainFuzzyEM start, double? plainTime)
    {
        var data = rows.AsKnots();
        (double Milliseconds, double Bytes) Iteration(int threads)
        {
            (double Milliseconds, double Bytes) Best(int iterations) =>
                Enumerable.Range(0, Repeats).Min(_ => Time(() => Fit(data, start, iterations, threads)));
            var (longer, shorter) = (Best(LongFit), Best(ShortFit));
            const int Added = LongFit - ShortFit;
            return ((longer.Milliseconds - shorter.Milliseconds) / Added, (longer.Bytes - shorter.Bytes) / Added);
        }

        string Show(double time) => $"{time:F1}" + (plainTime is null ? "" : $" ({plainTime / time:F1}x)");
        var (one, two) = (Iteration(1), Iteration(IterationTime.Threads));
        Console.WriteLine($"| {name} | {Show(one.Milliseconds)} | {Show(two.Milliseconds)} | {one.Bytes:N0} |");
    }

    private static FuzzyEMModel Fit(IDataView data, PlainFuzzyEM start, int iterations, int threads) => new MLContext().Clustering
        .Trainers.FuzzyEM(start.AsStart(Trapezoids.Options(Clusters, options => options.NumberOfThreads = threads), iterations))
        .Fit(data).Model;

    private static (double Milliseconds, double Bytes) Time(Action work)
    {
        GC.Collect();
        var (began, allocated) = (Stopwatch.GetTimestamp(), GC.GetTotalAllocatedBytes(precise: true));
        work();
        return (Stopwatch.GetElapsedTime(began).TotalMilliseconds, GC.GetTotalAllocatedBytes(precise: true) - allocated);
    }
}
