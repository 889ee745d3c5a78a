using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>Squared distances from the rows of a block to fixed points. Where values are missing they are partial distances.</summary>
internal sealed class BlockDistances(Matrix points)
{
    private readonly PointDistances? _fromRow = ScoredBlock.StoresRows(points.Columns) ? new(points) : null;
    private readonly double[] _ofRow = new double[points.Rows];
    private Matrix? _distances;

    /// <summary>A row for each point, and a column for each row of the block. The next call overwrites it.</summary>
    public Matrix Compute(ScoredBlock block)
    {
        var distances = _distances ??= new(points.Rows, block.Height);
        if (_fromRow is null)
            ComputeByColumns(block, distances);
        else
            ComputeByRows(block, _fromRow, distances);

        for (int i = 0; block.HasMissing && i < block.Count; i++)
        {
            for (int c = 0; c < points.Rows; c++)
                distances[c][i] *= (double)points.Columns / block.Observed(i);
        }

        return distances;
    }

    private void ComputeByColumns(ScoredBlock block, Matrix distances)
    {
        Array.Clear(distances.Values);
        for (int c = 0; c < points.Rows; c++)
        {
            for (int j = 0; j < points.Columns; j++)
                RowMath.AddSquaredDifferences(distances[c][..block.Count], block.Feature(j), points[c][j]);
        }
    }

    private void ComputeByRows(ScoredBlock block, PointDistances fromRow, Matrix distances)
    {
        for (int i = 0; i < block.Count; i++)
        {
            if (block.IsComplete(i))
                fromRow.Compute<Squared>(block.Row(i).Row, _ofRow);
            else
                fromRow.ComputeObserved<Squared>(block.Row(i).Row, _ofRow);
            for (int c = 0; c < points.Rows; c++)
                distances[c][i] = _ofRow[c] * fromRow.Unit * fromRow.Unit;
        }
    }
}
