using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace MLNet.FuzzyClustering.Numerics.Simd;

/// <summary>A function that a kernel applies to its values, so that one kernel serves rows with and without NaN.</summary>
internal interface ILaneMap
{
    static abstract T Apply<T>(T x) where T : struct, ILanes<T>;
}

internal readonly struct Unchanged : ILaneMap
{
    [MethodImpl(AggressiveInlining)]
    public static T Apply<T>(T x) where T : struct, ILanes<T> => x;
}

internal readonly struct ZeroIfNaN : ILaneMap
{
    [MethodImpl(AggressiveInlining)]
    public static T Apply<T>(T x) where T : struct, ILanes<T> => T.IfEqual(x, x, x, default);
}

internal readonly struct OneUnlessNaN : ILaneMap
{
    [MethodImpl(AggressiveInlining)]
    public static T Apply<T>(T x) where T : struct, ILanes<T> => T.IfEqual(x, x, T.Create(1), default);
}
