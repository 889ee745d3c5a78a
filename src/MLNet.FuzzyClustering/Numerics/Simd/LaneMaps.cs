using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>A function that a kernel applies to its values, so that one kernel serves rows with and without NaN.</summary>
internal interface ILaneMap
{
    static abstract T Apply<T>(T x) where T : struct, ILanes<T>;
}

/// <summary>The identity map, for rows without missing values.</summary>
internal readonly struct Unchanged : ILaneMap
{
    [MethodImpl(AggressiveInlining)]
    public static T Apply<T>(T x) where T : struct, ILanes<T> => x;
}

/// <summary>Replaces NaN by 0, so that a missing value adds nothing to a sum.</summary>
internal readonly struct ZeroIfNaN : ILaneMap
{
    [MethodImpl(AggressiveInlining)]
    public static T Apply<T>(T x) where T : struct, ILanes<T> => T.IfEqual(x, x, x, default);
}

/// <summary>Maps an observed value to 1 and NaN to 0, so that a weighted sum gives the weight of the rows that have the feature.</summary>
internal readonly struct OneUnlessNaN : ILaneMap
{
    [MethodImpl(AggressiveInlining)]
    public static T Apply<T>(T x) where T : struct, ILanes<T> => T.IfEqual(x, x, T.Create(1), default);
}
