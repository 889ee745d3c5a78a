using System.Runtime.CompilerServices;
using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>
/// Reads the usable rows of an <see cref="IDataView"/> as blocks, and throws for values that cannot be trained on. A fit or a shard reads
/// through it once if the rows are held in memory, and again on every pass if they are streamed.
/// </summary>
internal sealed class BlockReader
{
    // With more features than this, a single dense block takes over 30 MB. That is too much to allocate on the evidence of the first rows
    // alone, so the layout is then chosen from all the rows.
    private const int MostFeaturesForEarlyDenseChoice = 8192;
    private readonly IDataView _data;
    private readonly RowColumns _columns;
    private readonly IFeatureSubstitute? _substitute;
    private readonly MissingValueHandling _missingValues;
    private readonly RowLayout? _shardLayout;
    private readonly FillValueFilter? _fillValues;
    private readonly CancellationToken _cancellation;

    // The builder is reused between readings, because its buffer is large for wide data.
    private DenseBlockBuilder? _denseBuilder;

    /// <param name="data">The rows.</param>
    /// <param name="request">The columns to read, and the rules for their rows.</param>
    /// <param name="cancellation">Stops a reading.</param>
    /// <param name="shardLayout">
    /// For a shard, the layout that all the shards share. If it is null, the first rows determine the layout.
    /// </param>
    /// <param name="layoutOfAllRows">
    /// The result of <see cref="ChooseLayoutFromAllRows"/>, if an earlier reader could not choose the layout from the first rows.
    /// </param>
    public BlockReader(
        IDataView data, RowRequest request, RowLayout? shardLayout, CancellationToken cancellation, RowLayout? layoutOfAllRows = null)
    {
        (_data, Request, _shardLayout, _cancellation) = (data, request, shardLayout, cancellation);
        _missingValues = Rules.MissingValues ?? MissingValueHandling.SkipRow;
        (_columns, _substitute) = (new(data.Schema, request), Rules.FeatureSubstitute);
        Origin = new double[_columns.Dimensions];
        Array.Fill(Origin, double.NaN);
        layoutOfAllRows?.Origin.CopyTo(Origin, 0);
        if (shardLayout is not null && shardLayout.Origin.Length != Dimensions)
        {
            throw InputColumns.Mismatch($"The feature column '{FeatureColumnName}' has changed: it has "
                + $"{MessageFormat.Count(Dimensions, "feature")}, and had {shardLayout.Origin.Length}.");
        }

        var fills = request.FillValues ?? [];
        if (Rules.IgnoresFillValues && Array.FindAll(fills, fill => fill.IsSafeToTreatAsMissing) is [_, ..] ignored)
            _fillValues = new(ignored, Dimensions);

        // A fill value that stays in the data must not become the origin, so the nearest ordinary value is used there.
        foreach (var fill in fills.Where(fill => !fill.IsInAnySlot && !(Rules.IgnoresFillValues && fill.IsSafeToTreatAsMissing)))
            Origin[fill.Slot] = Math.Clamp(fill.Value, fill.Least, fill.Greatest);
        shardLayout?.Origin.CopyTo(Origin, 0);
        IsSparse = (shardLayout ?? layoutOfAllRows)?.IsSparse ?? (MayBeSparse ? null : false);
    }

    public RowRequest Request { get; }

    public int Dimensions => Origin.Length;

    /// <summary>
    /// The point, in the user's units, that is subtracted from every row. A coordinate is NaN until a row with that feature has been read.
    /// </summary>
    public double[] Origin { get; }

    /// <summary>The number of rows that the latest reading left out because their features were unusable.</summary>
    public long SkippedRows { get; private set; }

    /// <summary>The number of rows that the latest reading left out because their weight was 0.</summary>
    public long ZeroWeightRows { get; private set; }

    /// <summary>
    /// For a shard, the checksum of the latest complete reading. It is taken before any arithmetic on the values, so it is the same on
    /// every processor.
    /// </summary>
    public Checksum Checksum { get; private set; }

    /// <summary>
    /// The extreme values of each feature, collected in the first reading. It is null if a side column replaces the features, or if rows
    /// are scaled to unit length.
    /// </summary>
    public SlotExtremes? Extremes { get; private set; }

    /// <summary>Whether the blocks are sparse. It is null if the first rows of a reading decide that.</summary>
    public bool? IsSparse { get; }

    /// <summary>
    /// Whether the latest reading stopped early, because the first rows were not a reliable basis for choosing between dense and sparse
    /// blocks. The caller must then call <see cref="ChooseLayoutFromAllRows"/>, and pass the result to a new reader.
    /// </summary>
    public bool NeedsLayoutFromAllRows { get; private set; }

    private RowRules Rules => Request.Rules;

    private string FeatureColumnName => Request.FeatureColumnName;

    private bool MayBeSparse => Rules.MayStaySparse && Origin.Length >= SparseBlockBuilder.FewestFeatures;

    /// <summary>Reads the rows from the start, as blocks that are all sparse or all dense.</summary>
    /// <param name="allocate">Allocates a panel of zeros with the given number of columns.</param>
    /// <param name="budget">Checks that dense blocks fit in memory.</param>
    public IEnumerable<UnscaledBlock> Read(Func<int, Panel> allocate, MemoryBudget budget)
    {
        (SkippedRows, ZeroWeightRows) = (0, 0);
        using var cursor = OpenCursor();
        if (OpenBuilder(cursor, budget, out bool hasMore) is not { } builder)
            yield break;

        var extremes = Extremes is null && _substitute is null && !Rules.ToUnitLength
            ? Extremes = SlotExtremes.Create(Dimensions, isPooled: builder is SparseBlockBuilder)
            : null;
        for (long rows = Panel.Height; hasMore && TryAddRows(builder, cursor, Panel.Height); rows += Panel.Height)
        {
            // If the first rows chose the layout, each later full block is checked against that choice. The reading stops at a block that
            // is too dense for the sparse layout, or sparse enough not to need the dense one.
            NeedsLayoutFromAllRows = IsSparse is null && rows > Panel.Height && (builder is SparseBlockBuilder sparse
                ? sparse.IsDenserThan(StoredRow.LeastSparsityToDropZeros) || sparse.IsDensifiedByShift
                : !builder.IsDenserThan(SparseBlockBuilder.BreakEvenSparsity));
            if (NeedsLayoutFromAllRows)
                yield break;
            if (builder is DenseBlockBuilder && rows <= budget.RowsAlwaysHeld)
                CheckMemory(budget, rows, isRowCountExact: false);
            yield return Build(builder, cursor, allocate, extremes);
        }

        Checksum = cursor.Checksum;
        if (builder.Count > 0)
            yield return Build(builder, cursor, allocate, extremes);
    }

    /// <summary>
    /// Reads all the rows, counts their nonzero values, and chooses between sparse and dense blocks. For sparse blocks the origin is 0 in
    /// the features that are 0 in most rows, because a shift would give every row a value there. The origin's other coordinates are NaN,
    /// and are set from the first block.
    /// </summary>
    public RowLayout ChooseLayoutFromAllRows()
    {
        using var cursor = OpenCursor();
        var (rows, rowsWithFeature) = (0L, new long[Dimensions]);
        while (cursor.MoveNext())
        {
            if (cursor.ReadWeight() != 0 && cursor.Read(isSparse: true) is var row && CountUsable(row) > 0)
            {
                rows++;
                foreach (int feature in row.Indices)
                    rowsWithFeature[feature]++;
            }
        }

        bool isSparse = (double)rowsWithFeature.Sum() * SparseBlockBuilder.BreakEvenSparsity <= (double)rows * Dimensions;
        return new(Array.ConvertAll(rowsWithFeature, count => isSparse && 2 * count < rows ? 0 : double.NaN), isSparse);
    }

    /// <summary>Reads all the rows, and returns a checksum of their features, side columns and weights.</summary>
    public Checksum ReadChecksum()
    {
        using var cursor = OpenCursor(keepsChecksum: true);
        while (cursor.MoveNext())
        {
            if (cursor.ReadWeight() != 0)
                cursor.Read(MayBeSparse);
        }

        return cursor.Checksum;
    }

    /// <summary>
    /// Returns up to <paramref name="wanted"/> distinct usable rows, as doubles before any shift or rounding. Each array holds a row's
    /// values, followed by its indices if it was read as sparse.
    /// </summary>
    public double[][] ReadDistinct(int wanted)
    {
        using var cursor = OpenCursor();
        HashSet<double[]> seen = new(new RowValueComparer());
        while (seen.Count < wanted && cursor.MoveNext())
        {
            if (cursor.ReadWeight() != 0 && WithoutFillValues(cursor.Read(MayBeSparse)) is var row && CountUsable(row) > 0)
                seen.Add([.. row.Values, .. row.Indices]);
        }

        return [.. seen];
    }

    private RowReader OpenCursor(bool keepsChecksum = false) =>
        new(_data, _columns, Rules, keepsChecksum || _shardLayout is not null, _cancellation);

    /// <summary>
    /// Creates the sparse or dense builder for a reading. If the layout is not yet known, this reads up to one block of rows to choose it,
    /// and leaves those rows in the builder.
    /// </summary>
    /// <returns>The builder, or null if the layout has to be chosen from all the rows.</returns>
    private BlockBuilder? OpenBuilder(RowReader cursor, MemoryBudget budget, out bool hasMore)
    {
        hasMore = true;
        if (IsSparse == false)
            return OpenDense(budget);

        var sparse = new SparseBlockBuilder(Origin, isWeighted: _columns.Weights is not null, _columns.SideLayouts);
        while (IsSparse is null && hasMore && sparse.Count < Panel.Height && !sparse.IsTooDenseFor(Panel.Height))
            hasMore = TryAddRows(sparse, cursor, sparse.Count + 1);
        if (!sparse.IsTooDenseFor(sparse.Count))
            return sparse;

        NeedsLayoutFromAllRows = hasMore && Dimensions > MostFeaturesForEarlyDenseChoice;
        if (NeedsLayoutFromAllRows)
            return null;
        var dense = OpenDense(budget);
        sparse.CopyTo(dense);
        return dense;
    }

    private DenseBlockBuilder OpenDense(MemoryBudget budget)
    {
        if (_denseBuilder is { Count: 0 })
            return _denseBuilder;
        long? rows = _data.GetRowCount();
        CheckMemory(budget, rows ?? 0, isRowCountExact: rows is not null);
        return _denseBuilder = new(
            Origin, isWeighted: _columns.Weights is not null, _columns.SideLayouts,
            _substitute is null ? null : _substitute.WriteRepresentativePoints);
    }

    private void CheckMemory(MemoryBudget budget, long rows, bool isRowCountExact) =>
        budget.CheckDense(FeatureColumnName, Dimensions, _columns.SideLayouts, Rules.MayStaySparse, rows, isRowCountExact);

    /// <summary>Adds usable rows to the builder until it has <paramref name="count"/>, and counts the rows that are left out.</summary>
    /// <returns>False if the data ended first.</returns>
    [MethodImpl(VectorKernel.HotLoop)]
    private bool TryAddRows(BlockBuilder builder, RowReader cursor, int count)
    {
        bool isSparse = builder is SparseBlockBuilder;
        while (builder.Count < count)
        {
            if (!cursor.MoveNext())
                return false;

            double weight = cursor.ReadWeight();
            if (weight == 0)
            {
                ZeroWeightRows++;
                continue;
            }

            var row = cursor.Read(isSparse);
            int observed = CountUsable(row);
            // An empty row is one that the trainer's rules leave out, such as a row of zeros under the cosine distance. It is no error.
            if (_missingValues == MissingValueHandling.Fail && observed == 0 && row.Length > 0)
                throw CreateNotFiniteError(cursor.Position, row);
            if (_fillValues is not null)
                observed = CountUsable(row = _fillValues.Apply(row));

            if (observed == 0)
            {
                SkippedRows++;
                continue;
            }

            cursor.CopySideValuesTo(builder);
            // With a feature substitute the row has no features yet. The builder computes them from the side column.
            builder.Add(_substitute is null ? row : default, weight, hasMissing: observed < Dimensions);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CountUsable(FeatureRow row) =>
        _substitute is null ? RowCheck.CountUsableFeatures(row, _missingValues) : _substitute.CountKnownFeatures(row.Values);

    private FeatureRow WithoutFillValues(FeatureRow row) => _fillValues is null ? row : _fillValues.Apply(row);

    /// <summary>
    /// Records the builder's values in the extremes, if they are being collected, and then builds its block. An overflow becomes an error
    /// for the user.
    /// </summary>
    private UnscaledBlock Build(BlockBuilder builder, RowReader cursor, Func<int, Panel> allocate, SlotExtremes? extremes)
    {
        if (extremes is not null)
            cursor.AddTo(extremes, builder);
        try
        {
            return builder.Build(allocate);
        }
        catch (OverflowException overflow)
        {
            throw Errors.InvalidOperation(
                DiagnosticCode.InvalidValue,
                MessageText.Join(
                    $"{Mention.FeatureColumn(FeatureColumnName, "The")} has values more than "
                    + $"{MessageFormat.Number(double.MaxValue)} apart.",
                    "If they stand for missing values, replace them with NaN; otherwise scale the column down."),
                overflow);
        }
    }

    /// <summary>Creates the error that names the first NaN or infinite value of a row, which must have one.</summary>
    private InvalidOperationException CreateNotFiniteError(long position, FeatureRow row)
    {
        int at = 0;
        while (double.IsFinite(row.Values[at]))
            at++;
        var slot = Mention.Slots([row.IndexAt(at)], column: FeatureColumnName, counting: "both counted from 0");
        return Errors.InvalidOperation(DiagnosticCode.InvalidValue, MessageText.Join(
            $"Row {position} has {MessageFormat.Number(row.Values[at])} in {slot}, and MissingValues is Fail.",
            $"Correct the value, or set MissingValues to SkipRow{(Rules.ToUnitLength ? "" : " or UseAvailable")}."));
    }
}
