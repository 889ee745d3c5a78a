namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>
/// What a user of ML.NET alone would write for a mixed table: one-hot encoding of the text, and standardizing of the numbers.
/// </summary>
internal static class StockPreparation
{
    /// <param name="ml">The context.</param>
    /// <param name="table">The table.</param>
    /// <param name="fillsBlanks">Whether a missing number is replaced with the mean, which takes one more reading of the data.</param>
    public static IEstimator<ITransformer> For(MLContext ml, MixedTable table, bool fillsBlanks)
    {
        var (texts, numbers) = (table.NamesOf<string>(), table.NamesOf<double>());
        var chain = new EstimatorChain<ITransformer>();
        if (texts.Length > 0)
        {
            chain = chain.Append<ITransformer>(
                ml.Transforms.Categorical.OneHotEncoding(Array.ConvertAll(texts, name => new InputOutputColumnPair(name))));
        }

        if (numbers.Length == 0)
            return chain.Append(ml.Transforms.Concatenate("Features", texts));

        chain = chain.Append<ITransformer>(ml.Transforms.Concatenate("Numbers", numbers));
        if (fillsBlanks)
        {
            chain = chain.Append<ITransformer>(ml.Transforms.ReplaceMissingValues(
                "Numbers", replacementMode: Microsoft.ML.Transforms.MissingValueReplacingEstimator.ReplacementMode.Mean));
        }

        return chain.Append(ml.Transforms.NormalizeMeanVariance("Numbers", fixZero: false))
            .Append(ml.Transforms.Concatenate("Features", ["Numbers", .. texts]));
    }
}
