using System.Numerics;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyEM;

/// <summary>Divides a scratch panel of floats into spans of double vectors, for the kernels of fuzzy EM, which work in doubles.</summary>
internal ref struct VectorScratch(Panel panel)
{
    private Span<Vector<double>> _free = MemoryMarshal.Cast<float, Vector<double>>(panel.Values);

    /// <summary>Returns the number of columns that a panel needs to hold this many vectors.</summary>
    public static int Columns(long vectors) => checked((int)(vectors * Vector<float>.Count / Panel.Height) + 1);

    /// <summary>Returns the next unused vectors of the panel, set to zero.</summary>
    public Span<Vector<double>> Take(int count)
    {
        var taken = _free[..count];
        taken.Clear();
        _free = _free[count..];
        return taken;
    }
}
