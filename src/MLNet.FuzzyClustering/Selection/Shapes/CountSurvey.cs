using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>
/// A quick look at counts far beyond those that a sweep can afford to fit. Fits of a few clusters cannot tell whether there are many,
/// since each of theirs then holds several, and looks like one blob. So k-means cuts the sample into more cells than any count, and
/// merging the cells gives a partition for every count, which is scored as the consensus scores a trial.
/// </summary>
internal sealed class CountSurvey
{
    private const double CellsPerCluster = 1.5;
    private const int FirstSteps = 6, LaterSteps = 3, DistinctRowsPerCluster = 10;

    // One count is scored in each band. The bands of the counts that the sweep tries anyway are wider, as they serve only to compare.
    private const double BandRatio = 1.3, WideBandRatio = 1.8;

    // These partitions are rougher than a trial's, so a count is worth trying at this share of the best score.
    private const double LeastScore = 0.7;

    private readonly ShapeSample _sample;
    private readonly HeldRows _rows;
    private readonly PassRunner _runner;
    private readonly WardMerges? _merges;

    /// <param name="sample">The rows.</param>
    /// <param name="last">The largest count that the sweep tries in any case.</param>
    /// <param name="limit">The largest that it may try.</param>
    /// <param name="seed">Decides the cells.</param>
    /// <param name="runner">Runs the passes.</param>
    public CountSurvey(ShapeSample sample, int last, int limit, int seed, PassRunner runner)
    {
        (_sample, _rows, _runner) = (sample, MatrixRows.ToBlocks(sample.Rows, sample.Weights), runner);
        limit = Math.Min(limit, sample.DistinctRows / DistinctRowsPerCluster);
        if (limit <= last)
            return;

        var cells = Improve(new GreedySeeder(_rows, (int)(CellsPerCluster * limit), runner).Seed(new Random(seed)), FirstSteps);
        CellOfRow = NearestCenterStatistics.AssignLabels(cells, _rows, runner.Cancellation);
        var weights = CellOfRow.Index().AggregateBy(row => row.Item, 0.0, (sum, row) => sum + sample.Weights[row.Index]).ToList();
        _merges = new(cells.SelectRows([.. weights.Select(cell => cell.Key)]), [.. weights.Select(cell => cell.Value)]);

        var shapes = ChooseCounts(_merges, last, Math.Min(limit, weights.Count))
            .ToDictionary(
                count => count, count => new PartitionShape(sample, NearestCenterStatistics.AssignLabels(Merge(count), _rows, runner.Cancellation), count));
        if (!shapes.Keys.Any(count => count > last))
            return;
        var (best, score) = ConsensusScores.Balance(shapes).Where(entry => entry.Key > last).MaxBy(entry => entry.Value);
        PromisingCount = score >= LeastScore ? best : null;
    }

    /// <summary>The count above the sweep's own that is worth trying, if any.</summary>
    public int? PromisingCount { get; }

    /// <summary>Each row's cell, or nothing if the sample has too few distinct rows for a survey.</summary>
    public int[] CellOfRow { get; } = [];

    /// <summary>The centers for a count, in the units that the sample's rows were given in. Null if there are not as many cells.</summary>
    public Matrix? GetCenters(int count) => count <= _merges?.Count ? _sample.Units.ToOriginal(Merge(count)) : null;

    /// <summary>In each band, the count below which the cost of a merge rises most steeply.</summary>
    private static IEnumerable<int> ChooseCounts(WardMerges merges, int last, int limit)
    {
        for (int top = limit; top > 1;)
        {
            int below = top > last ? Math.Max((int)(top / BandRatio), last) : Math.Max((int)(top / WideBandRatio), 1);
            yield return Enumerable.Range(below + 1, top - below).MinBy(count => merges.CostBelow(count + 1) / merges.CostBelow(count));
            top = below;
        }
    }

    private Matrix Merge(int count) => Improve(_merges!.At(count), LaterSteps);

    private Matrix Improve(Matrix centers, int steps) =>
        Enumerable.Range(0, steps).Aggregate(centers, (current, _) => NearestCenterStatistics.MoveToMeans(current, _rows, _runner));
}
