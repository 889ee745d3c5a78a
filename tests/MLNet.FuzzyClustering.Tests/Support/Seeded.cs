using CsCheck;

namespace MLNet.FuzzyClustering.Tests.Support;

internal static class Seeded
{
    /// <summary>Checks a property on the same cases in each run.</summary>
    public static void Check<T>(Gen<T> generator, Action<T> property, int cases = 25)
    {
        // CsCheck takes a seed only for its first case.
        for (uint stream = 1; stream <= cases; stream++)
            generator.Sample(property, seed: new PCG(stream, seed: 1).ToString(), iter: 1, threads: 1);
    }
}
