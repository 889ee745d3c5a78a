using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>
/// Up to <see cref="Panel.Height"/> rows in working units (see <see cref="WorkingUnits"/>). A missing value is NaN. The rows
/// past <see cref="Count"/> are zeros of weight 0, so kernels need no tail loop.
/// </summary>
internal sealed class RowBlock
{
    /// <summary>The weights of every full block of unweighted rows.</summary>
    public static readonly Panel UnitWeights = CreateUnitWeights();

    // Features / features observed, for each row. Null when no value is missing.
    private readonly float[]? _completion;

    public RowBlock(Panel values, Panel weights, int count, bool hasMissing)
    {
        (Values, Weights, Count) = (values, weights, count);
        if (!hasMissing)
            return;

        _completion = new float[Panel.Height];
        for (int j = 0; j < values.Columns; j++)
        {
            var column = values.Column(j);
            for (int i = 0; i < column.Length; i++)
                _completion[i] += float.IsNaN(column[i]) ? 0 : 1;
        }

        for (int i = 0; i < _completion.Length; i++)
            _completion[i] = values.Columns / _completion[i];
    }

    public RowBlock(SparsePanel values, Panel weights) => (Sparse, Weights, Count) = (values, weights, values.Rows);

    /// <summary>One column for each feature, or none in a sparse block.</summary>
    public Panel Values { get; }

    /// <summary>Takes the place of <see cref="Values"/>, only for a trainer whose <see cref="RowRules"/> allow it.</summary>
    public SparsePanel? Sparse { get; }

    /// <summary>The values in the layout that the block has.</summary>
    public Span<float> StoredValues => Sparse is null ? Values.Values : Sparse.Values;

    public long Bytes => (Sparse?.Bytes ?? (long)sizeof(float) * Values.Values.Length)
        + (Weights.Values == UnitWeights.Values ? 0 : sizeof(float) * Panel.Height) + (Knots is null ? 0 : KnotPanel.Bytes(Values.Columns));

    /// <summary>One column.</summary>
    public Panel Weights { get; }

    /// <summary>For imprecise rows. <see cref="Values"/> then hold the point of each core that is nearest to the origin.</summary>
    public KnotPanel? Knots { get; init; }

    public int Count { get; }

    public int PaddedCount => Panel.PaddedRows(Count);

    public bool HasMissing => _completion is not null;

    /// <summary>
    /// Distances from each row to each point. Where values are missing it is the partial distance of Hathaway and
    /// Bezdek (2001): the sum over the observed features, scaled up to all of them.
    /// </summary>
    public void ComputeDistances<T, TTerm>(PackedPoints points, Panel distances)
        where T : struct, ILanes<T>
        where TTerm : IDistanceTerm
    {
        if (Sparse is not null && typeof(TTerm) == typeof(Squared))
        {
            SparseKernels.ComputeDistances(Sparse, PaddedCount, points, distances);
            return;
        }

        if (_completion is null)
        {
            PanelDistances.Compute<T, Unchanged, TTerm>(Values, PaddedCount, points, distances);
            return;
        }

        PanelDistances.Compute<T, ZeroIfNaN, TTerm>(Values, PaddedCount, points, distances);
        for (int c = 0; c < points.Count; c++)
        {
            ref float column = ref distances[0, c];
            for (int i = 0; i < PaddedCount; i += T.Count)
                (T.Load(in column, i) * T.Load(in _completion[0], i)).Store(ref column, i);
        }
    }

    /// <summary>Squared Euclidean distances, from code that is not itself generic over the vector width.</summary>
    public void ComputeDistances(PackedPoints points, Panel distances) => VectorKernel.Run(new DistanceKernel(this, points, distances));

    /// <summary>Copies a row. Where a value is missing, <paramref name="destination"/> keeps what it held.</summary>
    public void CopyObserved(int row, Span<double> destination)
    {
        if (Sparse is not null)
        {
            destination.Clear();
            for (int k = Sparse.Starts[row]; k < Sparse.Starts[row + 1]; k++)
                destination[Sparse.Indices[k]] = Sparse.Values[k];
        }

        for (int j = 0; j < Values.Columns; j++)
        {
            if (!float.IsNaN(Values[row, j]))
                destination[j] = Values[row, j];
        }
    }

    /// <summary>Copies all that tells a row from others: its knots if it has any, and otherwise its values.</summary>
    /// <param name="row">The row.</param>
    /// <param name="values">An earlier result to write over, or null for a new array.</param>
    public double[] GetDistinguishingValues(int row, double[]? values)
    {
        if (Sparse is not null)
            return [.. Sparse.ValuesOf(row), .. Sparse.IndicesOf(row)];
        values ??= new double[Values.Columns * (Knots is null ? 1 : Reading.Knots.PerFeature)];
        Knots?.CopyRow(row, values);
        for (int j = 0; Knots is null && j < values.Length; j++)
            values[j] = Values[row, j];
        return values;
    }

    private static Panel CreateUnitWeights()
    {
        var weights = Panel.Aligned(1);
        weights.Values.Fill(1);
        return weights;
    }

    private readonly struct DistanceKernel(RowBlock block, PackedPoints points, Panel distances) : IVectorKernel
    {
        public void Run<T>() where T : struct, ILanes<T> => block.ComputeDistances<T, Squared>(points, distances);
    }
}
