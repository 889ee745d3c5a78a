using System.Numerics;
using Microsoft.ML;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>Returns all the features of the cursor's current row. The span is valid until the next call.</summary>
internal delegate ReadOnlySpan<double> FeatureReader();

/// <summary>Returns the features of the cursor's current row, which may be sparse. The row is valid until the next call.</summary>
internal delegate FeatureRow FeatureRowReader();

/// <summary>
/// Creates readers that return a column's values as doubles, whatever its own type. The column must have passed the checks of
/// <see cref="InputColumns"/>.
/// </summary>
internal static class ColumnReaders
{
    /// <summary>
    /// Creates a reader for a vector column. A row of the wrong length throws, unless <paramref name="onWrongLength"/> is given: that
    /// callback then receives the length, and the row is read as all NaN. An empty vector is always read as all NaN.
    /// </summary>
    public static FeatureReader Features(
        DataViewRow row, DataViewSchema.Column column, string role = InputColumns.FeatureRole, Action<int>? onWrongLength = null) =>
        new VectorReader(row, column, role, onWrongLength).ReadDense;

    /// <summary>Wraps a reader so that each row passes through <see cref="ToDirection"/>.</summary>
    public static FeatureRowReader Directions(FeatureRowReader read, int dimensions)
    {
        double[] direction = new double[dimensions];
        return () => ToDirection(read(), direction);
    }

    /// <summary>
    /// Scales a row to a length of 1, writing its values into the buffer. A row of zeros is returned as an empty row, and a row that is not
    /// finite is returned unchanged.
    /// </summary>
    public static FeatureRow ToDirection(FeatureRow row, Span<double> buffer) =>
        UnitLength.TryScale(row.Values, buffer) ? row.With(buffer) : RowMath.AreFinite(row.Values) ? default : row;

    /// <summary>Creates a reader for a weight column, which throws for a weight that is negative or not finite.</summary>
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

    /// <summary>Creates a reader for a scalar column of any numeric type.</summary>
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
