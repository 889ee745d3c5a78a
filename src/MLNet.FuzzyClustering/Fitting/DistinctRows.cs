using MLNet.FuzzyClustering.Data;

namespace MLNet.FuzzyClustering.Fitting;

internal static class DistinctRows
{
    /// <summary>The positions of the first rows that all differ, up to <paramref name="wanted"/> of them.</summary>
    public static HashSet<long> Find(RowSet rows, int wanted, CancellationToken cancellation)
    {
        HashSet<long> positions = [];
        HashSet<double[]> seen = new(new SameValues());
        double[]? row = null;
        long position = 0;
        foreach (var block in rows.Blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < block.Count; i++, position++)
            {
                if (!seen.Add(row = block.Identify(i, row)))
                    continue;

                positions.Add(position);
                if (positions.Count == wanted)
                    return positions;
                row = null;
            }
        }

        return positions;
    }
}
