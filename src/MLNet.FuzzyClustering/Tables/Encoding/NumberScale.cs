using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering.Tables.Encoding;

/// <summary>Maps a number to one feature: an optional logarithm, then a shift and a scale, and then a clip.</summary>
/// <param name="LogUnit">If it is above 0, x first becomes ±ln(1 + |x| / LogUnit), with the sign of x.</param>
/// <param name="Offset">The value that becomes 0, after any logarithm.</param>
/// <param name="Factor">What the difference from the offset is multiplied by. It includes the column's weight.</param>
/// <param name="Limit">The largest magnitude of the feature, which is infinite if nothing is clipped.</param>
/// <param name="Fill">The feature for a blank, which is NaN if blanks stay missing.</param>
internal sealed record NumberScale(double LogUnit, double Offset, double Factor, double Limit, double Fill)
{
    public static double Log(double value, double unit) => double.CopySign(Math.Log(1 + (Math.Abs(value) / unit)), value);

    /// <summary>States <see cref="Apply"/> for ONNX, on a matrix with a column for each of the scales.</summary>
    public static Formula Export(NumberScale[] scales, Formula values)
    {
        Formula Each(Func<NumberScale, double> field) => Array.ConvertAll(scales, scale => field(scale));
        var transformed = values;
        if (scales.Any(scale => scale.LogUnit > 0))
        {
            var size = (1 + (values.Abs() / Each(scale => scale.LogUnit > 0 ? scale.LogUnit : 1))).Log();
            transformed = Formula.If(Each(scale => scale.LogUnit) > 0, Formula.If(values < 0, 0 - size, size), values);
        }

        var scaled = (transformed - Each(scale => scale.Offset)) * Each(scale => scale.Factor);
        var (lowest, highest) = (Each(scale => -scale.Limit), Each(scale => scale.Limit));
        var clipped = Formula.If(scaled > highest, highest, Formula.If(scaled < lowest, lowest, scaled));
        var isBlankInfinity = (values.Abs() > double.MaxValue) & (highest < double.PositiveInfinity);
        var fill = Each(scale => scale.Fill);
        return Formula.If(values.Abs() > -1, Formula.If(isBlankInfinity, fill, clipped), fill);
    }

    public static NumberScale Read(ModelReader reader) => new(
        reader.ReadDouble(unit => unit >= 0 && double.IsFinite(unit), "logarithm"), reader.ReadDouble(double.IsFinite, "offset"),
        reader.ReadDouble(factor => factor > 0 && double.IsFinite(factor), "scale"), reader.ReadDouble(limit => limit > 0, "limit"),
        reader.ReadDouble());

    /// <summary>Returns the feature for a value. An infinite value is a blank, unless nothing is clipped: it then stays infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Apply(double value)
    {
        if (!double.IsFinite(value))
            return double.IsNaN(value) || double.IsFinite(Limit) ? Fill : value;
        double scaled = ((LogUnit > 0 ? Log(value, LogUnit) : value) - Offset) * Factor;
        return Math.Abs(scaled) > Limit ? double.CopySign(Limit, scaled) : scaled;
    }

    /// <summary>Returns the value in the column's own units that gives a feature.</summary>
    public double Invert(double feature)
    {
        double value = (feature / Factor) + Offset;
        return LogUnit > 0 ? double.CopySign(LogUnit * (Math.Exp(Math.Abs(value)) - 1), value) : value;
    }

    public void Write(BinaryWriter writer) => writer.WriteDoubles([LogUnit, Offset, Factor, Limit, Fill]);
}
