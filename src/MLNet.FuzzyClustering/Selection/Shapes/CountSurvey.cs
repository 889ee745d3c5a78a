using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>
/// A quick estimate of whether counts far above those that a sweep can afford to fit are worth trying. Fits of a few clusters cannot tell
/// whether there are many, since each of their clusters then holds several true ones and looks like one blob. So k-means divides the sample
/// into fine clusters, more of them than the largest count. Merging those by Ward's criterion gives a partition for every count, and some
/// of these partitions are scored as the consensus scores a trial.
/// </summary>
internal sealed class CountSurvey
{
    private const double FineClustersPerCluster = 1.5;
    private const int InitialKMeansIterations = 6, KMeansIterationsAfterMerge = 3, DistinctRowsPerCluster = 10;

    // The counts are divided into bands whose ends have these ratios, and one count is scored in each band. The counts that the sweep
    // always tries get wider bands, because they serve only for comparison.
    private const double BandRatio = 1.3, WideBandRatio = 1.8;

    // These partitions are rougher than a trial's, so a count is worth trying if it reaches this fraction of the best score.
    private const double MinimumPromisingScore = 0.7;

    private readonly ShapeSample _sample;
    private readonly HeldRows _rows;
    private readonly PassRunner _runner;
    private readonly WardMerges? _merges;

    /// <param name="sample">The rows to survey.</param>
    /// <param name="last">The largest count that the sweep always tries.</param>
    /// <param name="limit">The largest count that the sweep may try.</param>
    /// <param name="seed">The seed for the k-means that finds the fine clusters.</param>
    /// <param name="runner">Runs the passes.</param>
    public CountSurvey(ShapeSample sample, int last, int limit, int seed, PassRunner runner)
    {
        (_sample, _rows, _runner) = (sample, MatrixRows.ToBlocks(sample.Rows, sample.Weights), runner);
        limit = Math.Min(limit, sample.DistinctRows / DistinctRowsPerCluster);
        if (limit <= last)
            return;

        var fineCenters = RunKMeans(
            new GreedySeeder(_rows, (int)(FineClustersPerCluster * limit), runner).Seed(new Random(seed)), InitialKMeansIterations);
        FineClusterOfRow = NearestCenterStatistics.AssignLabels(fineCenters, _rows, runner.Cancellation);
        var weights = FineClusterOfRow.Index().AggregateBy(row => row.Item, 0.0, (sum, row) => sum + sample.Weights[row.Index]).ToList();
        _merges = new(
            fineCenters.SelectRows([.. weights.Select(fineCluster => fineCluster.Key)]),
            [.. weights.Select(fineCluster => fineCluster.Value)]);

        var shapes = ChooseCounts(_merges, last, Math.Min(limit, weights.Count))
            .ToDictionary(
                count => count,
                count => new PartitionShape(
                    sample, NearestCenterStatistics.AssignLabels(MergedCenters(count), _rows, runner.Cancellation), count));
        if (!shapes.Keys.Any(count => count > last))
            return;
        var (best, score) = ConsensusScores.ProductScores(shapes).Where(entry => entry.Key > last).MaxBy(entry => entry.Value);
        PromisingCount = score >= MinimumPromisingScore ? best : null;
    }

    /// <summary>A count that is worth trying, above those that the sweep always tries, or null if there is none.</summary>
    public int? PromisingCount { get; }

    /// <summary>The fine cluster of each row. The array is empty if the sample has too few distinct rows for a survey.</summary>
    public int[] FineClusterOfRow { get; } = [];

    /// <summary>
    /// Returns the centers for a count (clusters x features), in the units that the sample's rows were given in. Returns null if there are
    /// fewer fine clusters than that.
    /// </summary>
    public Matrix? GetCenters(int count) => count <= _merges?.Count ? _sample.Units.ToUserUnits(MergedCenters(count)) : null;

    /// <summary>Returns one count from each band: the elbow, below which the cost of a merge rises by the largest factor.</summary>
    private static IEnumerable<int> ChooseCounts(WardMerges merges, int last, int limit)
    {
        for (int top = limit; top > 1;)
        {
            int below = top > last ? Math.Max((int)(top / BandRatio), last) : Math.Max((int)(top / WideBandRatio), 1);
            yield return Enumerable.Range(below + 1, top - below).MinBy(
                count => merges.MergeCostFrom(count + 1) / merges.MergeCostFrom(count));
            top = below;
        }
    }

    private Matrix MergedCenters(int count) => RunKMeans(_merges!.GetMeans(count), KMeansIterationsAfterMerge);

    private Matrix RunKMeans(Matrix centers, int iterations) =>
        Enumerable.Range(0, iterations).Aggregate(centers, (current, _) => NearestCenterStatistics.MoveToMeans(current, _rows, _runner));
}
