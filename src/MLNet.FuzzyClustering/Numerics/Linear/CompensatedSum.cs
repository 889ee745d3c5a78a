using System.Runtime.CompilerServices;

namespace MLNet.FuzzyClustering.Numerics.Linear;

/// <summary>A sum with its rounding errors kept beside it, so that terms can be taken out again to about 30 digits.</summary>
internal readonly record struct CompensatedSum(double Rounded, double Error)
{
    public double Value => Rounded + Error;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CompensatedSum Add(double term)
    {
        double sum = Rounded + term, taken = sum - Rounded;
        return new(sum, Error + ((Rounded - (sum - taken)) + (term - taken)));
    }
}
