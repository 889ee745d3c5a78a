using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Selection.Shapes;
using MLNet.FuzzyClustering.Selection.Sweeps;

namespace MLNet.FuzzyClustering.Selection.Auto;

/// <summary>
/// The sample of rows on which <see cref="AutoFuzzyCMeansTrainer"/> compares counts. A large sample is drawn first, and a
/// <see cref="CountSurvey"/> of it tells whether there may be many clusters. If not, the trials use only a subsample of it.
/// </summary>
internal sealed class TrialSample
{
    // A trial needs at least this many rows for each cluster, however many features the rows have.
    private const int FewestRowsPerCluster = 30;

    // The subsample always includes this many rows from each of the survey's fine clusters, because a rare cluster is one of those.
    private const int RowsKeptPerFineCluster = 2;

    private readonly WorkingUnits _dataUnits;
    private readonly WideSample? _wide;

    /// <summary>Draws the sample, projects it if the data is sparse or wide, and surveys it if the range allows large counts.</summary>
    /// <param name="data">All the training rows.</param>
    /// <param name="range">The counts that the sweep may try.</param>
    /// <param name="distinct">The positions of some rows that all differ. The sample must hold at least that many distinct rows.</param>
    /// <param name="keepsDenseFeatures">Whether dense rows stay as they are, however wide.</param>
    /// <param name="seed">The seed of the random draws.</param>
    /// <param name="runner">Runs the passes.</param>
    public TrialSample(
        TrainingData data, CountRange range, IReadOnlySet<long> distinct, bool keepsDenseFeatures, int seed, PassRunner runner)
    {
        // Sparse rows are projected onto their principal directions, since no measure detects clusters among thousands of features.
        var random = new Random(seed);
        var subspace = data.Rows.IsSparse ? new Subspace(data.Rows, range.Last, isRobust: false, random, runner) : null;
        subspace = subspace is { IsWellConditioned: true } ? subspace : null;
        int width = subspace?.Dimensions ?? data.Rows.Dimensions;

        int size = Math.Max(ShapeSample.Size(range.Limit, width), SizeFor(range.Last));
        var largeSample = data.Rows.Count > size ? CoresetSampler.Draw(data.Rows, size, distinct, random, runner) : data.Rows.HoldAll();
        _wide = data.Rows.IsLargeAndWide && !keepsDenseFeatures ? WideSample.TryCreate(largeSample, random, runner) : null;
        Rows = _wide?.Rows ?? subspace?.Project(largeSample, runner) ?? largeSample;
        (IsProjected, width, _dataUnits) = (Rows != largeSample, Rows.Dimensions, data.Units);
        Units = IsProjected ? new(new double[width], data.Units.LengthExponent, data.Units.WeightExponent) : data.Units;
        if (range.Limit == range.Last)
            return;

        var (values, weights) = MatrixRows.FromBlocks(Rows);
        Survey = new(new ShapeSample(values, weights, seed), range.Last, range.Limit, seed, runner);

        // If the survey suggests a large count, the whole sample is kept. On fewer rows, the BIC's penalty for many centers with many
        // features would hide the clusters that the survey has found.
        size = SizeFor(range.Last);
        if (Survey.PromisingCount is null && Rows.Count > size)
        {
            var kept = Survey.FineClusterOfRow.Index().GroupBy(row => row.Item, row => (long)row.Index)
                .SelectMany(fineCluster => fineCluster.Take(RowsKeptPerFineCluster));
            Rows = CoresetSampler.Draw(Rows, size, kept.Union(Rows.FindDistinct(distinct.Count, runner.Cancellation)), random, runner);
        }

        int SizeFor(int clusters) =>
            (int)Math.Clamp((long)FewestRowsPerCluster * clusters, ShapeSample.Size(clusters, width), int.MaxValue);
    }

    /// <summary>The weighted rows of the sample, held in memory in working units.</summary>
    public HeldRows Rows { get; }

    /// <summary>Converts between the working units of <see cref="Rows"/> and the user's units.</summary>
    public WorkingUnits Units { get; }

    /// <summary>Whether <see cref="Rows"/> holds coordinates in the principal subspace of the data, in place of its features.</summary>
    public bool IsProjected { get; }

    /// <summary>Whether the data is dense, and was projected because it is large and wide.</summary>
    public bool IsWide => _wide is not null;

    /// <summary>The survey of large counts, or null if the range does not allow counts above <see cref="CountRange.Last"/>.</summary>
    public CountSurvey? Survey { get; }

    /// <summary>Returns the survey's centers for a count (clusters x features, in the user's units), or null if it has none.</summary>
    public double[][]? GetCenters(int count) => Survey?.GetCenters(count) is { } found ? ToArrays(Units.ToUserUnits(found)) : null;

    /// <summary>Converts a trial's centers on a sample of dense data into centers of that data. Both are in the user's units.</summary>
    public double[][] ToFeatures(double[][] centers) =>
        _wide is null ? centers : ToArrays(_dataUnits.ToUserUnits(_wide.Lift(Units.ToWorking(Matrix.FromRows(centers)))));

    private static double[][] ToArrays(Matrix centers) => [.. Enumerable.Range(0, centers.Rows).Select(c => centers[c].ToArray())];
}
