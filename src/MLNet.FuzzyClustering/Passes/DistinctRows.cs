using MLNet.FuzzyClustering.Data.Blocks;

namespace MLNet.FuzzyClustering.Passes;

internal static class DistinctRows
{
    /// <summary>The positions of the first rows that all differ, up to <paramref name="wanted"/> of them.</summary>
    public static HashSet<long> Find(RowSet rows, int wanted, CancellationToken cancellation)
    {
        var found = rows.Blocks is IRemoteRows remote
            ? remote.ListDistinct(wanted).DistinctBy(entry => entry.Row, new RowValueComparer())
            : List(rows, firstPosition: 0, cancellation);
        return [.. found.Take(wanted).Select(entry => entry.Position)];
    }

    /// <summary>Each row that differs from all before it, as <see cref="RowBlock.GetDistinguishingValues"/> gives it.</summary>
    public static IEnumerable<(long Position, double[] Row)> List(RowSet rows, long firstPosition, CancellationToken cancellation)
    {
        HashSet<double[]> seen = new(new RowValueComparer());
        double[]? row = null;
        long position = firstPosition;
        foreach (var block in rows.Blocks)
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
