using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Model.OnnxConverter;
using Microsoft.ML.Runtime;
using MLNet.FuzzyClustering.Pipeline.Onnx;
using MLNet.FuzzyClustering.Pipeline.Persistence;

namespace MLNet.FuzzyClustering.Pipeline.Scoring;

/// <summary>A fitted rule that computes one new column of a row from others. <see cref="MappingStage"/> makes it an ML.NET stage.</summary>
internal interface IColumnMapping
{
    DataViewSchema.DetachedColumn Output { get; }

    /// <summary>Returns the columns that the rule reads, and throws if one is missing or unsuitable.</summary>
    DataViewSchema.Column[] FindInputs(DataViewSchema schema);

    /// <summary>Creates the getter of the output column for one cursor or prediction engine.</summary>
    Delegate CreateGetter(DataViewRow row, DataViewSchema.Column[] inputs);

    /// <summary>Expresses the rule for ONNX, given a formula for each of the columns that <see cref="FindInputs"/> returned.</summary>
    Formula Export(Formula[] inputs);
}

/// <summary>
/// Gives an <see cref="IColumnMapping"/> the parts of a transformer that need ML.NET's internals. A public stage hands its calls on to
/// this.
/// </summary>
/// <param name="environment">The context's environment.</param>
/// <param name="mapping">The rule.</param>
/// <param name="save">Returns the public stage's <see cref="ModelPayload"/>.</param>
internal sealed class MappingStage(IHostEnvironment environment, IColumnMapping mapping, Func<byte[]> save)
    : RowToRowTransformerBase(environment.Register(nameof(MappingStage), seed: 0))
{
    public static IHostEnvironment EnvironmentOf(TransformsCatalog catalog) => CatalogUtils.GetEnvironment(catalog);

    private protected override IRowMapper MakeRowMapper(DataViewSchema schema) => new Mapper(this, mapping, schema);

    private protected override void SaveModel(ModelSaveContext ctx) => ModelFile.Save(ctx, save());

    private sealed class Mapper(MappingStage parent, IColumnMapping mapping, DataViewSchema schema)
        : MapperBase(parent.Host, schema, parent), ISaveAsOnnx
    {
        private readonly MappingStage _parent = parent;
        private readonly DataViewSchema.Column[] _inputs = mapping.FindInputs(schema);

        bool ICanSaveOnnx.CanSaveOnnx(OnnxContext ctx) => true;

        void ISaveAsOnnx.SaveAsOnnx(OnnxContext ctx)
        {
            var inputs = Array.ConvertAll(_inputs, column => new Formula(column.Name));
            new OnnxGraphWriter(ctx, [.. inputs.Zip(_inputs, (formula, column) => (formula, column.Name))])
                .WriteColumn(mapping.Export(inputs), mapping.Output);
        }

        protected override Delegate MakeGetter(DataViewRow input, int iinfo, Func<int, bool> activeOutput, out Action? disposer)
        {
            disposer = null;
            return mapping.CreateGetter(input, Array.ConvertAll(_inputs, column => input.Schema[column.Index]));
        }

        protected override DataViewSchema.DetachedColumn[] GetOutputColumnsCore() => [mapping.Output];

        private protected override Func<int, bool> GetDependenciesCore(Func<int, bool> activeOutput)
        {
            HashSet<int> needed = activeOutput(0) ? [.. _inputs.Select(column => column.Index)] : [];
            return needed.Contains;
        }

        private protected override void SaveModel(ModelSaveContext ctx) => _parent.SaveModel(ctx);
    }
}
