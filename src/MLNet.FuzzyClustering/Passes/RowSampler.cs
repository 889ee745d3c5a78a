using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>
/// Copies some rows into memory. Whether a row is taken depends only on the row and its position, so the same rows are drawn on any number
/// of threads, and however the data is split into shards.
/// </summary>
internal abstract class RowSampler : IPortable
{
    // Blocks are judged this many at a time, which bounds the memory that streamed rows take.
    private const int HeldBlocksPerRound = 256, StreamedBlocksPerRound = 8;

    public abstract object?[] Arguments { get; }

    /// <summary>The width of the scratch panel that <see cref="Weigh"/> needs.</summary>
    protected abstract int ScratchColumns { get; }

    /// <summary>Copies the rows that are drawn into memory, with their new weights.</summary>
    /// <param name="rows">All the rows, or a consecutive part of them such as one shard.</param>
    /// <param name="firstPosition">The position of the first of these rows among all the rows.</param>
    /// <param name="runner">Supplies the threads.</param>
    public HeldRows Draw(LocalRows rows, long firstPosition, PassRunner runner)
    {
        List<(RowBlock Block, int Row, float Weight)> waiting = [];
        var unfinished = new RowCollector(rows.Dimensions);
        foreach (var blocks in rows.Blocks.Chunk(rows.IsHeld ? HeldBlocksPerRound : StreamedBlocksPerRound))
        {
            long[] positions = Array.ConvertAll(blocks, block => (firstPosition += block.Count) - block.Count);
            var drawn = new List<(RowBlock, int, float)>[blocks.Length];
            runner.ForEach(blocks.Length, ScratchColumns, (b, scratch) => drawn[b] = Choose(blocks[b], positions[b], scratch));
            waiting.AddRange(drawn.SelectMany(each => each));

            // Streamed blocks are let go at once. Held ones can wait, so that the sample's blocks are filled side by side.
            if (!rows.IsHeld)
            {
                waiting.ForEach(row => unfinished.Add(row.Block, row.Row, row.Weight));
                waiting.Clear();
            }
        }

        var parts = waiting.Chunk(Panel.Height).ToArray();
        var filled = new RowBlock[parts.Length];
        runner.ForEach(parts.Length, scratchColumns: 1, (b, _) =>
        {
            var collector = new RowCollector(rows.Dimensions);
            Array.ForEach(parts[b], row => collector.Add(row.Block, row.Row, row.Weight));
            filled[b] = collector.Finish()[0];
        });
        return new([.. unfinished.Finish(), .. filled], rows.Dimensions);
    }

    /// <summary>Writes the weight that each row of a block has in the sample, or NaN if it is not drawn.</summary>
    /// <param name="block">The rows.</param>
    /// <param name="position">The position of the block's first row among all the rows.</param>
    /// <param name="scratch">Scratch space.</param>
    /// <param name="weights">Receives one weight for each row.</param>
    protected abstract void Weigh(RowBlock block, long position, Panel scratch, Span<float> weights);

    private List<(RowBlock, int, float)> Choose(RowBlock block, long position, Panel scratch)
    {
        Span<float> weights = stackalloc float[block.Count];
        Weigh(block, position, scratch, weights);
        List<(RowBlock, int, float)> drawn = [];
        for (int i = 0; i < weights.Length; i++)
        {
            if (!float.IsNaN(weights[i]))
                drawn.Add((block, i, weights[i]));
        }

        return drawn;
    }
}
