using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>
/// Computes squared Euclidean distances, in the user's units, from the rows of a <see cref="ScoredBlock"/> to fixed points (points x
/// features), for the validity indices. A row with missing values gets the partial distance: the sum over its observed features, scaled up
/// to the full number of features. Every row must have at least one observed feature.
/// </summary>
internal sealed class BlockDistances(Matrix points)
{
    // Null unless the features are so many that blocks store them row by row.
    private readonly PointDistances? _pointDistances = ScoredBlock.StoresRows(points.Columns) ? new(points) : null;

    private readonly double[] _rowDistances = new double[points.Rows];
    private Matrix? _distances;

    /// <summary>Returns the squared distances (points x rows of the block). The next call overwrites the matrix.</summary>
    public Matrix Compute(ScoredBlock block)
    {
        var distances = _distances ??= new(points.Rows, block.Capacity);
        if (_pointDistances is null)
            ComputeByColumns(block, distances);
        else
            ComputeByRows(block, _pointDistances, distances);

        for (int i = 0; block.HasMissing && i < block.Count; i++)
        {
            for (int c = 0; c < points.Rows; c++)
                distances[c][i] *= (double)points.Columns / block.CountObserved(i);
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

    /// <summary>
    /// Computes the distances row by row. <see cref="PointDistances"/> gives them in a unit of its own, so they are multiplied by the
    /// square of that unit.
    /// </summary>
    private void ComputeByRows(ScoredBlock block, PointDistances pointDistances, Matrix distances)
    {
        for (int i = 0; i < block.Count; i++)
        {
            if (block.IsComplete(i))
                pointDistances.Compute<Squared>(block.Row(i).Row, _rowDistances);
            else
                pointDistances.ComputeObserved<Squared>(block.Row(i).Row, _rowDistances);
            for (int c = 0; c < points.Rows; c++)
                distances[c][i] = _rowDistances[c] * pointDistances.Unit * pointDistances.Unit;
        }
    }
}
