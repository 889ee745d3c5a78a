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
        var readWeight = weights is [var weightColumn] ? ColumnReaders.Weights(cursor, weightColumn) : () => 1;
        var rows = new PrioritySample<double[]>(Math.Min(sampleSize, MostSampledRows), seed: 0);
        ReadAll(cursor, readWeight, rows, cancellation);
        SampledRows = rows.Offered > 0
            ? Array.ConvertAll(rows.ToArray(), row => row.Item)
            : throw Errors.InvalidOperation(
                DiagnosticCode.NoUsableRows,
                $"FeaturizeTable has no row{(weights is [] ? "" : " of positive weight")} to learn from. "
                + $"Check the data's source and filters.");
    }

    public ColumnSurvey[] Columns { get; }

    public IEnumerable<FieldSurvey> Fields => Columns.SelectMany(column => column.Fields);

    /// <summary>The fields that hold numbers.</summary>
    public FieldSurvey[] NumberFields { get; }

    /// <summary>A sample of the rows, each with its value in every one of the <see cref="NumberFields"/>.</summary>
    public double[][] SampledRows { get; }

    /// <summary>Reads the rows in batches. Other threads take in the cells of one batch while this one reads the next.</summary>
    private void ReadAll(DataViewRowCursor cursor, Func<double> readWeight, PrioritySample<double[]> rows, CancellationToken cancellation)
    {
        FieldSurvey[] fields = [.. Fields];
        var inputs = Array.ConvertAll(Columns, column => (
            Column: column, Reader: CellReader.Open(cursor, column.Column), First: Array.IndexOf(fields, column.Fields.FirstOrDefault())));
        CellReader[] numberReaders =
            [.. inputs.Where(input => input.Column.Fields is [{ IsNumber: true }, ..]).Select(input => input.Reader)];

        // The seed is fixed, so that the same rows always give the same stage.
        var random = new Random(0);
        bool Fill(CellBatch batch)
        {
            batch.Clear();
            while (!batch.IsFull && cursor.MoveNext())
            {
                if (readWeight() is not (> 0 and var weight))
                    continue;
                double priority = Sampled.DrawPriority(weight, random);
                batch.AddRow(weight, priority);
                foreach (var (column, reader, first) in inputs)
                    column.Read(reader, batch, first);
                if (rows.MayKeep(priority))
                    rows.Offer([.. numberReaders.SelectMany(reader => reader.Numbers)], weight, priority);
            }

            return batch.IsFull;
        }

        CellBatch filling = new(fields), filled = new(fields);
        var adding = Task.CompletedTask;
        while (Fill(filling))
        {
            cancellation.ThrowIfCancellationRequested();
            adding.GetAwaiter().GetResult();
            (filling, filled) = (filled, filling);
            adding = Task.Run(filled.AddToSurveys, CancellationToken.None);
        }

        cancellation.ThrowIfCancellationRequested();
        adding.GetAwaiter().GetResult();
        filling.AddToSurveys();
    }
}
