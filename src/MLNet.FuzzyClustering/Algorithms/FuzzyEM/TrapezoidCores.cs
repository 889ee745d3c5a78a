using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>
/// The cores of the sample's trapezoids (the ranges of their fully possible values), and the midpoints of those that are narrow enough for
/// a midpoint to be informative. Fuzzy EM uses them to impute rows for seeding, and for its warnings.
/// </summary>
internal sealed class TrapezoidCores
{
    // A core is narrow if it is at most twice as wide as either the range of the rows or this quantile of the cores' widths. The quantile
    // lets the narrowest cores count however little the rows differ, so that two adjacent bins have midpoints.
    private const double NarrowQuantile = 0.05;

    // Wider cores are left out of that quantile, which keeps the square of a midpoint within the range of a float.
    private const double LargestWidth = 1L << 40;

    private readonly bool[] _hasWidth;

    /// <summary>
    /// Reads the cores from the sample's knots. For each feature, it then finds the greatest width at which a core counts as narrow, and
    /// from that the midpoints and the <see cref="Window"/>.
    /// </summary>
    public TrapezoidCores(HeldRows sample, WorkingUnits units)
    {
        Matrix lower = new((int)sample.Count, sample.Dimensions), upper = new(lower.Rows, lower.Columns), window = new(2, lower.Columns);
        _hasWidth = new bool[sample.Dimensions];
        int row = 0;
        foreach (var block in sample.Blocks)
        {
            var knots = KnotPanel.Of(block);
            for (int i = 0; i < block.Count; i++, row++)
            {
                for (int j = 0; j < lower.Columns; j++)
                {
                    (lower[row][j], upper[row][j]) = (knots.CoreLower(j)[i], knots.CoreUpper(j)[i]);
                    _hasWidth[j] |= knots.Width(i, j) > 0 && !Knots.IsMissing(lower[row][j], upper[row][j]);
                }
            }
        }

        (Lower, Upper, Midpoints) = (units.ToWorking(lower), units.ToWorking(upper), new(lower.Rows, lower.Columns));
        for (int j = 0; j < lower.Columns; j++)
        {
            // A block's features are the points of the cores that lie nearest to one another, so they span less than the precise values do.
            var values = sample.CollectValues(block => block.GetFeature(j));
            var (least, most) = (values?.Quantile(0) ?? 0, values?.Quantile(1) ?? 0);
            double[] widths = [.. Rows.Select(i => Upper[i][j] - Lower[i][j]).Where(width => width < LargestWidth)
                .Order().DefaultIfEmpty()];
            double narrowLimit = 2 * Math.Max(most - least, widths[(int)(NarrowQuantile * widths.Length)]);
            (window[0][j], window[1][j]) = (least - narrowLimit, most + narrowLimit);
            foreach (int i in Rows)
            {
                Midpoints[i][j] = Upper[i][j] - Lower[i][j] <= narrowLimit ? (Lower[i][j] + Upper[i][j]) / 2 : double.NaN;
                HasCensoredValues |= double.IsNaN(Midpoints[i][j]) && !Knots.IsMissing(Lower[i][j], Upper[i][j]);
            }
        }

        Window = units.ToUserUnits(window);
        foreach (ref double end in Window.Values.AsSpan())
            end = Math.Clamp(end, double.MinValue, double.MaxValue);
    }

    /// <summary>The lower ends of the cores (sample rows x features), in working units.</summary>
    public Matrix Lower { get; }

    /// <summary>The upper ends of the cores (sample rows x features), in working units.</summary>
    public Matrix Upper { get; }

    /// <summary>
    /// The midpoints of the narrow cores (sample rows x features), in working units. A core that is missing, one-sided, or wider than all
    /// the data has NaN.
    /// </summary>
    public Matrix Midpoints { get; }

    /// <summary>
    /// A lower and an upper bound for each feature (2 x features), in the user's units, between which all the narrow cores lie. An end of a
    /// core that lies beyond them is treated as infinite.
    /// </summary>
    public Matrix Window { get; }

    /// <summary>Whether some core is one-sided or too wide for a midpoint, without being missing.</summary>
    public bool HasCensoredValues { get; }

    private IEnumerable<int> Rows => Enumerable.Range(0, Lower.Rows);

    /// <summary>
    /// Returns the mean absolute deviation of a feature in working units, which may be 0. A narrow core counts with its midpoint, and any
    /// other core that is not missing with its point nearest to the origin, which is usually its limit.
    /// </summary>
    public double MeanAbsoluteDeviation(int feature)
    {
        double Point(int i) => !double.IsNaN(Midpoints[i][feature]) ? Midpoints[i][feature]
            : Knots.IsMissing(Lower[i][feature], Upper[i][feature]) ? double.NaN
            : Math.Clamp(0, Lower[i][feature], Upper[i][feature]);
        double[] values = [.. Rows.Select(Point).Where(double.IsFinite).DefaultIfEmpty()];
        double mean = values.Average();
        return values.Average(value => Math.Abs(value - mean));
    }

    /// <summary>Whether each of a feature's values in the sample is precise or missing.</summary>
    public bool IsPrecise(int feature) => !_hasWidth[feature];

    /// <summary>Whether the rows say only on which side of a single limit a feature lies. Such a feature has no scale.</summary>
    public bool IsThreshold(int feature) => Rows.All(i => double.IsNaN(Midpoints[i][feature]))
        && Rows.SelectMany(i => new[] { Lower[i][feature], Upper[i][feature] }).Where(double.IsFinite).Distinct().Count() == 1;
}
