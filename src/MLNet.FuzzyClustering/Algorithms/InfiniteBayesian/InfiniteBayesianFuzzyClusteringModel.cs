using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The most probable clusters that <see cref="InfiniteBayesianFuzzyClusteringTrainer"/> found, with the score of each count.
/// </summary>
[SavedAs("InfiniteBayesianFuzzyClustering")]
public sealed class InfiniteBayesianFuzzyClusteringModel : FuzzyCMeansModel
{
    private readonly SquaredLengths _variance;

    internal InfiniteBayesianFuzzyClusteringModel(
        Matrix centers, TrainingSummary summary, double fuzzifier, (double Beta, double Lambda, SquaredLengths Variance) priors,
        Dictionary<int, double> scores)
        : base(centers, summary, MissingValueHandling.SkipRow, fuzzifier) =>
        ((Beta, Lambda, _variance), CountScores) = (priors, new SortedDictionary<int, double>(scores).AsReadOnly());

    internal InfiniteBayesianFuzzyClusteringModel(ModelReader reader)
        : base(reader)
    {
        (Beta, Lambda) = (reader.ReadDouble(OptionCheck.IsPositive, "beta"), reader.ReadDouble(OptionCheck.IsPositive, "lambda"));
        (_variance, CountScores) = (SquaredLengths.Read(reader, 1, "variance"), reader.ReadValuesByCount());
    }

    /// <summary>The weight β of sparsity: the given one, or else the number of features.</summary>
    public double Beta { get; }

    /// <summary>The mean λ of the Poisson prior on the count, whether it was given or taken from the number of rows.</summary>
    public double Lambda { get; }

    /// <summary>
    /// The variance v that the model assumed of a cluster, in the squared units of the feature column. It is 1 if β was given.
    /// </summary>
    public double Variance => _variance.InUserUnits()[0];

    /// <summary>
    /// The score of the best fit of each count that was tried, which is its log posterior up to a constant. Among the fits whose centers do
    /// not coincide, the one with the largest score was chosen. On large data the scores are estimated from a sample.
    /// </summary>
    public IReadOnlyDictionary<int, double> CountScores { get; }

    internal override void Write(BinaryWriter writer)
    {
        base.Write(writer);
        writer.WriteDoubles([Beta, Lambda]);
        _variance.Write(writer);
        writer.WriteValuesByCount(CountScores);
    }
}
