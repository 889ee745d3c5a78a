using System.Numerics;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>Views the side column of a block as trapezoids: four columns of knots for each feature, in the user's units.</summary>
/// <remarks>The knots need the precision of a double. As floats, the knots of a narrow trapezoid would round to the same value.</remarks>
internal readonly struct KnotPanel(SideColumnPanel panel)
{
    public static KnotPanel Of(RowBlock block) => new(block.GetSideColumn(KnotColumns.Name));

    public Span<double> CoreLower(int feature) => Column(feature, 1);

    public Span<double> CoreUpper(int feature) => Column(feature, 2);

    /// <summary>The width of a trapezoid's support.</summary>
    public double Width(int row, int feature) => Column(feature, 3)[row] - Column(feature, 0)[row];

    /// <summary>Loads one feature's trapezoids from consecutive rows, one in each lane.</summary>
    public TrapezoidLanes Load(int firstRow, int feature)
    {
        double[] values = panel.Values;
        int at = (Knots.PerFeature * feature * Panel.Height) + firstRow;
        return new(
            new Vector<double>(values, at), new Vector<double>(values, at + Panel.Height),
            new Vector<double>(values, at + (2 * Panel.Height)), new Vector<double>(values, at + (3 * Panel.Height)));
    }

    /// <summary>
    /// Returns one knot of a feature for all rows. Knots 0 and 3 are the ends of the support, and 1 and 2 are the ends of the core.
    /// </summary>
    private Span<double> Column(int feature, int knot) => panel.Column((Knots.PerFeature * feature) + knot);
}
