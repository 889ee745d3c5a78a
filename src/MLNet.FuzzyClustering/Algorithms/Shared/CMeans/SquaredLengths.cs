using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering.Algorithms.Shared.CMeans;

/// <summary>
/// Positive model parameters that are squared lengths, such as the λ of entropy c-means. They are stored with their own unit, because in
/// the user's units they may not fit a double.
/// </summary>
/// <param name="Values">The parameters, in the square of the unit of length.</param>
/// <param name="LengthExponent">The unit of length is 2 to this power, in the user's units.</param>
internal sealed record SquaredLengths(double[] Values, int LengthExponent)
{
    public static SquaredLengths Read(ModelReader reader, int count, string name) =>
        new(reader.ReadDoubles(count, OptionCheck.IsPositive, name), reader.ReadLengthExponent());

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(Values);
        writer.Write(LengthExponent);
    }

    public double[] InUserUnits() => InPowerOfTwoUnit(0);

    /// <summary>
    /// Returns the values in the square of another unit of length, which must be a power of two. They are clamped so that none is 0 or
    /// infinite.
    /// </summary>
    public double[] InUnit(double unit) =>
        Array.ConvertAll(InPowerOfTwoUnit(Math.ILogB(unit)), value => Math.Clamp(value, 1e-300, 1e300));

    /// <summary>Returns the values in squared working units, clamped to the range that a float can compute with.</summary>
    public double[] ToWorking(WorkingUnits units)
    {
        const double Least = WorkingUnits.ShortestLength * WorkingUnits.ShortestLength;
        return Array.ConvertAll(InPowerOfTwoUnit(units.LengthExponent), value => Math.Clamp(value, Least, 1 / Least));
    }

    /// <summary>Returns the values in a new order, in which value i is the present value <c>order[i]</c>.</summary>
    public SquaredLengths Select(int[] order) => this with { Values = Array.ConvertAll(order, c => Values[c]) };

    private double[] InPowerOfTwoUnit(int exponent) =>
        Array.ConvertAll(Values, value => Math.ScaleB(value, 2 * (LengthExponent - exponent)));
}
