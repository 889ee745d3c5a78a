using MLNet.FuzzyClustering.Data.Blocks;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>Rows whose blocks this process can enumerate, whether held in memory or streamed, unlike shards in other processes.</summary>
internal abstract class LocalRows(RowSetShape shape) : RowSet(shape)
{
    /// <summary>The blocks, which come in the same order every time.</summary>
    public abstract IEnumerable<RowBlock> Blocks { get; }

    public sealed override double[] RunPass(Pass pass, PassRunner runner) => runner.Run(pass, this);

    public sealed override HeldRows DrawSample(RowSampler sampler, PassRunner runner) => sampler.Draw(this, firstPosition: 0, runner);

    public sealed override HashSet<long> FindDistinct(int wanted, CancellationToken cancellation) =>
        [.. ListDistinct(firstPosition: 0, cancellation).Take(wanted).Select(entry => entry.Position)];

    /// <summary>
    /// Lists each row that differs from all earlier rows, as its position and its <see cref="RowBlock.GetDistinguishingValues"/>.
    /// </summary>
    /// <param name="firstPosition">The position of the first row, which is above 0 for a shard that follows others.</param>
    /// <param name="cancellation">Stops the search.</param>
    public IEnumerable<(long Position, double[] Row)> ListDistinct(long firstPosition, CancellationToken cancellation)
    {
        HashSet<double[]> seen = new(new RowValueComparer());
        double[]? row = null;
        long position = firstPosition;
        foreach (var block in Blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < block.Count; i++, position++)
            {
                if (!seen.Add(row = block.GetDistinguishingValues(i, row)))
                    continue;
                yield return (position, row);
                row = null;
            }
        }
    }
}
