namespace MLNet.FuzzyClustering.Tables.Describing;

/// <summary>Keeps the most typical and the most ambiguous rows of each cluster.</summary>
/// <param name="clusters">The number of clusters.</param>
/// <param name="count">The number of rows of each kind to keep for a cluster.</param>
/// <param name="isFuzzy">Whether the rows have degrees of membership. If they have only labels, the scores tell what is ambiguous.</param>
/// <param name="copyValues">Returns the values of the cursor's current row.</param>
internal sealed class ExampleRows(int clusters, int count, bool isFuzzy, Func<IReadOnlyDictionary<string, object?>> copyValues)
{
    // A row is ambiguous only if its second cluster suits it at least this share as well as its first.
    private const double LeastAmbiguity = 0.01;

    // The priorities are higher for better examples, and in a tie for earlier rows.
    private readonly PriorityQueue<ExampleRow, (double Merit, long Earliness)>[] _typical = CreateQueues(clusters);
    private readonly PriorityQueue<ExampleRow, (double Merit, long Earliness)>[] _ambiguous = CreateQueues(clusters);

    public ExampleRow[] Typical(int cluster) => BestFirst(_typical[cluster]);

    public ExampleRow[] Ambiguous(int cluster) => BestFirst(_ambiguous[cluster]);

    /// <summary>Considers the cursor's current row.</summary>
    /// <param name="position">The row's position.</param>
    /// <param name="cluster">The index of its cluster.</param>
    /// <param name="memberships">Its memberships.</param>
    /// <param name="scores">Its dissimilarity to each cluster, or nothing if the data has none.</param>
    public void Add(long position, int cluster, ReadOnlySpan<double> memberships, ReadOnlySpan<double> scores)
    {
        bool ranksByScore = !isFuzzy && !scores.IsEmpty;
        double sum = 0;
        int second = -1;
        for (int c = 0; c < clusters; c++)
        {
            sum += memberships[c];
            if (c != cluster && (second < 0 || (ranksByScore ? scores[c] < scores[second] : memberships[c] > memberships[second])))
                second = c;
        }

        // A row that belongs more to no cluster than to its first is an outlier, and does not lie between two clusters.
        double first = memberships[cluster], runnerUp = second < 0 ? 0 : memberships[second];
        double ambiguity = second < 0 || first < 1 - sum ? 0 : ranksByScore ? scores[cluster] / scores[second] : runnerUp / first;
        double typicality = scores.IsEmpty ? first : -scores[cluster];
        bool isTypical = MakeRoom(_typical[cluster], typicality);
        bool isAmbiguous = ambiguity >= LeastAmbiguity && MakeRoom(_ambiguous[cluster], ambiguity);
        if (!isTypical && !isAmbiguous)
            return;

        var row = new ExampleRow(position, first, runnerUp > 0 || ranksByScore ? second + 1 : 0, runnerUp, copyValues());
        if (isTypical)
            _typical[cluster].Enqueue(row, (typicality, -position));
        if (isAmbiguous)
            _ambiguous[cluster].Enqueue(row, (ambiguity, -position));
    }

    private static PriorityQueue<ExampleRow, (double, long)>[] CreateQueues(int clusters) =>
        [.. Enumerable.Range(0, clusters).Select(_ => new PriorityQueue<ExampleRow, (double, long)>())];

    private static ExampleRow[] BestFirst(PriorityQueue<ExampleRow, (double, long)> rows) =>
        [.. rows.UnorderedItems.OrderByDescending(row => row.Priority).Select(row => row.Element)];

    /// <summary>Returns whether to keep a row of this merit. If the queue is full, its worst row is then removed.</summary>
    private bool MakeRoom(PriorityQueue<ExampleRow, (double Merit, long Earliness)> rows, double merit) =>
        rows.Count < count || (rows.TryPeek(out _, out var worst) && merit > worst.Merit && rows.TryDequeue(out _, out _));
}
