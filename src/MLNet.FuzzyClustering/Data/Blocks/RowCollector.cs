using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>
/// Builds the sample: it copies chosen rows, with new weights, into new blocks, which are dense or sparse like the blocks that the rows
/// come from.
/// </summary>
internal sealed class RowCollector(int dimensions)
{
    private readonly List<RowBlock> _blocks = [];
    private readonly List<int> _starts = [], _indices = [];
    private readonly List<float> _sparseValues = [];
    private Panel _values, _weights;
    private SideColumnPanel[] _sideColumns = [];
    private int _count;
    private bool _hasMissing;

    /// <summary>
    /// Copies one row of a block, with its side columns, and gives it a new row weight in working units. The source blocks must be all
    /// dense or all sparse.
    /// </summary>
    public void Add(RowBlock source, int row, float weight)
    {
        if (source is SparseBlock sparse)
            AddSparse(sparse.Values, row);
        else
            AddDense(source.AsDense().Values, row);
        if (_count == 0)
            (_weights, _sideColumns) = (Panel.Aligned(1), [.. source.SideColumns.Select(column => new SideColumnPanel(column.Layout))]);
        for (int k = 0; k < _sideColumns.Length; k++)
            _sideColumns[k].CopyRowFrom(source.SideColumns[k], row, _count);
        _weights[_count++, 0] = weight;
        if (_count == Panel.Height)
            Flush();
    }

    /// <summary>Completes the last block, and returns all the blocks.</summary>
    public IReadOnlyList<RowBlock> Finish()
    {
        if (_count > 0)
            Flush();
        return _blocks;
    }

    private void AddSparse(SparsePanel source, int row)
    {
        _starts.Add(_indices.Count);
        _indices.AddRange(source.IndicesOf(row));
        _sparseValues.AddRange(source.ValuesOf(row));
    }

    [MethodImpl(VectorKernel.HotLoop)]
    private void AddDense(Panel source, int row)
    {
        if (_count == 0)
            _values = Panel.Aligned(dimensions);
        Span<float> from = source.Values[row..], to = _values.Values[_count..];
        bool hasMissing = false;
        for (int at = 0, end = dimensions * Panel.Height; at < end; at += Panel.Height)
            hasMissing |= float.IsNaN(to[at] = from[at]);
        _hasMissing |= hasMissing;
    }

    private void Flush()
    {
        _blocks.Add(_starts.Count > 0
            ? new SparseBlock(new(dimensions, [.. _starts, _indices.Count], [.. _indices], [.. _sparseValues]), _weights, _sideColumns)
            : new DenseBlock(_values, _weights, _count, _hasMissing, _sideColumns));
        (_count, _hasMissing) = (0, false);
        _starts.Clear();
        _indices.Clear();
        _sparseValues.Clear();
    }
}
