using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>The cores of a sample's trapezoids in working units, and which of them are narrow enough to have a telling middle.</summary>
internal sealed class Cores
{
    // The narrowest cores, but for this share, count as narrow however little the rows differ. So two adjacent bins have middles.
    private const double NarrowShare = 0.05;

    // Keeps the square of a middle within a float.
    private const double Widest = 1L << 40;

    private readonly bool[] _hasWidth;

    public Cores(HeldRows sample, WorkingUnits units)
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

        (Lower, Upper, Middles) = (units.ToWorking(lower), units.ToWorking(upper), new(lower.Rows, lower.Columns));
        for (int j = 0; j < lower.Columns; j++)
        {
            // A block's values are the points of the cores that are nearest to one another. They span less than the precise values do.
            var values = sample.Gather(block => block.GetFeature(j));
            var (least, most) = (values?.Quantile(0) ?? 0, values?.Quantile(1) ?? 0);
            double[] widths = [.. Rows.Select(i => Upper[i][j] - Lower[i][j]).Where(width => width < Widest).Order().DefaultIfEmpty()];
            double widest = 2 * Math.Max(most - least, widths[(int)(NarrowShare * widths.Length)]);
            (window[0][j], window[1][j]) = (least - widest, most + widest);
            foreach (int i in Rows)
            {
                Middles[i][j] = Upper[i][j] - Lower[i][j] <= widest ? (Lower[i][j] + Upper[i][j]) / 2 : double.NaN;
                HasLimits |= double.IsNaN(Middles[i][j]) && !Knots.IsMissing(Lower[i][j], Upper[i][j]);
            }
        }

        Window = units.ToOriginal(window);
        foreach (ref double end in Window.Values.AsSpan())
            end = Math.Clamp(end, double.MinValue, double.MaxValue);
    }

    public Matrix Lower { get; }

    public Matrix Upper { get; }

    /// <summary>NaN for a core that is missing, one-sided, or wider than all the data.</summary>
    public Matrix Middles { get; }

    /// <summary>Two rows in the user's units, between which lie all the narrow cores. An end beyond them is as good as infinite.</summary>
    public Matrix Window { get; }

    /// <summary>Whether some core that is not missing has no telling middle.</summary>
    public bool HasLimits { get; }

    private IEnumerable<int> Rows => Enumerable.Range(0, Lower.Rows);

    /// <summary>The mean absolute deviation of a feature's middles, and of the limits of its other cores. It may be 0.</summary>
    public double Deviation(int feature)
    {
        double Point(int i) => !double.IsNaN(Middles[i][feature]) ? Middles[i][feature]
            : Knots.IsMissing(Lower[i][feature], Upper[i][feature]) ? double.NaN
            : Math.Clamp(0, Lower[i][feature], Upper[i][feature]);
        double[] values = [.. Rows.Select(Point).Where(double.IsFinite).DefaultIfEmpty()];
        double mean = values.Average();
        return values.Average(value => Math.Abs(value - mean));
    }

    /// <summary>Whether each of a feature's values is a point, or missing.</summary>
    public bool IsPrecise(int feature) => !_hasWidth[feature];

    /// <summary>Whether the rows say only on which side of one limit a feature lies. That gives it no scale.</summary>
    public bool IsThreshold(int feature) => Rows.All(i => double.IsNaN(Middles[i][feature]))
        && Rows.SelectMany(i => new[] { Lower[i][feature], Upper[i][feature] }).Where(double.IsFinite).Distinct().Count() == 1;
}
