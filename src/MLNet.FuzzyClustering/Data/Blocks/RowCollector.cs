using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>Copies chosen rows, with new weights, into blocks of the layout that they come from.</summary>
internal sealed class RowCollector(int dimensions)
{
    private readonly List<RowBlock> _blocks = [];
    private readonly List<int> _starts = [], _indices = [];
    private readonly List<float> _sparseValues = [];
    private Panel _values, _weights;
    private KnotPanel? _knots;
    private int _count;
    private bool _hasMissing;

    public void Add(RowBlock source, int row, float weight)
    {
        if (source.Sparse is { } sparse)
            AddSparse(sparse, row);
        else
            AddDense(source, row);
        if (_count == 0)
            _weights = Panel.Aligned(1);
        _weights[_count++, 0] = weight;
        if (_count == Panel.Height)
            Flush();
    }

    public RowSet Finish()
    {
        if (_count > 0)
            Flush();
        long? sparseValues = _blocks is [{ Sparse: not null }, ..] ? _blocks.Sum(block => (long)block.StoredValues.Length) : null;
        return new(_blocks, _blocks.Sum(block => (long)block.Count), dimensions, _blocks.Any(block => block.HasMissing), sparseValues);
    }

    private void AddSparse(SparsePanel source, int row)
    {
        _starts.Add(_indices.Count);
        _indices.AddRange(source.IndicesOf(row));
        _sparseValues.AddRange(source.ValuesOf(row));
    }

    private void AddDense(RowBlock source, int row)
    {
        if (_count == 0)
            (_values, _knots) = (Panel.Aligned(dimensions), source.Knots is null ? null : new(dimensions));
        _knots?.SetRow(_count, source.Knots!, row);
        for (int j = 0; j < dimensions; j++)
            _hasMissing |= float.IsNaN(_values[_count, j] = source.Values[row, j]);
    }

    private void Flush()
    {
        _blocks.Add(_starts.Count > 0
            ? new(new SparsePanel(dimensions, [.. _starts, _indices.Count], [.. _indices], [.. _sparseValues]), _weights)
            : new(_values, _weights, _count, _hasMissing) { Knots = _knots });
        (_count, _hasMissing) = (0, false);
        _starts.Clear();
        _indices.Clear();
        _sparseValues.Clear();
    }
}
