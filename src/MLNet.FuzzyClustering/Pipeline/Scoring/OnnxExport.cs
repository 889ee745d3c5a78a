using Microsoft.ML;
using Microsoft.ML.Model.OnnxConverter;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering.Pipeline.Scoring;

/// <summary>Writes a stage's <see cref="ScoringFormulas"/> into the graph that ML.NET's <c>ConvertToOnnx</c> is making.</summary>
internal static class OnnxExport
{
    /// <summary>Adds the nodes that compute each output column. It throws if the model or its input cannot be exported.</summary>
    /// <param name="context">The graph so far.</param>
    /// <param name="model">The trained model.</param>
    /// <param name="columns">The names of the stage's columns.</param>
    /// <param name="outputs">The output columns with their types, in the same order as in <paramref name="columns"/>.</param>
    public static void Save(OnnxContext context, FuzzyClusteringModel model, StageColumns columns, DataViewSchema.DetachedColumn[] outputs)
    {
        // The input is flattened to rows x features, because a column such as one of images has more than two axes.
        var (features, neighbors) = (new Formula("Features"), new Formula("Neighborhood"));
        var formulas = columns.Neighbors is null ? model.Export(features.As<double>().Flatten())
            : ((INeighborhoodModel)model).Export(features.As<double>().Flatten(), neighbors.As<double>().Flatten());
        var writer = new OnnxGraphWriter(context, [.. new[] { features, neighbors }.Zip(columns.Inputs)]);
        foreach (var (output, column) in columns.Outputs.Zip(outputs))
        {
            var formula = formulas.GetColumn(output.Kind, model) ?? throw model.CannotExport($"it has no formula for '{output.Name}'.");
            writer.WriteColumn(formula, column);
        }
    }
}
