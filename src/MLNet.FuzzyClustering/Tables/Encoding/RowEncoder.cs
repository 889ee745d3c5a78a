using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Encoding;

/// <summary>Turns the rows of one cursor into features. <see cref="TableFormula"/> states the same for ONNX.</summary>
internal sealed class RowEncoder
{
    /// <summary>A profile is flat if its deviation is below this share of its mean, where rounding would decide its shape.</summary>
    public const double FlatProfile = 1e-12;

    private readonly TableEncoding _encoding;
    private readonly (CellReader Reader, FeaturizedColumn[] Fields, bool IsWholeVector)[] _inputs;

    // The stored features of the current row, and for a sparse output their slots. The profile's positions are indices into these.
    private readonly double[] _values;
    private readonly int[] _slots, _profilePositions;
    private int _count, _profileCount;

    /// <param name="encoding">The fitted encoding.</param>
    /// <param name="row">The cursor.</param>
    /// <param name="inputs">The column of each of the <see cref="TableEncoding.UsedInputs"/>.</param>
    public RowEncoder(TableEncoding encoding, DataViewRow row, DataViewSchema.Column[] inputs)
    {
        _encoding = encoding;
        _inputs = [.. encoding.UsedInputs.Zip(
            inputs, (input, column) => (CellReader.Open(row, TableColumn.Create(column)), input.Fields, input.IsWholeVector))];
        (_values, _slots) = (new double[encoding.Width], encoding.IsSparse ? new int[encoding.Width] : []);
        _profilePositions = new int[encoding.Profile.Length];
    }

    /// <summary>Gets the features of the cursor's current row.</summary>
    public void Get<T>(ref VBuffer<T> features) where T : INumber<T>
    {
        // Only the features of the row before can be other than 0.
        _values.AsSpan(0, _count).Clear();
        (_count, _profileCount) = (0, 0);
        bool hasValue = _encoding.HasTickBox;
        foreach (var (reader, fields, isWholeVector) in _inputs)
            hasValue |= isWholeVector ? AddVector(fields[0], reader.ReadStored()) : AddFields(fields, reader);

        if (_profileCount > 0)
            StandardizeProfile();
        if (!hasValue)
        {
            _count = _values.Length;
            Array.Fill(_values, double.NaN);
        }

        var editor = VBufferEditor.Create(ref features, _values.Length, _count);
        TensorPrimitives.ConvertTruncating<double, T>(_values.AsSpan(0, _count), editor.Values);
        if (_count < _values.Length)
            _slots.AsSpan(0, _count).CopyTo(editor.Indices);
        features = editor.Commit();
    }

    /// <summary>Encodes each field of a column, and returns whether any that is used has a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool AddFields(FeaturizedColumn[] fields, CellReader reader)
    {
        reader.Read();
        bool hasValue = false, isText = reader.Texts.Length > 0;
        for (int j = 0; j < fields.Length; j++)
        {
            var (field, start) = (fields[j], _count);
            if (field.Number is { } scale)
            {
                double value = reader.Numbers[j];
                hasValue |= !double.IsNaN(value);
                if (field.Treatment == ColumnTreatment.Profile)
                    _profilePositions[_profileCount++] = _count;
                _values[_count++] = field.Treatment == ColumnTreatment.Profile ? value : scale.Apply(value);
            }

            if (field.CategorySlots is { } slots)
            {
                int index = isText ? slots.Find(reader.Texts[j].Span) : slots.Find(reader.Numbers[j]);
                hasValue |= isText ? index != CategorySlots.Blank : !double.IsNaN(reader.Numbers[j]);
                slots.Encode(index, _values.AsSpan(_count, slots.Count));
                _count += slots.Count;
            }

            for (int k = start; k < _count && _slots.Length > 0; k++)
                _slots[k] = field.FirstSlot + k - start;
        }

        return hasValue;
    }

    /// <summary>
    /// Scales a vector with blanks as if those were as large as its other values, so that the others are on the scale of a complete row's.
    /// </summary>
    /// <param name="values">The stored values. An infinite one becomes NaN.</param>
    /// <param name="length">The number of slots, with those that are not stored.</param>
    private static void ScaleIncomplete(Span<double> values, int length)
    {
        List<int> blanks = [];
        for (int k = 0; k < values.Length; k++)
        {
            if (!double.IsFinite(values[k]))
                blanks.Add(k);
        }

        foreach (int k in blanks)
            values[k] = 0;
        UnitLength.TryScale(values, values);
        TensorPrimitives.Multiply(values, Math.Sqrt(1 - ((double)blanks.Count / length)), values);
        foreach (int k in blanks)
            values[k] = double.NaN;
    }

    /// <summary>Adds a vector as a whole, and returns whether it has any value.</summary>
    private bool AddVector(FeaturizedColumn column, FeatureRow vector)
    {
        var values = _values.AsSpan(_count, _encoding.IsSparse ? vector.Values.Length : vector.Length);
        if (values.Length == vector.Values.Length)
            vector.Values.CopyTo(values);
        else
            vector.ToDense(values);
        for (int k = 0; k < values.Length && _encoding.IsSparse; k++)
            _slots[_count + k] = column.FirstSlot + vector.IndexAt(k);

        if (column.Treatment == ColumnTreatment.UnitLength && !UnitLength.TryScale(values, values))
            ScaleIncomplete(values, vector.Length);
        TensorPrimitives.Multiply(values, column.Weight, values);
        _count += values.Length;
        return !vector.IsDense || !TensorPrimitives.IsNaNAll<double>(values);
    }

    /// <summary>
    /// Replaces the profile's values by their standard scores among the finite ones, of which a shape needs at least two.
    /// </summary>
    private void StandardizeProfile()
    {
        double count = 0, sum = 0, sumOfSquares = 0;
        foreach (int position in _profilePositions)
        {
            if (double.IsFinite(_values[position]))
                (count, sum) = (count + 1, sum + _values[position]);
        }

        double mean = sum / count;
        foreach (int position in _profilePositions)
            sumOfSquares += double.IsFinite(_values[position]) ? (_values[position] - mean) * (_values[position] - mean) : 0;
        double deviation = Math.Sqrt(sumOfSquares / count);
        for (int k = 0; k < _profilePositions.Length; k++)
        {
            ref double value = ref _values[_profilePositions[k]];
            double score = count < 2 || !double.IsFinite(value) ? double.NaN
                : deviation > FlatProfile * Math.Abs(mean) ? (value - mean) / deviation
                : 0;
            value = _encoding.Profile[k].Number!.Apply(score);
        }
    }
}
