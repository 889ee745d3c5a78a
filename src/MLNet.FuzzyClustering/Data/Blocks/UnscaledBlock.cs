using System.Numerics.Tensors;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>
/// A block as it is read. The origin has been subtracted, but the block has its own scale until all the rows have been read and the common
/// <see cref="WorkingUnits"/> are known.
/// </summary>
/// <param name="Block">The rows.</param>
/// <param name="LengthExponent">
/// The block's unit of length is 2 to this power, in the user's units. It is null if every row is at the origin, which suits any scale.
/// </param>
/// <param name="WeightExponent">The block's unit of weight is 2 to this power, in the user's units.</param>
internal readonly record struct UnscaledBlock(RowBlock Block, int? LengthExponent, int WeightExponent)
{
    /// <summary>
    /// Rescales the block in place to the working units, and returns it. The factors are powers of two, so no digit changes.
    /// </summary>
    public RowBlock RescaleTo(WorkingUnits units)
    {
        Scale(Block.StoredValues, (LengthExponent ?? units.LengthExponent) - units.LengthExponent);
        Scale(Block.Weights.Values, WeightExponent - units.WeightExponent);
        return Block;
    }

    /// <summary>Returns a checksum of the contents, which detects a source that changes between passes.</summary>
    public Checksum Fingerprint() => Block.AddTo(default(Checksum).Add(LengthExponent ?? double.NaN).Add(WeightExponent));

    private static void Scale(Span<float> values, int exponent)
    {
        if (exponent != 0)
            TensorPrimitives.Multiply(values, MathF.ScaleB(1, exponent), values);
    }
}
