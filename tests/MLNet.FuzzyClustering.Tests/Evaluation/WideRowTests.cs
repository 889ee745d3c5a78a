using static MLNet.FuzzyClustering.Tests.Support.Partitions;

namespace MLNet.FuzzyClustering.Tests.Evaluation;

/// <summary>Wide rows take other paths than narrow ones. Features that are always 0 change no index, so the two have to agree.</summary>
public sealed class WideRowTests
{
    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(1, false)]
    public void ConstantFeaturesChangeNoIndex(double constant, bool isStoredSparse)
    {
        var iris = DataSets.Iris;
        double[][] wide = [.. iris.Rows.Select(double[] (row) => [.. Enumerable.Repeat(constant, 300), .. row])];
        double[][] start = [iris.Rows[0], iris.Rows[50], iris.Rows[100]];
        FuzzyEvaluationOptions options =
            new() { Indices = ValidityIndices.All & ~ValidityIndices.FuzzyHypervolume & ~ValidityIndices.PartitionDensity };
        IDataView Score(IDataView data, double[][] centers) =>
            Train.AndScore(data, Train.Steps(new FuzzyCMeansTrainer.Options { Fuzzifier = 2 }, centers, 5));

        var narrow = Score(iris.Rows.AsDoubles(), start);
        var scored = Score(isStoredSparse ? wide.AsSparse() : wide.AsDoubles(), [wide[0], wide[50], wide[100]]);

        AssertSameNumbers(Clustering.EvaluateFuzzy(narrow, options), Clustering.EvaluateFuzzy(scored, options), 1e-4);
        AssertSameNumbers(
            Clustering.ComparePartitions(narrow, "Membership", narrow, "PredictedLabel"),
            Clustering.ComparePartitions(scored, "Membership", scored, "PredictedLabel"),
            1e-4);
    }
}
