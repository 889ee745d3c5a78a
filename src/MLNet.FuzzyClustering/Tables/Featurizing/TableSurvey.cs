using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Featurizing;

/// <summary>Reads the training rows once, and keeps in bounded memory all that is needed to choose the columns' treatments.</summary>
internal sealed class TableSurvey
{
    private const int MostSampledRows = 2000;

    /// <exception cref="InvalidOperationException">There is no row of positive weight, or a weight is invalid.</exception>
    public TableSurvey(IDataView data, TableColumn[] columns, TableFeaturizingOptions options, CancellationToken cancellation)
    {
        int sampleSize = NumberSummary.SampleSizeFor(columns.Sum(column => (long)Math.Min(column.Width, TableColumn.MostFieldsSummarized)));
        Columns = Array.ConvertAll(columns, column => new ColumnSurvey(column, options, sampleSize));
        NumberFields = [.. Fields.Where(field => field.IsNumber)];

        DataViewSchema.Column[] weights = options.ExampleWeightColumnName is { } name ? [InputColumns.Weights(data.Schema, name)] : [];
        using var cursor = data.GetRowCursor(columns.Select(column => column.Column).Concat(weights));
        var readers = Array.ConvertAll(columns, column => CellReader.Open(cursor, column));
        var readWeight = weights is [var weightColumn] ? ColumnReaders.Weights(cursor, weightColumn) : () => 1;
        CellReader[] numberReaders = [.. readers.Where((_, i) => Columns[i].Fields is [{ IsNumber: true }, ..])];
        Func<double[]> copyNumbers = () => [.. numberReaders.SelectMany(reader => reader.Numbers)];

        // The seeds are fixed, so that the same rows always give the same stage.
        var (random, rows) = (new Random(0), new PrioritySample<double[]>(Math.Min(sampleSize, MostSampledRows), seed: 1));
        while (cursor.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            double weight = readWeight();
            if (weight == 0)
                continue;
            double priority = Sampled.DrawPriority(weight, random);
            for (int i = 0; i < readers.Length; i++)
                Columns[i].Add(readers[i], weight, priority);
            rows.Offer(weight, copyNumbers);
        }

        SampledRows = rows.Offered > 0
            ? Array.ConvertAll(rows.ToArray(), row => row.Item)
            : throw Errors.InvalidOperation(
                DiagnosticCode.NoUsableRows,
                $"FeaturizeTable has no row{(weights is [] ? "" : " of positive weight")} to learn from. Check the data's source and filters.");
    }

    public ColumnSurvey[] Columns { get; }

    public IEnumerable<FieldSurvey> Fields => Columns.SelectMany(column => column.Fields);

    /// <summary>The fields that hold numbers.</summary>
    public FieldSurvey[] NumberFields { get; }

    /// <summary>A sample of the rows, each with its value in every one of the <see cref="NumberFields"/>.</summary>
    public double[][] SampledRows { get; }
}
