using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>
/// Up to <see cref="Panel.Height"/> rows in <see cref="WorkingUnits"/>, with their weights and any side columns. The rows past
/// <see cref="Count"/> are zeros of weight 0, so that a kernel needs no loop for the remainder.
/// </summary>
/// <param name="weights">One column, with the weight of each row.</param>
/// <param name="count">The number of rows.</param>
/// <param name="sideColumns">The extra values that each row carries, such as fuzzy EM's intervals. Most trainers have none.</param>
internal abstract class RowBlock(Panel weights, int count, SideColumnPanel[] sideColumns)
{
    /// <summary>The weights that every full block of unweighted rows shares.</summary>
    public static readonly Panel UnitWeights = CreateUnitWeights();

    /// <summary>
    /// One column, with the row weights in working units. They come from the weight column and from sampling, and are not memberships.
    /// </summary>
    public Panel Weights { get; } = weights;

    public int Count { get; } = count;

    /// <summary>The number of rows that a kernel runs on, which is <see cref="Count"/> rounded up to whole vectors.</summary>
    public int PaddedCount => Panel.PaddedRows(Count);

    public IReadOnlyList<SideColumnPanel> SideColumns => sideColumns;

    /// <summary>Whether any feature value is NaN.</summary>
    public abstract bool HasMissing { get; }

    /// <summary>The feature values that the block stores, in its own layout. For a dense block they include the padding rows.</summary>
    public abstract Span<float> StoredValues { get; }

    /// <summary>The memory that the block takes, not counting the shared <see cref="UnitWeights"/>.</summary>
    public long Bytes => FeatureBytes + (Weights.Values == UnitWeights.Values ? 0 : sizeof(float) * Panel.Height)
        + sideColumns.Sum(column => column.Layout.BytesPerRow * Panel.Height);

    protected abstract long FeatureBytes { get; }

    /// <summary>Returns the side column with this name. It throws if the trainer did not request that column.</summary>
    public SideColumnPanel GetSideColumn(string name)
    {
        foreach (var column in sideColumns)
        {
            if (column.Layout.Name == name)
                return column;
        }

        throw new InvalidOperationException($"The rows were read without the side column '{name}'.");
    }

    /// <summary>Casts this block to a dense one. That is safe for a trainer that has not asked for sparse rows.</summary>
    public DenseBlock AsDense() => (DenseBlock)this;

    /// <summary>
    /// Writes the distance from each row to each point into <paramref name="distances"/>, one column for each point. The points and the
    /// distances are in working units, and the panel needs <see cref="PackedPoints.PaddedCount"/> columns.
    /// </summary>
    /// <typeparam name="T">The SIMD vector type.</typeparam>
    /// <typeparam name="TTerm">
    /// <see cref="Squared"/> for the squared Euclidean distance (no root is taken), or <see cref="Absolute"/> for the Manhattan distance.
    /// </typeparam>
    public abstract void ComputeDistances<T, TTerm>(PackedPoints points, Panel distances)
        where T : struct, ILanes<T>
        where TTerm : IDistanceTerm;

    /// <summary>Writes each row's dot product with each point, in the same way. The block must have no missing values.</summary>
    public abstract void ComputeProducts<T>(PackedPoints points, Panel products) where T : struct, ILanes<T>;

    /// <summary>Writes squared Euclidean distances, for a caller that is not itself generic over the vector width.</summary>
    public void ComputeDistances(PackedPoints points, Panel distances) => VectorKernel.Run(new DistanceKernel(this, points, distances));

    /// <summary>
    /// Copies all the features of a row, in working units, including the zeros that a sparse row leaves out. Where a value is missing,
    /// <paramref name="destination"/> keeps what it held.
    /// </summary>
    public abstract void CopyObserved(int row, Span<double> destination);

    /// <summary>Returns the values of one feature, as a panel of one column.</summary>
    public abstract Panel GetFeature(int feature);

    /// <summary>
    /// Returns values that identify a row's point: they are equal for two rows if and only if the rows are the same point. Row weights are
    /// not included. The values are used to count distinct rows.
    /// </summary>
    /// <param name="row">The row's index in this block.</param>
    /// <param name="buffer">An earlier result that may be overwritten, or null for a new array.</param>
    public abstract double[] GetDistinguishingValues(int row, double[]? buffer);

    /// <summary>Adds the block's contents to a checksum.</summary>
    public virtual Checksum AddTo(Checksum checksum) => sideColumns.Aggregate(
        checksum.Add<float>(StoredValues).Add<float>(Weights.Values), (sum, column) => sum.Add<double>(column.Values));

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
