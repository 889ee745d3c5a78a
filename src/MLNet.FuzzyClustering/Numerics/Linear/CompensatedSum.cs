using System.Runtime.CompilerServices;

namespace MLNet.FuzzyClustering.Numerics.Linear;

/// <summary>
/// A sum that accumulates its rounding errors separately, so that terms can be subtracted again with an accuracy of about 30 digits. The
/// sparse distance kernels use it for squared lengths.
/// </summary>
internal readonly record struct CompensatedSum(double Rounded, double Error)
{
    public double Value => Rounded + Error;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CompensatedSum Add(double term)
    {
        double sum = Rounded + term, addedPart = sum - Rounded;
        return new(sum, Error + ((Rounded - (sum - addedPart)) + (term - addedPart)));
    }
}
