using Microsoft.ML.Transforms.Text;

namespace MLNet.FuzzyClustering.Tests.Support;

/// <summary>
/// Generated text. Words follow Zipf's law. A share of a document's words come from its topic, which ranks the vocabulary in an order
/// of its own, and the rest from a ranking that all share.
/// </summary>
internal static class Documents
{
    public static IEnumerable<Document> Generate(int count, int vocabulary, int topics, int length, int seed, double topicShare = 0.3)
    {
        var random = new Random(seed);
        int[][] rankings = [.. Enumerable.Range(0, topics + 1).Select(_ => Enumerable.Range(0, vocabulary).ToArray())];
        foreach (int[] ranking in rankings)
            random.Shuffle(ranking);

        // The ten commonest ranks are left out, as stop words are.
        int DrawRank() => (int)(10 * Math.Pow((vocabulary + 10) / 10.0, random.NextDouble())) - 10;
        for (int i = 0; i < count; i++)
        {
            int topic = random.Next(topics);
            var words = Enumerable.Range(0, length).Select(_ => rankings[random.NextDouble() < topicShare ? topic : topics][DrawRank()]);
            yield return new() { Text = string.Join(' ', words.Select(word => $"w{word}")), Label = topic };
        }
    }

    /// <summary>The documents with a column Features of their words by TF-IDF, at a length of 1.</summary>
    public static IDataView Featurize(this IEnumerable<Document> documents)
    {
        var ml = new MLContext(seed: 1);
        var texts = ml.Data.LoadFromEnumerable(documents);
        var options = new TextFeaturizingEstimator.Options
        {
            CharFeatureExtractor = null,
            WordFeatureExtractor = new() { NgramLength = 1, Weighting = NgramExtractingEstimator.WeightingCriteria.TfIdf },
        };
        return ml.Transforms.Text.FeaturizeText("Features", options, "Text").Fit(texts).Transform(texts);
    }

    public static int[] Classes(this IDataView data) => [.. data.GetColumn<float>("Label").Select(label => (int)label)];
}

internal sealed class Document
{
    public string Text { get; set; } = "";

    public float Label { get; set; }
}
