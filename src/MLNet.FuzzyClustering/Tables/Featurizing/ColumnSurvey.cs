using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Featurizing;

/// <summary>What one reading of the training rows shows of one column: each of its fields, and a numeric vector as a whole.</summary>
internal sealed class ColumnSurvey
{
    // A vector is sparse if it has at least this many slots, of which at most this share is not 0.
    private const int NarrowestSparseVector = 100;
    private const double LargestSparseDensity = 0.1;

    private readonly bool _isNumericVector;
    private long _rows, _nonzeros;

    public ColumnSurvey(TableColumn column, TableFeaturizingOptions options, int sampleSize)
    {
        (Column, _isNumericVector) = (column, column is { IsVector: true, Type: CellType.Number });
        Requested = options.TreatmentOf(column.Name, column.Name);
        bool isWhole = _isNumericVector && (Requested is ColumnTreatment.Unchanged or ColumnTreatment.UnitLength
            || (Requested == ColumnTreatment.Auto && !options.StandardizeRows && column.Width > TableColumn.MostFieldsSummarized));
        Fields = isWhole || (Requested == ColumnTreatment.LeftOut && column.IsVector)
            ? []
            : [.. Enumerable.Range(0, column.Width).Select(index => new FieldSurvey(column, index, options, sampleSize))];
    }

    public TableColumn Column { get; }

    /// <summary>The treatment that the options set for the whole column, or <see cref="ColumnTreatment.Auto"/>.</summary>
    public ColumnTreatment Requested { get; }

    /// <summary>The survey of each field. It is empty for a vector that can only be treated as a whole.</summary>
    public FieldSurvey[] Fields { get; }

    public UnitLengthCheck Lengths { get; } = new();

    public bool IsSparse => Column.Width >= NarrowestSparseVector && _nonzeros <= LargestSparseDensity * _rows * Column.Width;

    /// <summary>Reads the column's cells of the cursor's current row into the last row of a batch.</summary>
    /// <param name="reader">The column's reader.</param>
    /// <param name="batch">The batch, from which the fields later take in their cells.</param>
    /// <param name="firstField">The index among the batch's fields of the column's first.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(CellReader reader, CellBatch batch, int firstField)
    {
        if (Fields.Length == 0)
        {
            AddVector(reader.ReadStored().Values);
            return;
        }

        reader.Read();
        batch.Copy(reader, firstField);
        if (_isNumericVector)
            AddVector(reader.Numbers);
    }

    private void AddVector(ReadOnlySpan<double> values)
    {
        (_rows, _nonzeros) = (_rows + 1, _nonzeros + values.Length - values.Count(0.0));
        Lengths.Add(TensorPrimitives.SumOfSquares(values));
    }
}

/// <summary>Tells whether vectors have a length of 1, as embeddings and normalized word counts do.</summary>
internal sealed class UnitLengthCheck
{
    // The tolerance on the squared length allows for values that were rounded to two or three decimals.
    private const double Tolerance = 0.03, LeastShare = 0.99;

    private long _vectors, _unitVectors;

    /// <summary>Whether nearly all the vectors that are complete and not zero have a length of 1.</summary>
    public bool AreUnitLength => _vectors > 1 && _unitVectors >= LeastShare * _vectors;

    public void Add(double squaredLength)
    {
        if (squaredLength > 0)
            (_vectors, _unitVectors) = (_vectors + 1, _unitVectors + (Math.Abs(squaredLength - 1) <= Tolerance ? 1 : 0));
    }
}
