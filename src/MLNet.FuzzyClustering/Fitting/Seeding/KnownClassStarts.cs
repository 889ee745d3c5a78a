using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Seeding;

/// <summary>
/// The start strategy of a fit with known labels. It starts from the means of the classes, and from the clusters that the usual search
/// finds without the labels, and keeps the better run. The first finds classes that are not the data's most evident groups. The second
/// finds further groups, and classes whose few labeled rows are not typical of them.
/// </summary>
/// <param name="algorithm">The algorithm, which uses the labels.</param>
/// <param name="usual">The start strategy of the same algorithm without the labels.</param>
/// <param name="reorder">Returns parameters whose cluster i is the given ones' cluster <c>order[i]</c>.</param>
internal sealed class KnownClassStarts<T>(IClusteringAlgorithm<T> algorithm, IStartStrategy<T> usual, Func<T, int[], T> reorder)
    : IStartStrategy<T>
{
    // Keeps a difference of exactly one standard error, as between no row and one, from being decided by rounding.
    private const double RoundingAllowance = 1e-6;

    public T FromCenters(Matrix centers) => usual.FromCenters(centers);

    public T FromPrevious(PreviousFit previous) => usual.FromPrevious(previous);

    public OptimizationRun<T> Search(FitContext context, RowSet nextRows)
    {
        var known = context.Settings.Known!;
        var withoutLabels = usual.Search(context, context.Sample).Parameters;
        var fromGroups = Run(context, Rename(withoutLabels, Measure(context, withoutLabels).MatchClasses(), context));
        var fromClasses = Run(context, FromCenters(SeedFromClasses(context, known)));

        // The objective is mostly that of the unlabeled rows, and may favor groups that are not the classes. So it decides only if the
        // numbers of misplaced labeled rows differ by no more than their standard error.
        double totalWeight = context.Data.GetTotalWeight(context.Runner);
        double rowWeight = totalWeight / context.Data.EffectiveRowCount(totalWeight);
        var (first, second) = (fromGroups.MisplacedWeight / rowWeight, fromClasses.MisplacedWeight / rowWeight);
        bool prefersClasses = Math.Abs(first - second) > Math.Sqrt(first + second) + RoundingAllowance ? second < first
            : GetPenalizedObjective(fromClasses.Run) < GetPenalizedObjective(fromGroups.Run);
        return (prefersClasses ? fromClasses : fromGroups).Run;
    }

    /// <summary>Returns a center at the mean of each class, and seeds the other clusters among the rows that are far from those.</summary>
    private static Matrix SeedFromClasses(FitContext context, KnownClasses known)
    {
        int classes = known.Names.Length, clusters = context.Settings.Clusters;
        var centers = ClassStatistics.ComputeMeans(classes, context.Data.Rows, context.Runner).Means;
        for (GreedySeeder? seeder = null; centers.Rows < clusters;)
            centers = (seeder ??= new(context.Sample, clusters, context.Runner)).Extend(centers, context.Random);
        return centers.SelectRows(known.Arrange([.. Enumerable.Range(0, classes)], [.. Enumerable.Range(0, clusters)]));
    }

    /// <summary>
    /// Runs from a start on the sample, and returns the weight of the labeled rows that are then nearer to another cluster than to their
    /// own. The sample may have too few of them to keep each cluster with its class, so the clusters change places if that lowers the
    /// weight.
    /// </summary>
    private (OptimizationRun<T> Run, double MisplacedWeight) Run(FitContext context, T start)
    {
        int[] places = context.Settings.Known!.Clusters;
        var run = context.RunToRankingTolerance(algorithm, start);
        var statistics = Measure(context, run.Parameters);
        if (statistics.MatchClasses() is var better && statistics.GetMisplacedWeight(better) < statistics.GetMisplacedWeight(places))
        {
            run = context.RunToRankingTolerance(algorithm, Rename(run.Parameters, better, context));
            statistics = Measure(context, run.Parameters);
        }

        return (run, statistics.GetMisplacedWeight(places));
    }

    private ClassStatistics Measure(FitContext context, T parameters) =>
        ClassStatistics.Compute(algorithm.CreateDissimilarities(parameters), context);

    /// <summary>Moves the given cluster of each class to that class's place.</summary>
    private T Rename(T parameters, int[] ofClasses, FitContext context) =>
        reorder(parameters, context.Settings.Known!.Arrange(ofClasses, [.. Enumerable.Range(0, context.Settings.Clusters)]));

    private double GetPenalizedObjective(OptimizationRun<T> run) =>
        run.Objective + ((usual as SeededStarts<T>)?.DegeneracyPenalty(run.Parameters) ?? 0);
}
