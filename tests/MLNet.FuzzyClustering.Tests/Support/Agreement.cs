namespace MLNet.FuzzyClustering.Tests.Support;

internal static class Agreement
{
    /// <summary>The adjusted Rand index of Hubert and Arabie (1985): 1 for equal partitions, and about 0 for unrelated ones.</summary>
    public static double AdjustedRand(int[] first, int[] second)
    {
        double both = PairsWithin(first.Zip(second)), inFirst = PairsWithin(first), inSecond = PairsWithin(second);
        double chance = inFirst * inSecond / Pairs(first.Length);
        return (both - chance) / (((inFirst + inSecond) / 2) - chance);
    }

    /// <summary>Whether most rows of each class get one label, and no two classes the same.</summary>
    public static bool EachClassHasItsOwnCluster(int[] classes, int[] labels)
    {
        var commonest = classes.Zip(labels).GroupBy(row => row.First, row => row.Second)
            .Select(group => (Size: group.Count(), Top: group.CountBy(label => label).MaxBy(count => count.Value))).ToList();
        return commonest.All(c => c.Top.Value >= 0.9 * c.Size) && commonest.DistinctBy(c => c.Top.Key).Count() == commonest.Count;
    }

    private static double PairsWithin<T>(IEnumerable<T> keys) where T : notnull =>
        keys.CountBy(key => key).Sum(group => Pairs(group.Value));

    private static double Pairs(double count) => count * (count - 1) / 2;
}
