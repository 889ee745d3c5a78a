using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Pipeline.Drift;

/// <summary>Receives a row of a <see cref="UserSample"/>, as <see cref="RowPlacer.Place"/> takes it, with its index.</summary>
internal delegate void RowVisitor(int index, FeatureRow row);

/// <summary>
/// A sample of a fit's rows that is drawn by their weights alone, and handed out in the user's units, so that finished models can score it.
/// </summary>
internal sealed class UserSample
{
    // With this many rows a mean is known to 1/70 of a deviation, which is well within the least drift that counts.
    private const int MostRows = 5000;

    // Wide data gets fewer rows, so that the sample stays cheap beside the fit: about this many values, but at least FewestRows rows.
    private const int UsualValues = 1 << 20, FewestRows = 1000;

    private readonly TrainingData _data;
    private readonly HeldRows _rows;
    private readonly ParallelOptions _threads;

    public UserSample(TrainingData data, PassRunner runner, int threads)
    {
        var (rows, weight) = (data.Rows, data.GetTotalWeight(runner));
        double size = Math.Clamp(UsualValues / rows.ValuesPerRow, FewestRows, MostRows);

        // The seed is fixed, so that a fit from given centers stays the same under any seed.
        _rows = rows.Count <= size
            ? rows.HoldAll()
            : rows.DrawSample(
                new PoissonSampler(new(new Matrix(1, rows.Dimensions)), size / weight, perScatter: 0, required: [], seed: 1), runner);
        (_data, EffectiveRows) = (data, data.EffectiveRowCount(weight));
        _threads =
            new() { MaxDegreeOfParallelism = threads, CancellationToken = runner.Cancellation, TaskScheduler = TaskScheduler.Default };
        Weights = [.. _rows.Blocks.SelectMany(block => block.Weights.Values[..block.Count].ToArray()).Select(each => (double)each)];
    }

    public TrainingData Data => _data;

    public int Count => Weights.Length;

    /// <summary>The weight of each row of the sample, in working units.</summary>
    public double[] Weights { get; }

    /// <summary>The <see cref="TrainingData.EffectiveRowCount"/> of all the rows.</summary>
    public double EffectiveRows { get; }

    /// <summary>Returns where a model puts each row.</summary>
    public Placement[] Place(FuzzyClusteringModel model)
    {
        var placements = new Placement[Count];
        Visit(model, placer => (index, row) => placements[index] = placer.Place(row, out _));
        return placements;
    }

    /// <summary>Visits the rows on several threads. Each block gets a placer of its own, and the visitor that is made for that.</summary>
    public void Visit(FuzzyClusteringModel model, Func<RowPlacer, RowVisitor> createVisitor)
    {
        int[] starts = new int[_rows.Blocks.Count];
        for (int b = 1; b < starts.Length; b++)
            starts[b] = starts[b - 1] + _rows.Blocks[b - 1].Count;
        Parallel.For(0, starts.Length, _threads, b => Visit(_rows.Blocks[b], starts[b], createVisitor(new(model))));
    }

    /// <summary>Applies a function to some items on the fit's threads.</summary>
    public TResult[] Map<TItem, TResult>(TItem[] items, Func<TItem, TResult> function)
    {
        var results = new TResult[items.Length];
        Parallel.For(0, items.Length, _threads, k => results[k] = function(items[k]));
        return results;
    }

    /// <summary>Returns up to <paramref name="count"/> slots in ascending order: those with the largest sums of squares.</summary>
    public int[] FindWidestSlots(int count)
    {
        double[] sums = new double[_rows.Dimensions];
        foreach (var block in sums.Length > count ? _rows.Blocks : [])
        {
            var values = block.StoredValues;
            for (int k = 0; k < values.Length; k++)
            {
                int slot = block is SparseBlock sparse ? sparse.Values.Indices[k] : k / (values.Length / sums.Length);
                sums[slot] += float.IsNaN(values[k]) ? 0 : (double)values[k] * values[k];
            }
        }

        return [.. Enumerable.Range(0, sums.Length).OrderByDescending(slot => sums[slot]).Take(count).Order()];
    }

    private void Visit(RowBlock block, int start, RowVisitor visit)
    {
        var (origin, unit) = (_data.Units.Origin, Math.ScaleB(1, _data.Units.LengthExponent));
        if (block is SparseBlock sparse)
        {
            VisitSparse(sparse, start, visit, unit);
            return;
        }

        var substitute = block.SideColumns.FirstOrDefault(column => column.Layout.ReplacesFeatures);
        var (values, row) = (block.AsDense().Values, new double[substitute?.Layout.Width ?? origin.Count]);
        for (int i = 0; i < block.Count; i++)
        {
            substitute?.GetRow(i, row);
            for (int j = 0; substitute is null && j < row.Length; j++)
                row[j] = (values[i, j] * unit) + origin[j];
            visit(start + i, (ReadOnlySpan<double>)row);
        }
    }

    /// <summary>In the user's units, a sparse row has values where it stores them, and also where the origin is not 0.</summary>
    private void VisitSparse(SparseBlock block, int start, RowVisitor visit, double unit)
    {
        var origin = _data.Units.Origin;
        int[] shifted = [.. Enumerable.Range(0, origin.Count).Where(j => origin[j] != 0)];
        for (int i = 0; i < block.Count; i++)
        {
            int[] slots = shifted is [] ? [.. block.Values.IndicesOf(i)] : [.. shifted.Union([.. block.Values.IndicesOf(i)]).Order()];
            double[] values = Array.ConvertAll(slots, j => origin[j]);
            for (int k = 0; k < block.Values.IndicesOf(i).Length; k++)
                values[Array.BinarySearch(slots, block.Values.IndicesOf(i)[k])] += block.Values.ValuesOf(i)[k] * unit;
            visit(start + i, new(values, slots, origin.Count));
        }
    }
}
