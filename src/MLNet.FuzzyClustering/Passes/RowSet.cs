namespace MLNet.FuzzyClustering.Passes;

/// <summary>
/// Rows to train on, in working units and in a fixed order. They are <see cref="HeldRows"/>, <see cref="StreamedRows"/>, or shards in other
/// processes. Training needs three operations on them: running a pass, drawing a sample, and finding distinct rows.
/// </summary>
internal abstract class RowSet(RowSetShape shape)
{
    /// <summary>The number of rows.</summary>
    public long Count => shape.Count;

    /// <summary>The number of features.</summary>
    public int Dimensions => shape.Dimensions;

    /// <summary>Whether any feature value is NaN.</summary>
    public bool HasMissing => shape.HasMissing;

    public bool IsSparse => shape.SparseValues is not null;

    /// <summary>The number of values that a kernel visits in the average row.</summary>
    public double ValuesPerRow => (double?)shape.SparseValues / Count ?? Dimensions;

    /// <summary>
    /// Whether the rows are dense and complete, and so many and so wide that a fit's time goes into arithmetic on their features. Such rows
    /// have a search and an acceleration of their own.
    /// </summary>
    public bool IsLargeAndWide => !IsSparse && !HasMissing && Dimensions >= 2 * Subspace.DenseAxes && Count >= 4000;

    /// <summary>Whether the rows are in this process's memory, so that <see cref="HoldAll"/> costs nothing.</summary>
    public virtual bool IsHeld => false;

    /// <summary>Runs a pass over every row, and returns its statistics.</summary>
    public abstract double[] RunPass(Pass pass, PassRunner runner);

    /// <summary>Copies the rows that the sampler takes into this process's memory, with their new weights.</summary>
    public abstract HeldRows DrawSample(RowSampler sampler, PassRunner runner);

    /// <summary>
    /// Loads every row into this process's memory. It is for data that is small enough to be used whole in place of a sample.
    /// </summary>
    public abstract HeldRows HoldAll();

    /// <summary>Returns the positions of the first <paramref name="wanted"/> distinct rows, or of all of them if there are fewer.</summary>
    public abstract HashSet<long> FindDistinct(int wanted, CancellationToken cancellation);
}
