using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>Reads and writes the <see cref="ClusterMemory"/> of a saved model.</summary>
internal static class MemoryFields
{
    private const string Name = "sums for an update";

    /// <summary>Reads the memory, and checks that it suits the model.</summary>
    public static ClusterMemory ReadMemory(this ModelReader reader, FuzzyClusteringModel model)
    {
        var (weights, exponent, dimensions) = (reader.ReadMatrix(), reader.ReadInt32(), model.NumberOfFeatures);
        int clusters = model.NumberOfClusters + (model.ShapeExponent is not null && model.HasNoise ? 1 : 0);
        BinaryFields.Require(
            weights.Rows == clusters && (weights.Columns == 1 || weights.Columns == dimensions) && weights.Values.All(IsAmount)
                && exponent is > -2000 and < 2000,
            $"its {Name} do not match its clusters");
        if (model.ShapeExponent is not { } lengthExponent)
            return new(weights, exponent);

        bool isFull = model.HasCorrelations;
        LowerTriangle ReadScatter(int _) =>
            new(dimensions, isFull, reader.ReadDoubles(LowerTriangle.Length(dimensions, isFull), double.IsFinite, Name));
        return new(weights, exponent, new(
            lengthExponent, [.. Enumerable.Range(0, clusters).Select(ReadScatter)], reader.ReadDoubles(dimensions, IsAmount, Name),
            reader.ReadDoubles(dimensions, IsAmount, Name), reader.ReadDouble(IsAmount, Name), reader.ReadDouble(IsAmount, Name)));
    }

    public static void WriteMemory(this BinaryWriter writer, ClusterMemory memory)
    {
        writer.WriteMatrix(memory.Weights);
        writer.Write(memory.WeightExponent);
        if (memory.Shapes is not { } shapes)
            return;
        foreach (var scatter in shapes.Scatters)
            writer.WriteDoubles(scatter.Values);
        writer.WriteDoubles([.. shapes.RobustVariances, .. shapes.Steps, shapes.TotalWeight, shapes.Rows]);
    }

    private static bool IsAmount(double value) => value >= 0 && double.IsFinite(value);
}
