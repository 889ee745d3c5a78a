using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Data;

namespace MLNet.FuzzyClustering.Fitting;

internal static class DistinctRows
{
    /// <summary>The positions of the first rows that all differ, up to <paramref name="wanted"/> of them.</summary>
    public static HashSet<long> Find(RowSet rows, int wanted, CancellationToken cancellation)
    {
        HashSet<long> positions = [];
        HashSet<float[]> seen = new(SameBits.Instance);
        var row = new float[rows.Dimensions];
        long position = 0;
        foreach (var block in rows.Blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < block.Count; i++, position++)
            {
                // One pattern of bits for every NaN, and one for both zeros.
                for (int j = 0; j < row.Length; j++)
                    row[j] = float.IsNaN(block.Values[i, j]) ? float.NaN : block.Values[i, j] + 0f;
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

    private sealed class SameBits : IEqualityComparer<float[]>
    {
        public static readonly SameBits Instance = new();

        public bool Equals(float[]? x, float[]? y) => Bytes(x).SequenceEqual(Bytes(y));

        public int GetHashCode(float[] row)
        {
            var hash = default(HashCode);
            hash.AddBytes(Bytes(row));
            return hash.ToHashCode();
        }

        private static ReadOnlySpan<byte> Bytes(ReadOnlySpan<float> row) => MemoryMarshal.AsBytes(row);
    }
}
