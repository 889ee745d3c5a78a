using System.Numerics.Tensors;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>A block as it is read: shifted to the origin, but on a scale of its own until that of all the rows is known.</summary>
/// <param name="Block">The rows.</param>
/// <param name="LengthExponent">As in <see cref="WorkingUnits"/>. Null if every row is at the origin, which fits any scale.</param>
/// <param name="WeightExponent">As in <see cref="WorkingUnits"/>.</param>
internal readonly record struct UnscaledBlock(RowBlock Block, int? LengthExponent, int WeightExponent)
{
    /// <summary>Rescales the block in place, which changes no digit.</summary>
    public RowBlock MoveTo(WorkingUnits units)
    {
        Scale(Block.StoredValues, (LengthExponent ?? units.LengthExponent) - units.LengthExponent);
        Scale(Block.Weights.Values, WeightExponent - units.WeightExponent);
        return Block;
    }

    /// <summary>A hash of the contents, to notice a source that changes between passes.</summary>
    public Checksum Fingerprint() => Block.AddTo(default(Checksum).Add(LengthExponent ?? double.NaN).Add(WeightExponent));

    private static void Scale(Span<float> values, int exponent)
    {
        if (exponent != 0)
            TensorPrimitives.Multiply(values, MathF.ScaleB(1, exponent), values);
    }
}
