using System.Text.RegularExpressions;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Describing;

/// <summary>Counts the rows of each cluster that have each word, in bounded memory, and finds the words that set a cluster apart.</summary>
internal sealed partial class WordShares(int clusters)
{
    private const int TopWordCount = 10, WordsInATrait = 5;

    // A word's share of a cluster has to exceed its share of the other rows by this many standard errors.
    private const double LeastStandardScore = 2.5;

    private readonly TextCounts[] _counts =
        [.. Enumerable.Range(0, clusters).Select(_ => new TextCounts(Math.Max(1000, 100_000 / clusters)))];
    private readonly HashSet<string> _wordsOfText = [];
    private Dictionary<string, double>? _overall;

    /// <summary>Matches a word of two or more characters that begins with a letter.</summary>
    [GeneratedRegex(@"\p{L}[\p{L}\p{M}\p{Nd}]+(?:['’]\p{L}+)?")]
    private static partial Regex Word { get; }

    public static int CountWords(string text) => Word.Count(text);

    /// <summary>Takes in a text that some rows of a cluster have. Each of its words counts once, in lower case.</summary>
    public void AddText(int cluster, string text, Tally rows)
    {
        string lower = text.ToLowerInvariant();
        _wordsOfText.Clear();
        foreach (var match in Word.EnumerateMatches(lower))
            _wordsOfText.Add(lower.Substring(match.Index, match.Length));
        foreach (string word in _wordsOfText)
            AddWord(cluster, word, rows);
    }

    public void AddWord(int cluster, string word, Tally rows) => _counts[cluster].Add(word, rows);

    /// <summary>
    /// Returns a cluster's top words, and the trait that they make, if any. They are ranked by p ln(p / q), where p and q are a word's
    /// shares of the cluster and of the other rows. So a word has to be both frequent and distinctive, and common words need no list.
    /// </summary>
    /// <param name="field">The name of the field.</param>
    /// <param name="cluster">The cluster's index.</param>
    /// <param name="inside">The cluster's rows that are not blank.</param>
    /// <param name="all">The rows of all the clusters that are not blank.</param>
    public (string[] Words, ClusterTrait? Trait) FindTop(string field, int cluster, Tally inside, Tally all)
    {
        if (double.IsInfinity(Contrast.Threshold(inside, all)))
            return ([], null);
        _overall ??= _counts.SelectMany(counts => counts.Tallies).AggregateBy(word => word.Key, 0.0, (sum, word) => sum + word.Value.Weight)
            .ToDictionary();
        double otherRows = all.Rows - inside.Rows;
        var top = (
            from word in _counts[cluster].Tallies
            where word.Value.IsRepeated
            let share = word.Value.Weight / inside.Weight
            let pooled = _overall[word.Key] / all.Weight
            let excess = Contrast.OfShares(word.Value.Weight, inside.Weight, _overall[word.Key], all.Weight)
            where excess > LeastStandardScore * Math.Sqrt(Math.Max(pooled * (1 - pooled), 1e-9) * ((1.0 / inside.Rows) + (1 / otherRows)))
            let otherShare = Math.Max(share - excess, Math.Max(0.5 / otherRows, share / 100))
            select (Word: word.Key, Excess: excess, Rank: share * Math.Log(share / otherShare)))
            .OrderByDescending(word => word.Rank).ThenBy(word => word.Word, StringComparer.Ordinal).Take(TopWordCount).ToList();
        string[] words = [.. top.Select(word => MessageFormat.Shorten(word.Word))];
        return (words, words is [] ? null : new(
            field, ClusterTraitKind.Words, top.Max(word => word.Excess),
            $"{MessageFormat.Shorten(field)} mentions {string.Join(", ", words.Take(WordsInATrait))}")
        { Value = words[0] });
    }
}
