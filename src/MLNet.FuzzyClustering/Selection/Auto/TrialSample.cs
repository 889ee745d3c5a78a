using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Selection.Shapes;
using MLNet.FuzzyClustering.Selection.Sweeps;

namespace MLNet.FuzzyClustering.Selection.Auto;

/// <summary>
/// The rows on which <see cref="AutoFuzzyCMeansTrainer"/> compares counts. A survey of a large first sample says whether there may be
/// many clusters. If not, the trials need only some of its rows.
/// </summary>
internal sealed class TrialSample
{
    // However wide the rows are, a trial needs this many for each cluster.
    private const int FewestRowsPerCluster = 30;

    // So many rows of each of the survey's cells are kept for certain, because a rare cluster has a cell of its own.
    private const int RowsKeptPerCell = 2;

    /// <param name="data">All the rows.</param>
    /// <param name="range">The counts.</param>
    /// <param name="distinct">The positions of rows that differ, of which the sample has to hold as many.</param>
    /// <param name="seed">Decides the draw.</param>
    /// <param name="runner">Runs the passes.</param>
    public TrialSample(TrainingData data, CountRange range, IReadOnlySet<long> distinct, int seed, PassRunner runner)
    {
        // Sparse rows are judged in their subspace, since among thousands of features no measure sees clusters.
        var random = new Random(seed);
        var subspace = data.Rows.IsSparse ? new Subspace(data.Rows, range.Last, isRobust: false, random, runner) : null;
        subspace = subspace is { IsSound: true } ? subspace : null;
        int width = subspace?.Dimensions ?? data.Rows.Dimensions;
        IsProjected = subspace is not null;
        Units = IsProjected ? new(new double[width], data.Units.LengthExponent, data.Units.WeightExponent) : data.Units;

        int size = Math.Max(ShapeSample.Size(range.Limit, width), SizeFor(range.Last));
        var first = data.Rows.Count > size ? CoresetSampler.Draw(data.Rows, size, distinct, random, runner) : data.Rows.HoldAll();
        Rows = subspace?.Project(first) ?? first;
        if (range.Limit == range.Last)
            return;

        var (values, weights) = MatrixRows.FromBlocks(Rows);
        Survey = new(new ShapeSample(values, weights, seed), range.Last, range.Limit, seed, runner);

        // On fewer rows, the BIC's penalty for many wide centers would hide what the survey has seen.
        size = SizeFor(range.Last);
        if (Survey.PromisingCount is null && Rows.Count > size)
        {
            var kept = Survey.CellOfRow.Index().GroupBy(row => row.Item, row => (long)row.Index)
                .SelectMany(cell => cell.Take(RowsKeptPerCell));
            Rows = CoresetSampler.Draw(Rows, size, kept.Union(Rows.FindDistinct(distinct.Count, runner.Cancellation)), random, runner);
        }

        int SizeFor(int clusters) =>
            (int)Math.Clamp((long)FewestRowsPerCluster * clusters, ShapeSample.Size(clusters, width), int.MaxValue);
    }

    /// <summary>They are in memory.</summary>
    public HeldRows Rows { get; }

    public WorkingUnits Units { get; }

    /// <summary>Whether the rows are coordinates along the principal directions of sparse ones.</summary>
    public bool IsProjected { get; }

    /// <summary>Null if the range cannot grow.</summary>
    public CountSurvey? Survey { get; }

    /// <summary>The survey's centers for a count, in the user's units, or null if it has none.</summary>
    public double[][]? GetCenters(int count)
    {
        var centers = Survey?.GetCenters(count) is { } found ? Units.ToOriginal(found) : null;
        return centers is null ? null : [.. Enumerable.Range(0, count).Select(c => centers[c].ToArray())];
    }
}
