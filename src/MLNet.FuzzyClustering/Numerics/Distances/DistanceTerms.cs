using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>
/// Adds the contribution of one coordinate's difference to a distance. The distance kernels take it as a type argument, so that one kernel
/// serves both the squared Euclidean and the Manhattan distance.
/// </summary>
internal interface IDistanceTerm
{
    static abstract T Add<T>(T difference, T sum) where T : struct, ILanes<T>;

    static abstract Vector<double> Add(Vector<double> difference, Vector<double> sum);
}

/// <summary>The term of the squared Euclidean distance.</summary>
internal readonly struct Squared : IDistanceTerm
{
    [MethodImpl(AggressiveInlining)]
    public static T Add<T>(T difference, T sum) where T : struct, ILanes<T> => T.MultiplyAdd(difference, difference, sum);

    [MethodImpl(AggressiveInlining)]
    public static Vector<double> Add(Vector<double> difference, Vector<double> sum) =>
        Vector.MultiplyAddEstimate(difference, difference, sum);
}

/// <summary>The term of the Manhattan distance.</summary>
internal readonly struct Absolute : IDistanceTerm
{
    [MethodImpl(AggressiveInlining)]
    public static T Add<T>(T difference, T sum) where T : struct, ILanes<T> => sum + T.Abs(difference);

    [MethodImpl(AggressiveInlining)]
    public static Vector<double> Add(Vector<double> difference, Vector<double> sum) => sum + Vector.Abs(difference);
}
