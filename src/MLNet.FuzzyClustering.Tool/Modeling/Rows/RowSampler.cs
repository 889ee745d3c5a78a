namespace MLNet.FuzzyClustering.Tool.Modeling.Rows;

/// <summary>Draws the random subsets of rows that are used for the headline indices and the charts.</summary>
internal static class RowSampler
{
    /// <summary>
    /// Draws up to <paramref name="size"/> of the rows, each with the same probability, by reservoir sampling. It returns them in
    /// ascending order.
    /// </summary>
    public static int[] Draw(IEnumerable<int> rows, int size, int seed)
    {
        var random = new Random(seed);
        List<int> kept = [];
        int seen = 0;
        foreach (int row in rows)
        {
            if (seen++ < size)
                kept.Add(row);
            else if (random.Next(seen) is var position && position < size)
                kept[position] = row;
        }

        return [.. kept.Order()];
    }
}
