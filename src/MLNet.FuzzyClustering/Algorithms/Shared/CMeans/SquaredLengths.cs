using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering.Algorithms.Shared.CMeans;

/// <summary>
/// Positive parameters that are squares of lengths. They keep a unit of their own, since in the user's they may not fit a double.
/// </summary>
/// <param name="Values">In the square of the unit.</param>
/// <param name="LengthExponent">The unit is 2 to this power, in the user's units.</param>
internal sealed record SquaredLengths(double[] Values, int LengthExponent)
{
    public static SquaredLengths Read(ModelReader reader, int count, string name) =>
        new(reader.ReadDoubles(count, OptionCheck.IsPositive, name), reader.ReadLengthExponent());

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(Values);
        writer.Write(LengthExponent);
    }

    public double[] InUserUnits() => In(0);

    /// <summary>In the square of a unit that is a power of two, and never 0 or infinite.</summary>
    public double[] InUnit(double unit) => Array.ConvertAll(In(Math.ILogB(unit)), value => Math.Clamp(value, 1e-300, 1e300));

    /// <summary>In working units, and within the range that a float can compute with.</summary>
    public double[] ToWorking(WorkingUnits units)
    {
        const double Least = WorkingUnits.ShortestLength * WorkingUnits.ShortestLength;
        return Array.ConvertAll(In(units.LengthExponent), value => Math.Clamp(value, Least, 1 / Least));
    }

    public SquaredLengths Select(int[] order) => this with { Values = Array.ConvertAll(order, c => Values[c]) };

    private double[] In(int exponent) => Array.ConvertAll(Values, value => Math.ScaleB(value, 2 * (LengthExponent - exponent)));
}
