using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Model.OnnxConverter;
using Microsoft.ML.Runtime;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Persistence;
using MLNet.FuzzyClustering.Pipeline.Scoring;

namespace MLNet.FuzzyClustering;

/// <summary>
/// A fitted pipeline stage that adds the membership, predicted label and score columns, and any additional columns of its model.
/// <c>MLContext.Model</c> saves, loads and exports it like any other stage.
/// </summary>
public abstract class FuzzyClusteringTransformer : RowToRowTransformerBase
{
    private protected FuzzyClusteringTransformer(IHostEnvironment environment, FuzzyClusteringModel model, StageColumns columns)
        : base(environment.Register(nameof(FuzzyClusteringTransformer))) => (Model, Columns) = (model, columns);

    /// <summary>The trained model, which holds the clusters.</summary>
    public FuzzyClusteringModel Model { get; }

    internal StageColumns Columns { get; }

    /// <summary>Returns the description of <see cref="Model"/>.</summary>
    public override string ToString() => Model.ToString();

    private protected override IRowMapper MakeRowMapper(DataViewSchema schema) => new Mapper(this, schema);

    private protected override void SaveModel(ModelSaveContext ctx) => ModelFile.Save(ctx, ModelPayload.Write(Model, Columns));

    /// <summary>Binds the stage to one input schema, and gives ML.NET the output columns, their getters and the ONNX export.</summary>
    private sealed class Mapper : MapperBase, ISaveAsOnnx
    {
        private readonly FuzzyClusteringTransformer _parent;
        private readonly DataViewSchema _schema;
        private readonly DataViewSchema.Column[] _inputs;

        public Mapper(FuzzyClusteringTransformer parent, DataViewSchema schema)
            : base(parent.Host, schema, parent)
        {
            (_parent, _schema) = (parent, schema);
            _inputs = parent.Columns.FindInputs(schema);
            int found = InputColumns.FeatureCount(_inputs[0]);
            if (found != parent.Model.NumberOfFeatures)
            {
                throw InputColumns.Mismatch($"The feature column '{_inputs[0].Name}' has {MessageFormat.Count(found, "feature")}, but the "
                    + $"model was trained on {parent.Model.NumberOfFeatures}. Give it the same features, in the same order.");
            }
        }

        public override Delegate?[] CreateGetters(DataViewRow input, Func<int, bool> activeOutput, out Action? disposer)
        {
            disposer = null;
            RowScorer? shared = null;
            var getters = new Delegate?[OutputColumns.Value.Length];
            for (int column = 0; column < getters.Length; column++)
            {
                if (activeOutput(column))
                    getters[column] = (shared ??= CreateScorer(input)).CreateGetter(_parent.Columns.Outputs[column].Kind);
            }

            return getters;
        }

        // This is always true, because ML.NET would otherwise leave the stage out. A model that cannot be exported throws in SaveAsOnnx.
        bool ICanSaveOnnx.CanSaveOnnx(OnnxContext ctx) => true;

        void ISaveAsOnnx.SaveAsOnnx(OnnxContext ctx) => OnnxExport.Save(ctx, _parent.Model, _parent.Columns, OutputColumns.Value);

        protected override Delegate MakeGetter(DataViewRow input, int iinfo, Func<int, bool> activeOutput, out Action? disposer)
        {
            disposer = null;
            return CreateScorer(input).CreateGetter(_parent.Columns.Outputs[iinfo].Kind);
        }

        protected override DataViewSchema.DetachedColumn[] GetOutputColumnsCore() =>
            Pipeline.Scoring.OutputColumns.Describe(_parent.Columns, _parent.Model, _schema);

        private protected override Func<int, bool> GetDependenciesCore(Func<int, bool> activeOutput)
        {
            bool isNeeded = Enumerable.Range(0, OutputColumns.Value.Length).Any(activeOutput);
            return column => isNeeded && Array.Exists(_inputs, input => input.Index == column);
        }

        private protected override void SaveModel(ModelSaveContext ctx) => _parent.SaveModel(ctx);

        private RowScorer CreateScorer(DataViewRow input) =>
            new(_parent.Model, _parent.Columns.Substitute, input, Array.ConvertAll(_inputs, column => input.Schema[column.Index]));
    }
}

/// <summary>
/// A fitted stage that exposes its model by its specific type. A stage also has this type after <c>MLContext.Model.Load</c>.
/// </summary>
/// <typeparam name="TModel">The kind of model.</typeparam>
public sealed class FuzzyClusteringTransformer<TModel> : FuzzyClusteringTransformer
    where TModel : FuzzyClusteringModel
{
    internal FuzzyClusteringTransformer(IHostEnvironment environment, TModel model, StageColumns columns)
        : base(environment, model, columns)
    {
    }

    /// <summary>The trained model, which holds the clusters.</summary>
    public new TModel Model => (TModel)base.Model;
}
