using MLNet.FuzzyClustering.Data.Blocks;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>Rows that exceed the memory budget, and are read from their source again for each pass.</summary>
/// <param name="shape">The size and layout that the first read of the source found.</param>
/// <param name="read">Starts reading the source again from its first row.</param>
internal sealed class StreamedRows(RowSetShape shape, Func<IEnumerable<RowBlock>> read) : LocalRows(shape)
{
    public override IEnumerable<RowBlock> Blocks => read();

    public override HeldRows HoldAll() => new([.. read()], Dimensions);
}
