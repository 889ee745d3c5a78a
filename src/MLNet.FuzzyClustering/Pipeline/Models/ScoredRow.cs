using System.Buffers;
using System.Runtime.InteropServices;

namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>
/// All the outputs of a model for one row. The model fills them in, and the output columns read them. They share one array, so that scoring
/// allocates nothing.
/// </summary>
/// <param name="buffer">The storage, with at least <see cref="Length"/> elements.</param>
/// <param name="clusters">The number of clusters.</param>
/// <param name="hasNoise">Whether a noise cluster follows the other clusters.</param>
internal readonly struct ScoredRow(double[] buffer, int clusters, bool hasNoise) : IDisposable
{
    /// <summary>
    /// The dissimilarity to each cluster, and then to any noise cluster. See <see cref="OutputKind.Score"/> for its meaning.
    /// </summary>
    public Span<double> Scores => buffer.AsSpan(0, ClustersWithNoise);

    /// <summary>The degree of membership, in [0, 1], in each cluster, and then in any noise cluster.</summary>
    public Span<float> Degrees => Singles[..ClustersWithNoise];

    /// <summary>The <see cref="Degrees"/> without the noise cluster.</summary>
    public Span<float> Memberships => Singles[..clusters];

    /// <summary>The degree of membership in the noise cluster, or 0 if there is none.</summary>
    public float Noise => hasNoise ? Singles[clusters] : 0;

    /// <summary>The typicality in each cluster. Only a model that has typicalities besides its memberships sets them.</summary>
    public Span<float> Typicalities => Singles.Slice(ClustersWithNoise, clusters);

    /// <summary>The natural logarithm of the model's density at the row. Only a model that has a density sets it.</summary>
    public ref double LogDensity => ref buffer[2 * ClustersWithNoise];

    private int ClustersWithNoise => clusters + (hasNoise ? 1 : 0);

    /// <summary>The part of the buffer after the scores, viewed as floats. It holds the degrees and then the typicalities.</summary>
    private Span<float> Singles => MemoryMarshal.Cast<double, float>(buffer.AsSpan(ClustersWithNoise, ClustersWithNoise));

    /// <summary>Returns the number of doubles that the buffer needs, with or without a noise cluster.</summary>
    public static int Length(int clusters) => (2 * (clusters + 1)) + 1;

    /// <summary>Creates a row on an array from the shared pool. <see cref="Dispose"/> returns the array to the pool.</summary>
    public static ScoredRow Rent(int clusters, bool hasNoise) => new(ArrayPool<double>.Shared.Rent(Length(clusters)), clusters, hasNoise);

    /// <summary>Returns the array to the shared pool. Call it only on a row from <see cref="Rent"/>.</summary>
    public void Dispose() => ArrayPool<double>.Shared.Return(buffer);

    public void FillWithNaN()
    {
        Scores.Fill(double.NaN);
        Singles.Fill(float.NaN);
        LogDensity = double.NaN;
    }

    /// <summary>
    /// Returns the label, from 1, of the cluster with the largest membership. The row must have been scored, and the noise cluster is never
    /// chosen.
    /// </summary>
    public uint FindLabel()
    {
        // The maximum is found without branches, which the processor would often mispredict.
        ReadOnlySpan<float> memberships = Memberships;
        float largest = memberships[0];
        foreach (float membership in memberships)
            largest = float.MaxNative(largest, membership);

        // Different memberships can round to the same float. The lowest score then breaks the tie.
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
