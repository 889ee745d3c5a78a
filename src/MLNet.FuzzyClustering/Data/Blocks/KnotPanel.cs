using System.Numerics;
using MLNet.FuzzyClustering.Algorithms.FuzzyEM;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>The trapezoids of a block, laid out as a <see cref="Panel"/> with four columns for each feature.</summary>
/// <remarks>They stay doubles in the user's units. As floats, the knots of a narrow trapezoid would run together.</remarks>
internal sealed class KnotPanel(int features)
{
    public double[] Values { get; } = new double[checked(Knots.PerFeature * features * Panel.Height)];

    public static long Bytes(int features) => (long)Knots.PerFeature * features * Panel.Height * sizeof(double);

    public Span<double> CoreLower(int feature) => Column(feature, 1);

    public Span<double> CoreUpper(int feature) => Column(feature, 2);

    /// <summary>The width of a support.</summary>
    public double Width(int row, int feature) => Column(feature, 3)[row] - Column(feature, 0)[row];

    /// <summary>One feature of as many rows as a vector has lanes.</summary>
    public TrapezoidLanes Load(int firstRow, int feature)
    {
        int at = (Knots.PerFeature * feature * Panel.Height) + firstRow;
        return new(
            new Vector<double>(Values, at), new Vector<double>(Values, at + Panel.Height),
            new Vector<double>(Values, at + (2 * Panel.Height)), new Vector<double>(Values, at + (3 * Panel.Height)));
    }

    public void SetRow(int row, ReadOnlySpan<double> knots)
    {
        for (int k = 0; k < knots.Length; k++)
            Values[(k * Panel.Height) + row] = knots[k];
    }

    public void SetRow(int row, KnotPanel source, int sourceRow)
    {
        for (int at = 0; at < Values.Length; at += Panel.Height)
            Values[at + row] = source.Values[at + sourceRow];
    }

    public void CopyRow(int row, Span<double> knots)
    {
        for (int k = 0; k < knots.Length; k++)
            knots[k] = Values[(k * Panel.Height) + row];
    }

    private Span<double> Column(int feature, int knot) => Values.AsSpan(((Knots.PerFeature * feature) + knot) * Panel.Height, Panel.Height);
}
