using System.Runtime.CompilerServices;
using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Data.Memory;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>Reads the usable rows of an <see cref="IDataView"/> as blocks, and refuses the values that cannot be trained on.</summary>
internal sealed class BlockReader
{
    // A single dense block of more features takes over 30 MB, which is too much to stake on the first rows.
    private const int MostFeaturesOnTrust = 8192;
    private readonly IDataView _data;
    private readonly RowColumns _columns;
    private readonly IFeatureSubstitute? _substitute;
    private readonly MissingValueHandling _missingValues;
    private readonly RowLayout? _shardLayout;
    private readonly FillValueFilter? _fillValues;
    private readonly CancellationToken _cancellation;

    // Kept between readings, since for wide data it is large.
    private DenseBlockBuilder? _dense;

    /// <param name="data">The rows.</param>
    /// <param name="request">What to read of them.</param>
    /// <param name="cancellation">Stops a reading.</param>
    /// <param name="shardLayout">For a shard, that of the whole data. Null leaves it to the first rows.</param>
    /// <param name="counted">The result of <see cref="CountLayout"/>, if the first rows were in doubt.</param>
    public BlockReader(IDataView data, RowRequest request, RowLayout? shardLayout, CancellationToken cancellation, RowLayout? counted = null)
    {
        (_data, Request, _shardLayout, _cancellation) = (data, request, shardLayout, cancellation);
        _missingValues = Rules.MissingValues ?? MissingValueHandling.SkipRow;
        (_columns, _substitute) = (new(data.Schema, request), Rules.FeatureSubstitute);
        Origin = new double[_columns.Dimensions];
        Array.Fill(Origin, double.NaN);
        counted?.Origin.CopyTo(Origin, 0);
        if (shardLayout is not null && shardLayout.Origin.Length != Dimensions)
        {
            throw InputColumns.Mismatch($"The feature column '{FeatureColumnName}' has changed: it has "
                + $"{MessageFormat.Count(Dimensions, "feature")}, and had {shardLayout.Origin.Length}.");
        }

        var fills = request.FillValues ?? [];
        if (Rules.IgnoresFillValues && Array.FindAll(fills, fill => fill.IsBeyondDoubt) is [_, ..] ignored)
            _fillValues = new(ignored, Dimensions);
        foreach (var fill in fills.Where(fill => !fill.IsInAnySlot && !(Rules.IgnoresFillValues && fill.IsBeyondDoubt)))
            Origin[fill.Slot] = Math.Clamp(fill.Value, fill.Least, fill.Greatest);
        shardLayout?.Origin.CopyTo(Origin, 0);
        IsSparse = (shardLayout ?? counted)?.IsSparse ?? (MayBeSparse ? null : false);
    }

    public RowRequest Request { get; }

    public int Dimensions => Origin.Length;

    /// <summary>The point that blocks are shifted to. A coordinate is NaN until a row with that feature has been read.</summary>
    public double[] Origin { get; }

    /// <summary>Rows that the latest reading left out for their features.</summary>
    public long SkippedRows { get; private set; }

    /// <summary>Rows that the latest reading left out for their weight of 0.</summary>
    public long WeightlessRows { get; private set; }

    /// <summary>For a shard, a hash of the latest whole reading. It precedes any arithmetic, so every processor agrees on it.</summary>
    public Checksum Checksum { get; private set; }

    /// <summary>Those of the first reading, unless a side column replaces the features or they are directions.</summary>
    public SlotExtremes? Extremes { get; private set; }

    /// <summary>Whether blocks leave out their zeros. Null leaves that to the first rows.</summary>
    public bool? IsSparse { get; }

    /// <summary>Whether the layout was left to the first rows, and should not be. The reading is then incomplete.</summary>
    public bool IsLayoutInDoubt { get; private set; }

    private RowRules Rules => Request.Rules;

    private string FeatureColumnName => Request.FeatureColumnName;

    private bool MayBeSparse => Rules.MayStaySparse && Origin.Length >= SparseBlockBuilder.FewestFeatures;

    /// <summary>The blocks are all sparse or all dense.</summary>
    public IEnumerable<UnscaledBlock> Read(Func<int, Panel> allocate, MemoryBudget budget)
    {
        (SkippedRows, WeightlessRows) = (0, 0);
        using var cursor = OpenCursor();
        if (OpenBuilder(cursor, budget, out bool hasMore) is not { } builder)
            yield break;

        var extremes = Extremes is null && _substitute is null && !Rules.ToUnitLength
            ? Extremes = SlotExtremes.Create(Dimensions, isPooled: builder is SparseBlockBuilder)
            : null;
        for (long rows = Panel.Height; hasMore && Fill(builder, cursor, Panel.Height); rows += Panel.Height)
        {
            IsLayoutInDoubt = IsSparse is null && rows > Panel.Height && (builder is SparseBlockBuilder sparse
                ? sparse.IsDenserThan(StoredRow.LeastSparsity) || sparse.IsFilledByShift
                : !builder.IsDenserThan(SparseBlockBuilder.LeastSparsity));
            if (IsLayoutInDoubt)
                yield break;
            if (builder is DenseBlockBuilder && rows <= budget.RowsHeldAnyway)
                CheckMemory(budget, rows, areAll: false);
            yield return Build(builder, allocate, extremes);
        }

        Checksum = cursor.Checksum;
        if (builder.Count > 0)
            yield return Build(builder, allocate, extremes);
    }

    /// <summary>
    /// Reads all the rows, and tells whether they are worth keeping sparse. If so, the origin is 0 in the features that most rows lack,
    /// since a shift would give every row a value there. Its other coordinates are NaN, and are left to the first block.
    /// </summary>
    public RowLayout CountLayout()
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

        bool isSparse = (double)rowsWithFeature.Sum() * SparseBlockBuilder.LeastSparsity <= (double)rows * Dimensions;
        return new(Array.ConvertAll(rowsWithFeature, count => isSparse && 2 * count < rows ? 0 : double.NaN), isSparse);
    }

    /// <summary>Reads all the rows, and gives a hash of their features and weights.</summary>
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

    /// <returns>Null if the layout is in doubt.</returns>
    private BlockBuilder? OpenBuilder(RowReader cursor, MemoryBudget budget, out bool hasMore)
    {
        hasMore = true;
        if (IsSparse == false)
            return OpenDense(budget);

        var sparse = new SparseBlockBuilder(Origin, isWeighted: _columns.Weights is not null, _columns.SideLayouts);
        while (IsSparse is null && hasMore && sparse.Count < Panel.Height && !sparse.IsTooDenseFor(Panel.Height))
            hasMore = Fill(sparse, cursor, sparse.Count + 1);
        if (!sparse.IsTooDenseFor(sparse.Count))
            return sparse;

        IsLayoutInDoubt = hasMore && Dimensions > MostFeaturesOnTrust;
        if (IsLayoutInDoubt)
            return null;
        var dense = OpenDense(budget);
        sparse.CopyTo(dense);
        return dense;
    }

    private DenseBlockBuilder OpenDense(MemoryBudget budget)
    {
        if (_dense is { Count: 0 })
            return _dense;
        long? rows = _data.GetRowCount();
        CheckMemory(budget, rows ?? 0, areAll: rows is not null);
        return _dense = new(
            Origin, isWeighted: _columns.Weights is not null, _columns.SideLayouts,
            _substitute is null ? null : _substitute.WriteRepresentativePoints);
    }

    private void CheckMemory(MemoryBudget budget, long rows, bool areAll) =>
        budget.CheckDense(FeatureColumnName, Dimensions, _columns.SideLayouts, Rules.MayStaySparse, rows, areAll);

    /// <returns>False if the rows ran out before the builder had so many.</returns>
    [MethodImpl(VectorKernel.HotLoop)]
    private bool Fill(BlockBuilder builder, RowReader cursor, int count)
    {
        bool isSparse = builder is SparseBlockBuilder;
        while (builder.Count < count)
        {
            if (!cursor.MoveNext())
                return false;

            double weight = cursor.ReadWeight();
            if (weight == 0)
            {
                WeightlessRows++;
                continue;
            }

            var row = cursor.Read(isSparse);
            int observed = CountUsable(row);
            if (_missingValues == MissingValueHandling.Fail && observed == 0 && row.Length > 0)
                throw NotFinite(cursor.Position, row);
            if (_fillValues is not null)
                observed = CountUsable(row = _fillValues.Apply(row));

            if (observed == 0)
            {
                SkippedRows++;
                continue;
            }

            cursor.CopySideValuesTo(builder);
            builder.Add(_substitute is null ? row : default, weight, hasMissing: observed < Dimensions);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CountUsable(FeatureRow row) =>
        _substitute is null ? RowCheck.UsableFeatures(row, _missingValues) : _substitute.CountKnownFeatures(row.Values);

    private FeatureRow WithoutFillValues(FeatureRow row) => _fillValues is null ? row : _fillValues.Apply(row);

    private UnscaledBlock Build(BlockBuilder builder, Func<int, Panel> allocate, SlotExtremes? extremes)
    {
        if (extremes is not null)
            builder.AddTo(extremes);
        try
        {
            return builder.Build(allocate);
        }
        catch (OverflowException overflow)
        {
            throw Errors.InvalidOperation(
                DiagnosticCode.InvalidValue,
                MessageText.Join(
                    $"{Mention.FeatureColumn(FeatureColumnName, "The")} has values more than {MessageFormat.Number(double.MaxValue)} apart.",
                    "If they stand for missing values, replace them with NaN; otherwise scale the column down."),
                overflow);
        }
    }

    private InvalidOperationException NotFinite(long position, FeatureRow row)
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
