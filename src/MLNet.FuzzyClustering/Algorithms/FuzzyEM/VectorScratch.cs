using System.Numerics;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>Lends a scratch panel to a kernel that works in doubles.</summary>
internal ref struct VectorScratch(Panel panel)
{
    private Span<Vector<double>> _free = MemoryMarshal.Cast<float, Vector<double>>(panel.Values);

    /// <summary>The width of a panel that holds so many vectors.</summary>
    public static int Columns(long vectors) => checked((int)(vectors * Vector<float>.Count / Panel.Height) + 1);

    /// <summary>The next vectors, as zeros.</summary>
    public Span<Vector<double>> Take(int count)
    {
        var taken = _free[..count];
        taken.Clear();
        _free = _free[count..];
        return taken;
    }
}
