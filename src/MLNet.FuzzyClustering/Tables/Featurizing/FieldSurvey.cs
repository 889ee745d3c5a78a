using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Featurizing;

/// <summary>What one reading of the training rows shows of one field.</summary>
internal sealed class FieldSurvey
{
    private const int MostTextsCounted = 4096, RowsBeforeJudgingSteps = 10_000;

    private readonly TextCounts? _texts;
    private Tally _textRows;
    private long _rows, _cells;
    private double _previous = double.NaN;

    /// <param name="column">The field's column.</param>
    /// <param name="index">The field's index in that column.</param>
    /// <param name="options">The options, which may set the field's treatment.</param>
    /// <param name="sampleSize">The number of values to keep for a number's distribution.</param>
    public FieldSurvey(TableColumn column, int index, TableFeaturizingOptions options, int sampleSize)
    {
        (Column, Name) = (column, column.FieldNames[index]);
        (Requested, Weight) = (options.TreatmentOf(column.Name, Name), options.WeightOf(column.Name, Name));
        bool isCategory = column.Type == CellType.Key || Requested is ColumnTreatment.Category or ColumnTreatment.NumberAndCategory;
        Numbers = new(sampleSize, isCategory);
        _texts = column.Type == CellType.Text ? new(MostTextsCounted) : null;
    }

    public TableColumn Column { get; }

    public string Name { get; }

    /// <summary>The treatment that the options set, or <see cref="ColumnTreatment.Auto"/>.</summary>
    public ColumnTreatment Requested { get; }

    public double Weight { get; }

    /// <summary>The summary of the values. It stays empty for text.</summary>
    public NumberSummary Numbers { get; }

    public NumberMoments Moments => Numbers.Moments;

    /// <summary>Whether it holds numbers, as opposed to Booleans, keys or text.</summary>
    public bool IsNumber => Column.Type == CellType.Number;

    /// <summary>The rows that are not blank.</summary>
    public Tally Total => _texts is null ? Moments.Total : _textRows;

    public bool HasBlanks => Total.Rows < _cells;

    /// <summary>The number of distinct values, or <see cref="int.MaxValue"/> if there are too many to count.</summary>
    public int DistinctValues => _texts is null ? Numbers.DistinctValues : _texts.IsComplete ? _texts.Tallies.Count : int.MaxValue;

    /// <summary>The values that were counted. A number has them only if they are few, or if it is to be a category.</summary>
    public IEnumerable<Category> Values =>
        _texts is not null ? Category.Of(_texts) : Numbers.Counts is { } counts ? Category.Of(counts, Column) : [];

    /// <summary>Whether it has a few whole numbers, each in several rows.</summary>
    public bool HasFewWholeNumbers => IsNumber && Category.AreFewCodes(DistinctValues, Total, Moments.AreAllWhole);

    /// <summary>The number of rows whose value is 1 more than that of the row before.</summary>
    public long StepsOfOne { get; private set; }

    /// <summary>
    /// The number of rows whose value is less than that of the row before, but is not 0 or 1, at which a count starts again.
    /// </summary>
    public long OtherFalls { get; private set; }

    /// <summary>Takes in the next values of a field that is not text. The three spans have one item for each row.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void Add(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, ReadOnlySpan<double> priorities)
    {
        Numbers.Add(values, weights, priorities);
        _cells += values.Length;

        // Once most of many rows have not counted up, the column is no running number, and the steps need not be counted any more.
        if (_rows >= RowsBeforeJudgingSteps && 2 * StepsOfOne < _rows)
            return;
        _rows += values.Length;
        foreach (double value in values)
        {
            StepsOfOne += value - _previous == 1 ? 1 : 0;
            OtherFalls += value < _previous && value is not (0 or 1) ? 1 : 0;
            _previous = value;
        }
    }

    /// <summary>Takes in the next cells of a field of text, with the weights of their rows.</summary>
    public void Add(ReadOnlySpan<ReadOnlyMemory<char>> cells, ReadOnlySpan<double> weights)
    {
        _cells += cells.Length;
        for (int i = 0; i < cells.Length; i++)
        {
            var (text, row) = (cells[i], new Tally(1, weights[i]));
            if (CellReader.IsBlank(text.Span))
                continue;
            _texts!.Add(text.Span, row);
            _textRows += row;
        }
    }
}
