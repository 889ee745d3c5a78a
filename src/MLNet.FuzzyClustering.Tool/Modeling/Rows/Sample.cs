namespace MLNet.FuzzyClustering.Tool.Modeling.Rows;

internal static class Sample
{
    /// <summary>Up to <paramref name="size"/> of the rows, each with the same chance, in their order.</summary>
    public static int[] Draw(IEnumerable<int> rows, int size, int seed)
    {
        var random = new Random(seed);
        List<int> kept = [];
        int seen = 0;
        foreach (int row in rows)
        {
            if (seen++ < size)
                kept.Add(row);
            else if (random.Next(seen) is var slot && slot < size)
                kept[slot] = row;
        }

        return [.. kept.Order()];
    }
}
