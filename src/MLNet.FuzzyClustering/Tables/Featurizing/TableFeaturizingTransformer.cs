using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Persistence;
using MLNet.FuzzyClustering.Pipeline.Scoring;
using MLNet.FuzzyClustering.Tables.Encoding;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The fitted stage of <c>FeaturizeTable</c>, which adds the feature column. It is immutable, and <c>MLContext.Model</c> saves, loads and
/// exports it like any other stage.
/// </summary>
[SavedAs("FeaturizeTable")]
public sealed class TableFeaturizingTransformer : ITransformer
{
    private readonly TableEncoding _encoding;
    private readonly ITransformer _stage;

    internal TableFeaturizingTransformer(IHostEnvironment environment, TableEncoding encoding, ClusteringDiagnostic[] warnings)
    {
        var mapping = new TableMapping(encoding);
        (_encoding, _stage) = (encoding, new MappingStage(environment, mapping, () => ModelPayload.Write(GetType(), Write)));
        (Columns, SlotNames) = (Array.AsReadOnly<FeaturizedColumn>([.. encoding.Columns]), mapping.SlotNames);
        (Diagnostics, Warnings) = (Array.AsReadOnly(warnings), Array.AsReadOnly(Array.ConvertAll(warnings, warning => warning.Message)));
    }

    internal TableFeaturizingTransformer(IHostEnvironment environment, ModelReader reader)
        : this(environment, TableEncoding.Read(reader), reader.ReadArray(DiagnosticFields.ReadDiagnostic))
    {
    }

    /// <summary>The name of the feature column that the stage adds.</summary>
    public string OutputColumnName => _encoding.OutputName;

    /// <summary>What is done with each input column and why, in the order of the inputs.</summary>
    public IReadOnlyList<FeaturizedColumn> Columns { get; }

    /// <summary>The name of each feature, such as "Tenure" or "Contract=Monthly". The output column has them as its slot names.</summary>
    public IReadOnlyList<string> SlotNames { get; }

    /// <summary>The warnings about columns that were left out, or that may not be what they were taken for.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The <see cref="Warnings"/>, in the same order, each with its code and the columns that it concerns.</summary>
    public IReadOnlyList<ClusteringDiagnostic> Diagnostics { get; }

    bool ITransformer.IsRowToRowMapper => true;

    /// <summary>Adds the feature column to the data.</summary>
    /// <param name="input">Rows with every column that the stage uses.</param>
    /// <exception cref="ArgumentException">A column is missing, or has another type than it had in training.</exception>
    public IDataView Transform(IDataView input) => _stage.Transform(input);

    /// <summary>Returns the columns that <see cref="Transform"/> gives for an input with these columns.</summary>
    /// <param name="inputSchema">The input's columns.</param>
    /// <exception cref="ArgumentException">A column is missing, or has another type than it had in training.</exception>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => _stage.GetOutputSchema(inputSchema);

    /// <summary>Converts a point among the features, such as a cluster's center, back to the units of the input columns.</summary>
    /// <param name="features">One value for each of the <see cref="SlotNames"/>.</param>
    /// <returns>
    /// One value for each slot. That of a category is its share. That of a profile stays a standard score, and a vector that was scaled to
    /// unit length stays so.
    /// </returns>
    /// <exception cref="ArgumentException">There are too many or too few features.</exception>
    public double[] ToInputUnits(IReadOnlyList<double> features)
    {
        ArgumentNullException.ThrowIfNull(features);
        if (features.Count != SlotNames.Count)
        {
            throw Errors.Argument(
                DiagnosticCode.WrongVectorLength,
                $"The point has {MessageFormat.Count(features.Count, "feature")}, but the stage makes {SlotNames.Count}.",
                nameof(features));
        }

        return
        [
            .. from column in Columns
               from k in Enumerable.Range(0, column.NumberOfSlots)
               let feature = features[column.FirstSlot + k]
               select k == 0 && column.Number is { } scale
                   ? scale.Invert(feature)
                   : feature / (column.CategorySlots?.Height ?? column.Weight),
        ];
    }

    /// <summary>Returns a table of each column's treatment and the reason for it, followed by any warnings.</summary>
    public override string ToString() => MessageFormat.Lines(
    [
        MessageFormat.Table(
        [
            ["Column", "Treatment", "Why"],
            .. Columns.Select(column => new[]
            {
                MessageFormat.Shorten(column.Name),
                column.Weight is 1 or 0 ? $"{column.Treatment}" : $"{column.Treatment} x {MessageFormat.Number(column.Weight)}",
                column.Reason,
            }),
        ]),
        .. Warnings.Select(warning => $"Warning: {warning}"),
    ]);

    IRowToRowMapper ITransformer.GetRowToRowMapper(DataViewSchema inputSchema) => _stage.GetRowToRowMapper(inputSchema);

    void ICanSaveModel.Save(ModelSaveContext ctx) => _stage.Save(ctx);

    private void Write(BinaryWriter writer)
    {
        _encoding.Write(writer);
        writer.WriteArray(Diagnostics, writer.WriteDiagnostic);
    }
}
