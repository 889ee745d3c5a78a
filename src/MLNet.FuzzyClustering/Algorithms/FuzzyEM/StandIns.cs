using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>
/// A precise row for each imprecise one of the sample, on which seeds are placed and the data's scale is measured. A value is the middle
/// of its core. If that is missing, one-sided or wider than all the data, it comes from the most similar row that has one, and is then
/// kept within the core. A mean or a limit would pile rows up on one value, and draw a seed there.
/// </summary>
internal static class StandIns
{
    private const int FewestDonors = 300, DonorsPerCluster = 20;

    /// <summary>A loop of the same settings over those rows.</summary>
    public static Fitter Create(Fitter fitter)
    {
        var sample = fitter.Sample;
        var (lower, upper) = ReadCores(sample, fitter.Data.Units);
        var known = FindMiddles(sample, lower, upper);
        double[] scales =
            [.. Enumerable.Range(0, known.Columns).Select(j => Deviation(known, j) is > 0 and double spread ? 1 / spread : 0)];
        int[] donors = [.. Enumerable.Range(0, known.Rows)];
        fitter.Random.Shuffle(donors);
        donors = donors[..(int)Math.Min(donors.Length, Math.Max(FewestDonors, (long)DonorsPerCluster * fitter.Settings.Clusters))];

        var points = known.Clone();
        for (int i = 0; i < points.Rows; i++)
        {
            fitter.Runner.Cancellation.ThrowIfCancellationRequested();
            if (!points[i].Contains(double.NaN))
                continue;
            Borrow(known, i, donors, scales, points[i]);
            for (int j = 0; j < points.Columns; j++)
                points[i][j] = Math.Clamp(points[i][j], lower[i][j], upper[i][j]);
        }

        RowBlock[] blocks = [.. MatrixRows.ToBlocks(points).Blocks.Zip(
            sample.Blocks, (block, source) => new RowBlock(block.Values, source.Weights, block.Count, hasMissing: false))];
        var data = fitter.Data with { Rows = sample with { Blocks = blocks, HasMissing = false }, IsStreamed = false };
        return new(data, fitter.Settings, new HashSet<long>(), fitter.Runner);
    }

    /// <summary>For each feature, the variance of a value spread evenly over a support of the median width, in working units.</summary>
    public static double[] MeasureBlur(Fitter fitter) => [.. Enumerable.Range(0, fitter.Sample.Dimensions).Select(j =>
    {
        double[] widths = [.. fitter.Sample.Blocks
            .SelectMany(block => Enumerable.Range(0, block.Count).Select(i => block.Knots!.Width(i, j))).Where(double.IsFinite).Order()];
        return widths.Length > 0 ? Math.Pow(Math.ScaleB(widths[widths.Length / 2], -fitter.Data.Units.LengthExponent), 2) / 12 : 0;
    })];

    private static (Matrix Lower, Matrix Upper) ReadCores(RowSet sample, WorkingUnits units)
    {
        Matrix lower = new((int)sample.Count, sample.Dimensions), upper = new(lower.Rows, lower.Columns);
        int row = 0;
        foreach (var block in sample.Blocks)
        {
            for (int i = 0; i < block.Count; i++, row++)
            {
                for (int j = 0; j < lower.Columns; j++)
                    (lower[row][j], upper[row][j]) = (block.Knots!.CoreLower(j)[i], block.Knots.CoreUpper(j)[i]);
            }
        }

        return (units.ToWorking(lower), units.ToWorking(upper));
    }

    /// <summary>NaN where the middle says little.</summary>
    private static Matrix FindMiddles(RowSet sample, Matrix lower, Matrix upper)
    {
        var middles = new Matrix(lower.Rows, lower.Columns);
        for (int j = 0; j < middles.Columns; j++)
        {
            // A block's values are the points of the cores that are nearest to one another. They span less than the precise values do.
            var values = sample.Gather(block => block.Values.Slice(j, 1));
            double widest = values is null ? 0 : 2 * (values.Quantile(1) - values.Quantile(0));
            for (int i = 0; i < middles.Rows; i++)
                middles[i][j] = upper[i][j] - lower[i][j] <= widest ? (lower[i][j] + upper[i][j]) / 2 : double.NaN;
        }

        return middles;
    }

    /// <summary>The mean absolute deviation of a feature's known values, or 0 if it has none.</summary>
    private static double Deviation(Matrix known, int feature)
    {
        double[] values = [.. Enumerable.Range(0, known.Rows).Select(i => known[i][feature]).Where(double.IsFinite).DefaultIfEmpty()];
        double mean = values.Average();
        return values.Average(value => Math.Abs(value - mean));
    }

    /// <summary>Fills each gap from the nearest donor that has the feature, or else with the origin.</summary>
    private static void Borrow(Matrix known, int row, int[] donors, double[] scales, Span<double> point)
    {
        double[] distances = new double[donors.Length];
        for (int k = 0; k < donors.Length; k++)
            distances[k] = RowMath.MeanDifference(known[row], known[donors[k]], scales);
        for (int j = 0; j < point.Length; j++)
        {
            if (!double.IsNaN(point[j]))
                continue;

            // Each row begins at another donor, so that rows with nothing to go by do not all get the same.
            (point[j], double least) = (0, double.PositiveInfinity);
            for (int step = 0; step < donors.Length; step++)
            {
                int k = (row + step) % donors.Length;
                if (distances[k] < least && known[donors[k]][j] is var value && !double.IsNaN(value))
                    (point[j], least) = (value, distances[k]);
            }
        }
    }
}
