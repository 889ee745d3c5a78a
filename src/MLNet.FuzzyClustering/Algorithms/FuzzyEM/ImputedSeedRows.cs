using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Statistics;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>
/// Imputes a precise row for each imprecise row of the sample. Fuzzy EM places its seeds on these rows, and measures the data's scale on
/// them. A value is the midpoint of its core, if the core is narrow. Otherwise it is copied from the most similar row or, if that value
/// lies outside the core, placed a random distance inside the core's limit. Imputing a mean or the limit itself would put many rows on one
/// value, and start a cluster there with no variance.
/// </summary>
internal static class ImputedSeedRows
{
    // Values are copied from a random subset of the sample, the donors. These two numbers set its size.
    private const int FewestDonors = 300, DonorsPerCluster = 20;

    // How far past its limit an imputed value may lie, in the feature's mean absolute deviations. Censoring shrinks that deviation, so
    // several are needed.
    private const double GreatestDepth = 4;

    /// <summary>Returns a context with the same settings and row weights, whose rows are the imputed sample.</summary>
    public static FitContext Create(FitContext context, TrapezoidCores cores)
    {
        var (sample, known) = (context.Sample, cores.Midpoints);
        double[] deviations = [.. Enumerable.Range(0, known.Columns).Select(cores.MeanAbsoluteDeviation)];
        double fallback = deviations.Max() > 0 ? deviations.Max() : 1;
        double[] scales = Array.ConvertAll(deviations, deviation => 1 / (deviation > 0 ? deviation : fallback));
        int[] donors = [.. Enumerable.Range(0, known.Rows)];
        context.Random.Shuffle(donors);
        donors = donors[..(int)Math.Min(donors.Length, Math.Max(FewestDonors, (long)DonorsPerCluster * context.Settings.Clusters))];

        var (points, nearest) = (known.Clone(), new NearestDonors(known, donors, scales));
        for (int i = 0; i < points.Rows; i++)
        {
            context.Runner.Cancellation.ThrowIfCancellationRequested();
            if (!points[i].Contains(double.NaN))
                continue;
            nearest.Fill(points[i], firstDonor: i);
            for (int j = 0; j < points.Columns; j++)
            {
                var (value, lower, upper) = (points[i][j], cores.Lower[i][j], cores.Upper[i][j]);
                if (!double.IsNaN(known[i][j]) || (value > lower && value < upper))
                    continue;
                double depth = Math.Min(GreatestDepth * context.Random.NextDouble() / scales[j], upper - lower);
                points[i][j] = value <= lower ? lower + depth : upper - depth;
            }
        }

        RowBlock[] blocks = [.. MatrixRows.ToBlocks(points).Blocks.Zip(
            sample.Blocks, (block, source) => new DenseBlock(block.AsDense().Values, source.Weights, block.Count, hasMissing: false))];
        var data = context.Data with { Rows = new HeldRows(blocks, sample.Dimensions) };
        return new(data, context.Settings, new HashSet<long>(), context.Runner);
    }

    /// <summary>
    /// Returns, for each feature, the variance of a uniform distribution over a support of the median finite width, in squared working
    /// units.
    /// </summary>
    public static double[] GetImprecisionVariances(FitContext context) => [.. Enumerable.Range(0, context.Sample.Dimensions).Select(j =>
    {
        double[] widths = [.. context.Sample.Blocks
            .SelectMany(block => Enumerable.Range(0, block.Count).Select(i => KnotPanel.Of(block).Width(i, j)))
            .Where(double.IsFinite).Order()];
        return widths.Length > 0 ? Math.Pow(Math.ScaleB(widths[widths.Length / 2], -context.Data.Units.LengthExponent), 2) / 12 : 0;
    })];
}
