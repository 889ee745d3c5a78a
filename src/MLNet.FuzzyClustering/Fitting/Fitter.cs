using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Fitting.Diagnostics;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting;

/// <summary>The loop that algorithms share: a search for a start on a sample, and a finish on all rows.</summary>
internal sealed class Fitter
{
    // Starts only have to be ranked, which needs far fewer iterations than the final answer.
    private const double SearchTolerance = 3e-3;
    private const int SearchIterations = 100;

    private readonly IReadOnlySet<long> _distinctRows;
    private HeldRows? _sample;
    private Subspace? _subspace;
    private int _runs;

    /// <param name="data">The rows.</param>
    /// <param name="settings">The options.</param>
    /// <param name="distinctRows">The positions of as many different rows as there are clusters. Every sample holds them.</param>
    /// <param name="runner">Runs the passes.</param>
    public Fitter(TrainingData data, FitSettings settings, IReadOnlySet<long> distinctRows, PassRunner runner) =>
        (Data, Settings, _distinctRows, Runner, Random) = (data, settings, distinctRows, runner, new Random(settings.Seed));

    public TrainingData Data { get; }

    public FitSettings Settings { get; }

    public PassRunner Runner { get; }

    /// <summary>The source of every random choice. Only the thread that trains may draw from it.</summary>
    public Random Random { get; }

    /// <summary>The rows that starts are tried on, which are in memory. For small data they are all the rows.</summary>
    public HeldRows Sample => _sample ??= DrawSample();

    /// <summary>Finds a start, takes it to convergence on all rows, and numbers and checks its clusters.</summary>
    public Solution<T> Fit<T>(IAlternatingAlgorithm<T> algorithm)
    {
        var start = FindStart(algorithm, guidedRows: Data.Rows);
        return Finish(algorithm, Sampled(start) ? new(algorithm, start.Parameters, Data.Rows, Runner) : start);
    }

    /// <summary>The same from a given start, such as another algorithm's solution.</summary>
    public Solution<T> Fit<T>(IAlternatingAlgorithm<T> algorithm, T start) => Finish(algorithm, new(algorithm, start, Data.Rows, Runner));

    /// <summary>A fit that only prepares another: on the sample alone, or from the initial centers on all rows.</summary>
    public OptimizationRun<T> FitOnSample<T>(IAlternatingAlgorithm<T> algorithm)
    {
        var descent = FindStart(algorithm, guidedRows: null);
        Advance(algorithm, descent, TrainingStage.Searching, Settings.Tolerance, Settings.MaximumIterations);
        return descent;
    }

    /// <summary>Takes a start far enough on the sample to be ranked.</summary>
    public OptimizationRun<T> RunToRankingTolerance<T>(IAlternatingAlgorithm<T> algorithm, T start) => RunToRankingTolerance(algorithm, start, Sample);

    /// <summary>Counts a run. The result reports one of its iterations: the clusters, the iteration, and the user's objective.</summary>
    public Action<int, int, double> BeginRun(TrainingStage stage)
    {
        int run = ++_runs;
        return (clusters, iteration, objective) => Settings.Progress?.Report(new(stage, clusters, run, iteration, objective));
    }

    /// <summary>Numbers and checks the clusters of a run, on the rows that it ran on. A measure replaces the algorithm's own.</summary>
    public Solution<T> Examine<T>(IAlternatingAlgorithm<T> algorithm, OptimizationRun<T> descent, Dissimilarities? measure = null)
    {
        var centers = algorithm.GetCenters(descent.Parameters);
        var cells = NearestCenterStatistics.Compute(measure ?? algorithm.CreateDissimilarities(descent.Parameters), descent.Rows, Runner);
        int[] order = Settings.InitialCenters is null ? ClusterOrder.BySize(centers, cells) : [.. Enumerable.Range(0, centers.Rows)];
        return new(algorithm, descent, order, cells, CenterHealth.Of(centers, cells, algorithm.LeastContrast));
    }

    private Solution<T> Finish<T>(IAlternatingAlgorithm<T> algorithm, OptimizationRun<T> descent)
    {
        Advance(algorithm, descent, TrainingStage.Finishing, Settings.Tolerance, Settings.MaximumIterations);
        return Examine(algorithm, descent);
    }

    private bool Sampled<T>(OptimizationRun<T> descent) => descent.Rows.Count != Data.Rows.Count;

    /// <summary>
    /// The most promising start: the initial centers if they are given, or else a loosely converged run on the sample. For sparse
    /// rows it is a new run from the guide's solution, on <paramref name="guidedRows"/> or else on the sample.
    /// If the subspace is in doubt, the usual search competes with that.
    /// </summary>
    private OptimizationRun<T> FindStart<T>(IAlternatingAlgorithm<T> algorithm, RowSet? guidedRows)
    {
        if ((Settings.InitialCenters ?? Settings.FoundCenters) is { } centers)
            return new(algorithm, algorithm.Start(centers), Data.Rows, Runner);
        if (!Data.Rows.IsSparse || algorithm.Guide is not { } guide)
            return Search(algorithm, Sample);

        _subspace ??= new(Data.Rows, Settings.Clusters, isRobust: guide.GetViews(Sample).First().NoiseDistanceSquared is not null, Random, Runner);
        var (found, rows) = (_subspace.Lift(Search(guide, _subspace.Project(Sample)).Parameters), guidedRows ?? Sample);
        var guided = new OptimizationRun<T>(algorithm, algorithm.Start(found), rows, Runner);
        var searched = _subspace.IsSound ? null : new OptimizationRun<T>(algorithm, Search(algorithm, Sample).Parameters, rows, Runner);
        return searched?.Objective <= guided.Objective ? searched : guided;
    }

    private OptimizationRun<T> Search<T>(IAlternatingAlgorithm<T> algorithm, HeldRows rows) =>
        new StartSearch<T>(algorithm, rows, Settings.Clusters, Random, Runner, start => RunToRankingTolerance(algorithm, start, rows)).Run(Settings.Restarts);

    private OptimizationRun<T> RunToRankingTolerance<T>(IAlternatingAlgorithm<T> algorithm, T start, RowSet rows)
    {
        var descent = new OptimizationRun<T>(algorithm, start, rows, Runner);

        // A run on all rows is continued by the finish, so it leaves that at least one iteration.
        int iterations = Math.Min(SearchIterations, Settings.MaximumIterations - (Sampled(descent) ? 0 : 1));
        Advance(algorithm, descent, TrainingStage.Searching, Math.Max(SearchTolerance, Settings.Tolerance), iterations);
        return descent;
    }

    private void Advance<T>(IAlternatingAlgorithm<T> algorithm, OptimizationRun<T> descent, TrainingStage stage, double tolerance, int iterations)
    {
        var (report, clusters) = (BeginRun(stage), algorithm.GetCenters(descent.Parameters).Rows);
        descent.Advance(
            tolerance, iterations,
            current => report(clusters, current.History.Count, algorithm.ToOriginalUnits(current.Objective, Data.Units)),
            stage == TrainingStage.Finishing && tolerance > 0 ? algorithm.CreateAccelerator() : null);
    }

    private HeldRows DrawSample()
    {
        var rows = Data.Rows;
        bool isDrawn = rows.Count > FitSettings.LargestUnsampled(Settings.SampleSize);
        if (!isDrawn && rows.IsHeld)
            return rows.HoldAll();

        long count = isDrawn ? Settings.SampleSize : rows.Count;
        MemoryBudget.Require(
            (double)Data.Tally.Bytes * count / rows.Count,
            $"It has to hold {MessageFormat.Count(count, "row")} of the feature column '{Data.FeatureColumnName}'. Reduce the features.");
        return isDrawn ? CoresetSampler.Draw(rows, (int)count, _distinctRows, Random, Runner) : rows.HoldAll();
    }
}
