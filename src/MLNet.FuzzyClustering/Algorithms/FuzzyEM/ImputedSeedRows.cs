using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Statistics;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>
/// A precise row for each imprecise one of the sample, on which seeds are placed and the data's scale is measured. A value is the middle
/// of its core. Where that says little, it comes from the most similar row or, if the core rules that out, lies a random way past the
/// limit. A mean or a limit would pile rows up on one value, and start a cluster there with no variance.
/// </summary>
internal static class ImputedSeedRows
{
    private const int FewestDonors = 300, DonorsPerCluster = 20;

    // How far past its limit a stand-in may lie, in the feature's mean deviations. Censoring shrinks those, so it takes several.
    private const double GreatestDepth = 4;

    /// <summary>A loop of the same settings over those rows.</summary>
    public static FitContext Create(FitContext context, Cores cores)
    {
        var (sample, known) = (context.Sample, cores.Middles);
        double[] deviations = [.. Enumerable.Range(0, known.Columns).Select(cores.Deviation)];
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

    /// <summary>For each feature, the variance of a value spread evenly over a support of the median width, in working units.</summary>
    public static double[] MeasureBlur(FitContext context) => [.. Enumerable.Range(0, context.Sample.Dimensions).Select(j =>
    {
        double[] widths = [.. context.Sample.Blocks
            .SelectMany(block => Enumerable.Range(0, block.Count).Select(i => KnotPanel.Of(block).Width(i, j))).Where(double.IsFinite).Order()];
        return widths.Length > 0 ? Math.Pow(Math.ScaleB(widths[widths.Length / 2], -context.Data.Units.LengthExponent), 2) / 12 : 0;
    })];
}
