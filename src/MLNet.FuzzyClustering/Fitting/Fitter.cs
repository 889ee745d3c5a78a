using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Fitting;

/// <summary>
/// The loop that algorithms share: restarts on a sample, relocation of the best one's least useful centers, and a finish on
/// all rows.
/// </summary>
internal sealed class Fitter
{
    private const int SmallestSample = 5000;
    private const int SampleRowsPerCluster = 100;

    // Starts only have to be ranked, which needs far fewer iterations than the final answer.
    private const double SearchTolerance = 3e-3;
    private const int SearchIterations = 100;

    // Relocation stops when moving none of this many centers lowers the objective by this share.
    private const int RelocationCandidates = 4;
    private const double RelocationGain = 1e-4;

    private readonly IReadOnlySet<long> _distinctRows;
    private readonly Random _random;
    private RowSet? _sample;
    private int _runs;

    /// <param name="data">The rows.</param>
    /// <param name="settings">The options.</param>
    /// <param name="distinctRows">The positions of as many different rows as there are clusters. Every sample holds them.</param>
    /// <param name="runner">Runs the passes.</param>
    public Fitter(TrainingData data, FitSettings settings, IReadOnlySet<long> distinctRows, PassRunner runner) =>
        (Data, Settings, _distinctRows, Runner, _random) = (data, settings, distinctRows, runner, new Random(settings.Seed));

    public TrainingData Data { get; }

    public FitSettings Settings { get; }

    public PassRunner Runner { get; }

    /// <summary>The rows that starts are tried on, which are in memory. For small data they are all the rows.</summary>
    public RowSet Sample => _sample ??= DrawSample();

    /// <summary>The most rows that are their own sample.</summary>
    public static long LargestUnsampled(int clusters) => 2L * SampleSize(clusters);

    /// <summary>Finds a start, takes it to convergence on all rows, and numbers and checks its clusters.</summary>
    public Solution<T> Fit<T>(IAlternatingAlgorithm<T> algorithm)
    {
        var start = FindStart(algorithm);
        var descent = Sampled(start) ? new(algorithm, start.Parameters, Data.Rows, Runner) : start;
        Advance(algorithm, descent, TrainingStage.Finishing, Settings.Tolerance, Settings.MaximumIterations);

        var centers = algorithm.GetCenters(descent.Parameters);
        var cells = Cells.Survey(centers, Data.Rows, Runner);
        int[] order = Settings.InitialCenters is null ? ClusterOrder.BySize(centers, cells) : [.. Enumerable.Range(0, centers.Rows)];
        return new(algorithm, descent, order, CenterHealth.Of(centers, cells, algorithm.LeastContrast));
    }

    /// <summary>How a fit would end, found from the sample alone. It is for settings without initial centers.</summary>
    public CenterHealth Rehearse<T>(IAlternatingAlgorithm<T> algorithm)
    {
        var descent = FindStart(algorithm);
        Advance(algorithm, descent, TrainingStage.Searching, Settings.Tolerance, Settings.MaximumIterations);
        var centers = algorithm.GetCenters(descent.Parameters);
        return CenterHealth.Of(centers, Cells.Survey(centers, Sample, Runner), algorithm.LeastContrast);
    }

    private static int SampleSize(int clusters) => (int)Math.Clamp((long)SampleRowsPerCluster * clusters, SmallestSample, int.MaxValue);

    private bool Sampled<T>(Descent<T> descent) => descent.Rows.Count != Data.Rows.Count;

    /// <summary>The most promising start: the initial centers if they are given, or else a loosely converged run on the sample.</summary>
    private Descent<T> FindStart<T>(IAlternatingAlgorithm<T> algorithm)
    {
        if (Settings.InitialCenters is { } centers)
            return new(algorithm, algorithm.Start(centers), Data.Rows, Runner);

        var seeder = new GreedySeeder(Sample, Settings.Clusters, Runner);
        var best = Try(algorithm, algorithm.Start(seeder.Seed(_random)));
        if (Settings.Clusters == 1)
            return best;

        for (int restart = 1; restart < Settings.Restarts; restart++)
        {
            var next = Try(algorithm, algorithm.Start(seeder.Seed(_random)));
            best = next.Objective < best.Objective ? next : best;
        }

        return Relocate(algorithm, best, seeder);
    }

    /// <summary>
    /// With many clusters nearly every seeding leaves two centers in one group of rows and one center between two others, and
    /// no iteration carries a center across the gap. So move the center that would be missed least, and keep the move if it pays.
    /// </summary>
    private Descent<T> Relocate<T>(IAlternatingAlgorithm<T> algorithm, Descent<T> best, GreedySeeder seeder)
    {
        for (int moves = 0; moves < Settings.Clusters; moves++)
        {
            double target = best.Objective - (RelocationGain * Math.Abs(best.Objective));
            var better = ProposeMoves(algorithm.GetCenters(best.Parameters), seeder)
                .Select(centers => Try(algorithm, algorithm.Start(centers))).FirstOrDefault(next => next.Objective < target);
            if (better is null)
                break;
            best = better;
        }

        return best;
    }

    /// <summary>Each of the least useful centers goes into a split of a large cell, or else to far rows, which a split can miss.</summary>
    private IEnumerable<Matrix> ProposeMoves(Matrix centers, GreedySeeder seeder)
    {
        var cells = Cells.Survey(centers, Sample, Runner);
        var splits = new CellSplits(centers, cells, Sample, _random, Runner);
        foreach (int moved in Enumerable.Range(0, centers.Rows).OrderBy(cells.RemovalCost).Take(RelocationCandidates))
        {
            yield return splits.Relocate(moved);
            yield return seeder.Relocate(centers, moved, _random);
        }
    }

    private Descent<T> Try<T>(IAlternatingAlgorithm<T> algorithm, T start)
    {
        var descent = new Descent<T>(algorithm, start, Sample, Runner);

        // A run on all rows is continued by the finish, so it leaves that at least one iteration.
        int iterations = Math.Min(SearchIterations, Settings.MaximumIterations - (Sampled(descent) ? 0 : 1));
        Advance(algorithm, descent, TrainingStage.Searching, Math.Max(SearchTolerance, Settings.Tolerance), iterations);
        return descent;
    }

    private void Advance<T>(IAlternatingAlgorithm<T> algorithm, Descent<T> descent, TrainingStage stage, double tolerance, int iterations)
    {
        int run = ++_runs;
        descent.Advance(tolerance, iterations, current => Settings.Progress?.Report(
            new(stage, Settings.Clusters, run, current.History.Count, algorithm.ToOriginalUnits(current.Objective, Data.Units))));
    }

    private RowSet DrawSample()
    {
        var rows = Data.Rows;
        if (rows.Count > LargestUnsampled(Settings.Clusters))
            return RowSampler.Draw(rows, SampleSize(Settings.Clusters), _distinctRows, _random, Runner);
        return Data.IsStreamed ? rows with { Blocks = [.. rows.Blocks] } : rows;
    }
}
