using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Numerics.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Memberships;

/// <summary>
/// The membership rule u ∝ exp(−d / temperature) of hard c-means, entropy c-means and the mixtures, for both training and scoring. These
/// memberships minimize the objective Σ u d + temperature * Σ u ln u. At a temperature of 0 the nearest cluster gets a membership of 1, and
/// a tie goes to the first.
/// </summary>
/// <param name="temperature">The temperature, in the units of the dissimilarities. It is 0 or more.</param>
/// <param name="power">A row's weight in a cluster is u to this power.</param>
internal sealed class SoftMinimum(double temperature, double power = 1) : MembershipRule
{
    // Smaller weights are set to 0. They change no sum, and their products would be denormal, which is slow on many processors.
    private const float SmallestWeight = 1e-25f;

    // The rate, 1 / (temperature * ln 2), is capped so that it is finite and 0 * rate is not NaN.
    private const double LargestRate = 1e36;

    private readonly float _rate = (float)Math.Min(1 / (temperature * Math.Log(2)), LargestRate);

    public override object?[] Arguments => [temperature, power];

    public static SoftMinimum Hard { get; } = new(0);

    /// <summary>
    /// Returns the contrast below which two centers count as coincident. In units of the variance, a row's squared distance to its center
    /// is about 1 per feature. At a temperature of twice the variance, a gap of 0.1 in that distance makes the row belong to its center 5%
    /// more than to the next.
    /// </summary>
    public static double LeastContrast(int dimensions) => 0.1 / (dimensions + 2);

    /// <summary>Computes one row's memberships from its dissimilarities. The smallest dissimilarity must be finite.</summary>
    /// <returns>ln Σ exp(−d / temperature), which has no meaning at a temperature of 0.</returns>
    [MethodImpl(VectorKernel.HotLoop)]
    public static double ToMemberships(ReadOnlySpan<double> dissimilarities, double temperature, Span<float> memberships)
    {
        int nearest = 0;
        for (int c = 1; c < dissimilarities.Length; c++)
            nearest = dissimilarities[c] < dissimilarities[nearest] ? c : nearest;
        if (temperature == 0)
        {
            memberships.Clear();
            memberships[nearest] = 1;
            return double.NaN;
        }

        // The differences from the smallest dissimilarity fit a float even where the dissimilarities do not.
        double least = dissimilarities[nearest];
        for (int c = 0; c < memberships.Length; c++)
            memberships[c] = dissimilarities[c] == least ? 0 : (float)((dissimilarities[c] - least) / temperature);
        ref float first = ref MemoryMarshal.GetReference(memberships);
        float total = OneLane.Sum(Exponentiate(ref first, memberships.Length, stride: 1, default, OneLane.Create(1 / MathF.Log(2))));
        foreach (ref float share in memberships)
            share /= total;
        return Math.Log(total) - (least / temperature);
    }

    public override RuleSums ToWeights<T>(Panel dissimilarities, int rows, Panel rowWeights, Panel spare)
    {
        Panel.CheckShapes(rows, rowWeights.Columns == 1);
        Span<double> total = [0];
        WeightedSums.AddTotals<T>(rowWeights, rows, total);
        var sums = temperature == 0
            ? ToHardWeights<T>(dissimilarities, rows, rowWeights)
            : ToSoftWeights<T>(dissimilarities, rows, rowWeights);
        return sums with { Weight = total[0] };
    }

    /// <summary>
    /// Gives each row's whole weight to its nearest cluster, or to the first of several that tie. The objective and the scatter are both
    /// the weighted sum of the smallest dissimilarities.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static RuleSums ToHardWeights<T>(Panel dissimilarities, int rows, Panel rowWeights) where T : struct, ILanes<T>
    {
        ref float first = ref dissimilarities.First;
        nint end = (nint)dissimilarities.Columns * Panel.Height;
        T scatter = default;
        for (nint i = 0; i < rows; i += T.Count)
        {
            ref float row = ref Unsafe.Add(ref first, i);
            T least = Least<T>(ref row, end), unassigned = T.Load(in rowWeights.First, i);
            scatter = T.MultiplyAdd(least, unassigned, scatter);
            for (nint at = 0; at < end; at += Panel.Height)
            {
                T weight = T.IfEqual(T.Load(in row, at), least, unassigned, default);
                weight.Store(ref row, at);
                unassigned -= weight;
            }
        }

        return new(T.Sum(scatter), T.Sum(scatter));
    }

    [MethodImpl(AggressiveInlining)]
    private static T Least<T>(ref float row, nint end) where T : struct, ILanes<T>
    {
        T least = T.Load(in row, 0);
        for (nint at = Panel.Height; at < end; at += Panel.Height)
            least = T.Min(least, T.Load(in row, at));
        return least;
    }

    /// <summary>Replaces the dissimilarities of one vector of rows with 2^((least − d) * rate), and returns each row's sum.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Exponentiate<T>(ref float row, nint end, nint stride, T least, T rate) where T : struct, ILanes<T>
    {
        T total = default;
        for (nint at = 0; at < end; at += stride)
        {
            T share = LaneMath.Exp2((least - T.Load(in row, at)) * rate);
            share.Store(ref row, at);
            total += share;
        }

        return total;
    }

    /// <summary>
    /// Replaces the dissimilarities with u^power times the row weight, or with 0 where that power is negligible. The objective is the
    /// weighted sum of −temperature * ln Σ exp(−d / temperature), and the scatter is the weighted sum of the smallest dissimilarities.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private RuleSums ToSoftWeights<T>(Panel dissimilarities, int rows, Panel rowWeights) where T : struct, ILanes<T>
    {
        ref float first = ref dissimilarities.First;
        nint end = (nint)dissimilarities.Columns * Panel.Height;
        T scatter = default, logTotals = default, smallest = T.Create(SmallestWeight), exponent = T.Create((float)power);
        bool isRaised = power != 1;
        for (nint i = 0; i < rows; i += T.Count)
        {
            ref float row = ref Unsafe.Add(ref first, i);
            T least = Least<T>(ref row, end), weight = T.Load(in rowWeights.First, i);
            T total = Exponentiate(ref row, end, Panel.Height, least, T.Create(_rate)), inverse = T.Create(1) / total;
            scatter = T.MultiplyAdd(least, weight, scatter);
            logTotals = T.MultiplyAdd(LaneMath.Log2(total), weight, logTotals);
            for (nint at = 0; at < end; at += Panel.Height)
            {
                T share = T.Load(in row, at), u = T.Max(share, smallest) * inverse;
                if (isRaised)
                    share = u = LaneMath.Exp2(LaneMath.Log2(u) * exponent);
                (T.IfLess(smallest, share, u, default) * weight).Store(ref row, at);
            }
        }

        return new(T.Sum(scatter) - (temperature * Math.Log(2) * T.Sum(logTotals)), T.Sum(scatter));
    }
}
