using MLNet.FuzzyClustering.Tables.Columns;
using static MLNet.FuzzyClustering.Messages.MessageFormat;

namespace MLNet.FuzzyClustering.Tables.Describing;

/// <summary>Formats <see cref="ClusterDescriptions"/> as plain text for a reader who does not know clustering.</summary>
internal static class DescriptionText
{
    private const int MostTraits = 3, MostColumns = 20, MostValues = 8, ClustersSideBySide = 5;

    // The blanks of a column get a line if they are at least this share of some cluster.
    private const double LeastShareOfBlanks = 0.05;

    public static string Traits(ClusterDescription cluster) => cluster.NumberOfRows == 0 ? "no row belongs most to it"
        : cluster.Traits.Count == 0 ? "no single column sets it apart"
        : string.Join(", ", cluster.Traits.Take(MostTraits));

    public static string Format(ClusterDescriptions clusters)
    {
        string skipped = clusters.SkippedRows == 0 ? "" : $", without {Count(clusters.SkippedRows, "row")} that could not be scored";
        string[] sections =
        [
            $"{Count(clusters.Count, "cluster")} of {Count(clusters.NumberOfRows, "row")}{skipped}",
            Sizes(clusters),
            .. Values(clusters, "Clustered on", isClusteredOn: true),
            .. Values(clusters, "Other columns", isClusteredOn: false),
            .. TopWords(clusters),
            Lines(Notes(clusters)),
        ];
        return string.Join(Environment.NewLine + Environment.NewLine, sections);
    }

    /// <summary>Returns the cells for <see cref="ClusterDescriptions.GetTable"/>, and how many of how many columns those show.</summary>
    public static (string[][] Rows, int Shown, int All) Tabulate(
        ClusterDescriptions clusters, bool isClusteredOn, int maximumNumberOfColumns)
    {
        var strengths = clusters.SelectMany(cluster => cluster.Traits.Concat(cluster.OtherTraits))
            .ToLookup(trait => trait.ColumnName, trait => trait.Strength);
        int[] all = [.. Enumerable.Range(0, clusters.AllRows.Count).Where(j =>
            clusters.AllRows[j] is { Kind: not ColumnSummaryKind.Text, MissingShare: < 1 } column
                && column.IsClusteredOn == isClusteredOn)];
        int[] shown = [.. all.OrderByDescending(j => strengths[clusters.AllRows[j].Name].Sum()).Take(maximumNumberOfColumns).Order()];
        var rows = shown.SelectMany(j => Rows([.. clusters.Select(cluster => cluster.Columns[j]), clusters.AllRows[j]]));
        return ([.. rows], shown.Length, all.Length);
    }

    /// <summary>Lays out the clusters' sizes, with a line for each of their strongest traits.</summary>
    private static string Sizes(ClusterDescriptions clusters) => Table(
        [
            ["Cluster", "Rows", "Share", "Core", "What sets it apart"],
            .. clusters.SelectMany(cluster => cluster.Traits.Take(MostTraits).Select(trait => $"{trait}").DefaultIfEmpty(Traits(cluster))
                .Select(string[] (trait, line) => line > 0
                    ? ["", "", "", "", trait]
                    : [Title(cluster), Readable(cluster.NumberOfRows), Percent(cluster.Share), Percent(cluster.CoreShare), trait])),
        ],
        alignsRight: column => column < 4);

    private static string Title(ClusterDescription cluster) =>
        cluster.Name == FuzzyClusteringModel.UsualName(cluster.Label) ? $"{cluster.Label}" : $"{Shorten(cluster.Name)} ({cluster.Label})";

    /// <summary>Lays out the columns' values, in one table for every few clusters.</summary>
    private static IEnumerable<string> Values(ClusterDescriptions clusters, string title, bool isClusteredOn)
    {
        var (rows, shown, all) = Tabulate(clusters, isClusteredOn, MostColumns);
        string[] header =
            [shown < all ? $"{title} ({shown} of {all})" : title, .. clusters.Select(cluster => Shorten(cluster.Name)), "All rows"];
        return rows is [] ? [] : Enumerable.Range(1, clusters.Count).Chunk(ClustersSideBySide).Select(labels => Table(
            [.. rows.Prepend(header).Select(string[] (row) => [row[0], .. labels.Select(label => row[label]), row[^1]])],
            alignsRight: column => column > 0));
    }

    /// <summary>Returns the lines of one column, given its summary in each cluster and last in all the rows.</summary>
    private static IEnumerable<string[]> Rows(ColumnSummary[] summaries)
    {
        var whole = summaries[^1];
        string[] Line(string value, Func<ColumnSummary, double> getShare) =>
            [$"{Shorten(whole.Name)}: {Shorten(value)}", .. summaries.Select(getShare).Select(share => share >= 0 ? Percent(share) : "-")];
        string[][] blanks = summaries.Any(summary => summary.MissingShare >= LeastShareOfBlanks)
            ? [Line(Category.BlankName, summary => summary.MissingShare)]
            : [];
        if (whole.Kind == ColumnSummaryKind.Number)
        {
            var typical = summaries.Select(summary => summary.FormatTypicalValue(whole.UpperQuartile - whole.LowerQuartile));
            return [[Shorten(whole.Name), .. typical], .. blanks];
        }

        // Of two values and few blanks, the second tells all. Of many, those are shown whose share differs most between the clusters.
        string[] values = [.. whole.Shares.Keys.Where(value => value != Category.BlankName)];
        values = values is [_, var second] && blanks is [] ? [second] : values;
        double Difference(string value) => summaries.Max(summary => Math.Abs(summary.Shares[value] - whole.Shares[value]));
        return values.Intersect(values.OrderByDescending(Difference).Take(MostValues))
            .Select(value => Line(value, summary => summary.Shares[value])).Concat(values.Length > 1 ? blanks : []);
    }

    private static IEnumerable<string> TopWords(ClusterDescriptions clusters) =>
        from column in clusters.AllRows.Index()
        where clusters.Any(cluster => cluster.Columns[column.Index].TopWords.Count > 0)
        select Table(
        [
            ["Cluster", $"Top words of {Shorten(column.Item.Name)}"],
            .. clusters.Select(cluster => new[] { $"{cluster.Label}", string.Join(", ", cluster.Columns[column.Index].TopWords) }),
        ],
        alignsRight: index => index == 0);

    private static IEnumerable<string> Notes(ClusterDescriptions clusters)
    {
        if (clusters.AllRows.Any(column => column.Kind == ColumnSummaryKind.Number))
            yield return "A number is the median, with the range of the middle half of the rows in parentheses.";
        yield return $"The core is the share of a cluster's rows that belong to it to a degree of at least "
            + $"{Number(clusters.CoreThreshold)}.";
        var (first, second, overlap) = clusters
            .SelectMany(
                cluster => cluster.Overlaps.Select((overlap, k) => (cluster.Label, Other: k + 1, Overlap: overlap)).Skip(cluster.Label))
            .DefaultIfEmpty().MaxBy(pair => pair.Overlap);
        if (overlap >= 0.005)
            yield return $"Clusters {first} and {second} overlap{(clusters.Count > 2 ? " the most," : "")} by {Percent(overlap)}.";
    }
}
