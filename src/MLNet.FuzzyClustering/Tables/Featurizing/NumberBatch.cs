namespace MLNet.FuzzyClustering.Tables.Featurizing;

/// <summary>The numbers of some rows, stored field by field, so that each field's survey takes in its values in one tight loop.</summary>
internal sealed class NumberBatch
{
    // The number of values is small enough for a processor's cache, and large enough to pay for handing the batch to another thread.
    private const int TargetValues = 1 << 16;

    private readonly double[] _values, _weights, _priorities;
    private int _count;

    public NumberBatch(int fields)
    {
        // The number of rows is odd, so that the fields of one row do not compete for the same lines of the cache.
        int rows = Math.Clamp(TargetValues / Math.Max(fields, 1), 16, 4000) | 1;
        (_values, _weights, _priorities) = (new double[fields * rows], new double[rows], new double[rows]);
    }

    public bool IsFull => _count == _weights.Length;

    public double LastWeight => _weights[_count - 1];

    public void Clear() => _count = 0;

    public void AddRow(double weight, double priority) => (_weights[_count], _priorities[_count], _count) = (weight, priority, _count + 1);

    public void SetInLastRow(int field, double value) => _values[(field * _weights.Length) + _count - 1] = value;

    /// <summary>Hands each field's values to its survey.</summary>
    public void AddTo(FieldSurvey[] fields)
    {
        for (int j = 0; j < fields.Length; j++)
            fields[j].Add(_values.AsSpan(j * _weights.Length, _count), _weights, _priorities);
    }
}
