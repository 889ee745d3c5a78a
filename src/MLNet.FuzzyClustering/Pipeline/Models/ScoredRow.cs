using System.Buffers;
using System.Runtime.InteropServices;

namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>Room for all that a model says of one row. It lies in one array, so that scoring allocates nothing.</summary>
/// <param name="buffer">At least <see cref="Length"/> long.</param>
/// <param name="clusters">The number of clusters.</param>
/// <param name="hasNoise">Whether a noise cluster comes after them.</param>
internal readonly struct ScoredRow(double[] buffer, int clusters, bool hasNoise) : IDisposable
{
    /// <summary>The dissimilarity to each cluster, and then to any noise cluster.</summary>
    public Span<double> Scores => buffer.AsSpan(0, Width);

    /// <summary>The degree in each cluster, and then in any noise cluster.</summary>
    public Span<float> Degrees => Singles[..Width];

    public Span<float> Memberships => Singles[..clusters];

    public float Noise => hasNoise ? Singles[clusters] : 0;

    /// <summary>Only from a model that has them beside its memberships.</summary>
    public Span<float> Typicalities => Singles.Slice(Width, clusters);

    /// <summary>Only from a model that has a density.</summary>
    public ref double LogDensity => ref buffer[2 * Width];

    private int Width => clusters + (hasNoise ? 1 : 0);

    private Span<float> Singles => MemoryMarshal.Cast<double, float>(buffer.AsSpan(Width, Width));

    public static int Length(int clusters) => (2 * (clusters + 1)) + 1;

    /// <summary>A row on a pooled array, which <see cref="Dispose"/> returns.</summary>
    public static ScoredRow Rent(int clusters, bool hasNoise) => new(ArrayPool<double>.Shared.Rent(Length(clusters)), clusters, hasNoise);

    public void Dispose() => ArrayPool<double>.Shared.Return(buffer);

    public void FillWithNaN()
    {
        Scores.Fill(double.NaN);
        Singles.Fill(float.NaN);
        LogDensity = double.NaN;
    }

    /// <summary>The cluster with the largest membership, from 1.</summary>
    public uint FindLabel()
    {
        // The largest is found without branches, which would be guessed wrong.
        ReadOnlySpan<float> memberships = Memberships;
        float largest = memberships[0];
        foreach (float membership in memberships)
            largest = float.MaxNative(largest, membership);

        // Memberships that differ can round to one float, and then the scores decide.
        var bits = MemoryMarshal.Cast<float, int>(memberships);
        int best = bits.IndexOf(BitConverter.SingleToInt32Bits(largest)), last = bits.LastIndexOf(bits[best]);
        for (int c = best + 1; c <= last; c++)
        {
            if (memberships[c] == largest && Scores[c] < Scores[best])
                best = c;
        }

        return (uint)best + 1;
    }
}
