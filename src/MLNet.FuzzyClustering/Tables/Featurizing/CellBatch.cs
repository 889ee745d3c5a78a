using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Featurizing;

/// <summary>The cells of some rows, stored field by field, so that each field's survey can take in its own on any thread.</summary>
internal sealed class CellBatch
{
    // The number of cells is small enough for a processor's cache, and large enough to pay for handing the batch to other threads.
    private const int TargetCells = 1 << 16;

    private readonly FieldSurvey[] _fields;
    private readonly double[] _weights, _priorities;

    // Each field has its cells in one of these, and an empty array in the other.
    private readonly double[][] _numbers;
    private readonly ReadOnlyMemory<char>[][] _texts;
    private int _count;

    public CellBatch(FieldSurvey[] fields)
    {
        int rows = Math.Clamp(TargetCells / Math.Max(fields.Length, 1), 16, 4000);
        (_fields, _weights, _priorities) = (fields, new double[rows], new double[rows]);
        _numbers = Array.ConvertAll(fields, field => field.Column.Type == CellType.Text ? [] : new double[rows]);
        _texts = Array.ConvertAll(fields, field => field.Column.Type == CellType.Text ? new ReadOnlyMemory<char>[rows] : []);
    }

    public bool IsFull => _count == _weights.Length;

    public void Clear() => _count = 0;

    public void AddRow(double weight, double priority) => (_weights[_count], _priorities[_count], _count) = (weight, priority, _count + 1);

    /// <summary>Copies the cells that a reader holds to the last row, starting at the field with this index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Copy(CellReader reader, int firstField)
    {
        for (int j = 0; j < reader.Numbers.Length; j++)
            _numbers[firstField + j][_count - 1] = reader.Numbers[j];
        for (int j = 0; j < reader.Texts.Length; j++)
            _texts[firstField + j][_count - 1] = reader.Texts[j];
    }

    /// <summary>Hands each field's cells to its survey.</summary>
    public void AddToSurveys() => Parallel.For(0, _fields.Length, j =>
    {
        if (_texts[j] is [])
            _fields[j].Add(_numbers[j].AsSpan(0, _count), _weights, _priorities);
        else
            _fields[j].Add(_texts[j].AsSpan(0, _count), _weights);
    });
}
