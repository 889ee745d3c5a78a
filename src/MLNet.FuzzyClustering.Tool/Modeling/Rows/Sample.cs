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

    /// <summary>One row from each equal share of the total weight, so that a heavy row comes as often as its repeats would.</summary>
    public static int[] DrawByWeight(int[] rows, Func<int, double> weightOf, int size, int seed)
    {
        var random = new Random(seed);
        double heaviest = rows.Max(weightOf), share = rows.Sum(row => weightOf(row) / heaviest) / size, reached = 0;
        int[] drawn = new int[size];
        for (int k = 0, next = 0; k < size; k++)
        {
            for (double mark = (k + random.NextDouble()) * share; next < rows.Length && reached <= mark; next++)
                reached += weightOf(rows[next]) / heaviest;
            drawn[k] = rows[next - 1];
        }

        return drawn;
    }
}
