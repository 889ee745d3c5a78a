using MLNet.FuzzyClustering.Data;

namespace MLNet.FuzzyClustering.Fitting;

internal static class DistinctRows
{
    /// <summary>The positions of the first rows that all differ, up to <paramref name="wanted"/> of them.</summary>
    public static HashSet<long> Find(RowSet rows, int wanted, CancellationToken cancellation)
    {
        HashSet<long> positions = [];
        HashSet<float[]> seen = new(new SameValues<float>());
        var row = new float[rows.Dimensions];
        long position = 0;
        foreach (var block in rows.Blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < block.Count; i++, position++)
            {
                for (int j = 0; j < row.Length; j++)
                    row[j] = block.Values[i, j];
                if (!seen.Add(row))
                    continue;

                positions.Add(position);
                if (positions.Count == wanted)
                    return positions;
                row = new float[row.Length];
            }
        }

        return positions;
    }
}
