using System.Numerics;
using Microsoft.ML;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>Gives the current row's features. The span is valid until the next call.</summary>
internal delegate ReadOnlySpan<double> FeatureReader();

/// <summary>The same for a row that may come without its zeros.</summary>
internal delegate FeatureRow StoredFeatureReader();

/// <summary>Reads columns that <see cref="InputColumns"/> has accepted as doubles, whatever their own type.</summary>
internal static class ColumnReaders
{
    /// <summary>A wrong length is an error, unless <paramref name="onWrongLength"/> hears of it: then it is NaN.</summary>
    public static FeatureReader Features(
        DataViewRow row, DataViewSchema.Column column, string role = InputColumns.FeatureRole, Action<int>? onWrongLength = null) =>
        new VectorReader(row, column, role, onWrongLength).ReadDense;

    /// <summary>Scales each row to a length of 1. A row of zeros comes out empty, and one that is not finite as it is.</summary>
    public static StoredFeatureReader Directions(StoredFeatureReader read, int dimensions)
    {
        double[] direction = new double[dimensions];
        return () => ToDirection(read(), direction);
    }

    /// <inheritdoc cref="Directions"/>
    public static FeatureRow ToDirection(FeatureRow row, Span<double> room) =>
        UnitLength.TryScale(row.Values, room) ? row.With(room) : RowMath.AreFinite(row.Values) ? default : row;

    /// <summary>Reads a number, and refuses one that is negative or not finite.</summary>
    public static Func<double> Weights(DataViewRow row, DataViewSchema.Column column)
    {
        var read = Number(row, column);
        return () => read() is var weight && weight >= 0 && double.IsFinite(weight)
            ? weight
            : throw Errors.InvalidOperation(
                DiagnosticCode.InvalidValue,
                $"Row {row.Position} (counted from 0) has {MessageFormat.Number(weight)} in the weight column "
                + $"'{column.Name}'. A weight must be finite and not negative: correct it, or set it to 0 to leave the row out.");
    }

    private static Func<double> Number(DataViewRow row, DataViewSchema.Column column) => Type.GetTypeCode(column.Type.RawType) switch
    {
        TypeCode.Single => Number<float>(row, column),
        TypeCode.Double => Number<double>(row, column),
        TypeCode.SByte => Number<sbyte>(row, column),
        TypeCode.Byte => Number<byte>(row, column),
        TypeCode.Int16 => Number<short>(row, column),
        TypeCode.UInt16 => Number<ushort>(row, column),
        TypeCode.Int32 => Number<int>(row, column),
        TypeCode.UInt32 => Number<uint>(row, column),
        TypeCode.Int64 => Number<long>(row, column),
        _ => Number<ulong>(row, column),
    };

    private static Func<double> Number<T>(DataViewRow row, DataViewSchema.Column column) where T : struct, INumber<T>
    {
        var getter = row.GetGetter<T>(column);
        return () =>
        {
            T value = default;
            getter(ref value);
            return double.CreateTruncating(value);
        };
    }
}
